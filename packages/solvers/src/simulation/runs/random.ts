// Random numbers. Each run has a stream of its own, so it is the same whichever thread or machine makes it.

/** The layers of the ziggurat, where the tail begins, and the area of each layer. */
const LAYERS = 256;
const TAIL = 7.69711747013105;
const AREA = (TAIL + 1) * Math.exp(-TAIL);

/** A short run should not pay for many numbers. */
const FIRST_AHEAD = 4;
const MOST_AHEAD = 64;

/** The upper 32 bits of a product, given the lower ones. The error of the product in doubles is far below 2^31. */
const upperHalf = (a: number, b: number, lower: number): number =>
  Math.round((a * (b >>> 0) - (lower >>> 0)) / 2 ** 32);

/** Philox4x32-10, in place: Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3". */
export function philox(words: Int32Array, key0: number, key1: number): void {
  let a = words[0];
  let b = words[1];
  let c = words[2];
  let d = words[3];
  for (let round = 0; round < 10; round++) {
    const first = Math.imul(0xd2511f53, a);
    const second = Math.imul(0xcd9e8d57, c);
    const carried = upperHalf(0xd2511f53, a, first);
    a = upperHalf(0xcd9e8d57, c, second) ^ b ^ key0;
    c = carried ^ d ^ key1;
    b = second;
    d = first;
    key0 = (key0 + 0x9e3779b9) | 0;
    key1 = (key1 + 0xbb67ae85) | 0;
  }
  words[0] = a;
  words[1] = b;
  words[2] = c;
  words[3] = d;
}

/** xoshiro128++ (Blackman and Vigna, "Scrambled linear pseudorandom number generators"), started by Philox. */
export class Random {
  readonly words = new Int32Array(4);
  /** Numbers that were made ahead, in a loop that keeps the state in registers. The first `left` are unused. */
  private readonly ahead = new Float64Array(MOST_AHEAD);
  private left = 0;
  private nextCount = 0;
  /** The right edges of the layers, from the bottom. */
  private readonly edges = new Float64Array(LAYERS + 1);

  constructor() {
    const { edges } = this;
    edges.set([TAIL + 1, TAIL]);
    for (let layer = 1; layer < LAYERS - 1; layer++)
      edges[layer + 1] = -Math.log(AREA / edges[layer] + Math.exp(-edges[layer]));
  }

  seek(seed: number, stream: number, run: number): void {
    const { words } = this;
    words[0] = run;
    words[1] = run / 2 ** 32;
    words[2] = stream;
    words[3] = 0;
    philox(words, seed | 0, (seed / 2 ** 32) | 0);
    this.left = 0;
    this.nextCount = FIRST_AHEAD;
  }

  /** In [0, 1). */
  uniform(): number {
    if (this.left === 0) this.refill();
    return this.ahead[--this.left];
  }

  /** With mean 1: Marsaglia and Tsang, "The ziggurat method for generating random variables". */
  exponential(): number {
    const position = LAYERS * this.uniform();
    const layer = position | 0;
    const x = (position - layer) * this.edges[layer];
    // Without the plus, V8 would box x to give both results one type.
    return x < this.edges[layer + 1] ? x : +this.beyondEdge(layer, x);
  }

  /** By the transform of Box and Muller. */
  normal(): number {
    return Math.sqrt(2 * this.exponential()) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** With scale 1: Marsaglia and Tsang, "A simple method for generating gamma variables". */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * Math.exp(-this.exponential() / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const z = this.normal();
      const v = (1 + z / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && -this.exponential() < (z * z) / 2 + d * (1 - v + Math.log(v))) return d * v;
    }
  }

  /** Two steps of the generator give the 53 bits of a number. */
  private refill(): void {
    const { words, ahead, nextCount } = this;
    let a = words[0];
    let b = words[1];
    let c = words[2];
    let d = words[3];
    for (let step = 2 * nextCount - 1, high = 0; step >= 0; step--) {
      const sum = (a + d) | 0;
      const bits = (((sum << 7) | (sum >>> 25)) + a) | 0;
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = (d << 11) | (d >>> 21);
      if (step & 1) high = bits >>> 6;
      else ahead[step >> 1] = high * 2 ** -26 + (bits >>> 5) * 2 ** -53;
    }
    words[0] = a;
    words[1] = b;
    words[2] = c;
    words[3] = d;
    this.left = nextCount;
    this.nextCount = Math.min(2 * nextCount, MOST_AHEAD);
  }

  private beyondEdge(layer: number, x: number): number {
    if (layer === 0) return TAIL + this.exponential();
    const height = Math.exp(-this.edges[layer]) + (this.uniform() * AREA) / this.edges[layer];
    return height < Math.exp(-x) ? x : this.exponential();
  }
}
