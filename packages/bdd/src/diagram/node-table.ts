import { OutOfReachError } from "../errors.js";

/** A function from bits to numbers, named by its root. Two diagrams of one manager are equal only if they are `===`. */
export type Diagram = number;

export const ZERO: Diagram = 0;
export const ONE: Diagram = 1;

/** The level of a terminal, below every other. It is a small integer to the JavaScript engine. */
export const TERMINAL_LEVEL = 2 ** 30 - 1;

// A node is four 32-bit words. A terminal holds its double in place of LOW and HIGH.
const NODE_SIZE = 4;
const LOW = 0;
const HIGH = 1;
const LEVEL = 2;
/** The next node in the same bucket, or in the free list. */
const NEXT = 3;
const END = 0;
/** The level of a slot that holds no node. */
const FREE = -1;

/** A node, its bucket and its share of the cache. */
const BYTES_PER_NODE = 36;
/** Small, so that a manager costs next to nothing to create. */
const INITIAL_CAPACITY = 2 ** 12;
/** Up to this size the table grows fourfold, as rehashing then costs more than the memory does. */
const EAGER_CAPACITY = 2 ** 18;
/** A cache key has room for a node number of this size. */
const MAX_CAPACITY = 2 ** 26;

/** The new nodes, or the results stored, between two reports of work: about a millisecond's worth. */
export const REPORT_INTERVAL = 2 ** 12;

/** Spreads two words over all bits. */
export function mix(a: number, b: number): number {
  const mixed = Math.imul(a ^ (a >>> 16), 0x9e3779b1) ^ Math.imul(b ^ (b >>> 16), 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}

/**
 * Most nodes have one child that is `ZERO` or two that were made one after the other. Such nodes go to buckets in the
 * order of their children, so that making them runs along the memory instead of jumping about in it.
 */
function hash(level: number, low: number, high: number): number {
  if (level === TERMINAL_LEVEL) return mix(low, high);
  const offset = low === ZERO ? 0 : high === ZERO ? 0x2545f491 : mix(low - high, 0);
  return (Math.max(low, high) + level + offset) | 0;
}

/** Holds each node once. `ZERO` is in no bucket, so its number can end a list. */
export class NodeTable {
  private words = new Int32Array(INITIAL_CAPACITY * NODE_SIZE);
  private doubles = new Float64Array(this.words.buffer);
  private buckets = new Int32Array(INITIAL_CAPACITY);
  private readonly scratch = new Float64Array(1);
  private readonly scratchWords = new Int32Array(this.scratch.buffer);
  /** All 0 between calls of `descendants`, which so takes time by its result and not by the table. */
  private seen = new Uint8Array(0);
  private firstFree = END;
  /** Every node has a smaller number than this. */
  end = 1;
  /** The nodes in use. */
  size = 1;

  constructor(
    private readonly maxMemory: number,
    readonly onWork: ((steps: number) => void) | undefined,
  ) {
    this.words[LEVEL] = TERMINAL_LEVEL;
    this.constant(1);
  }

  get bytes(): number {
    return this.buckets.length * BYTES_PER_NODE;
  }

  /** Whether a number names a node that is in use. */
  has(d: number): boolean {
    return d >>> 0 === d && d < this.end && this.level(d) !== FREE;
  }

  level(d: Diagram): number {
    return this.words[d * NODE_SIZE + LEVEL];
  }

  low(d: Diagram): Diagram {
    return this.words[d * NODE_SIZE + LOW];
  }

  high(d: Diagram): Diagram {
    return this.words[d * NODE_SIZE + HIGH];
  }

  value(d: Diagram): number {
    return this.doubles[d * (NODE_SIZE / 2)];
  }

  /** `d` where the bit at `level` is 0, given that `d` tests nothing above that level. */
  lowAt(d: Diagram, level: number): Diagram {
    return this.level(d) === level ? this.low(d) : d;
  }

  highAt(d: Diagram, level: number): Diagram {
    return this.level(d) === level ? this.high(d) : d;
  }

  /** There is one zero and one NaN; all other doubles differ. */
  constant(value: number): Diagram {
    if (value === 0) return ZERO;
    if (Number.isNaN(value)) return this.intern(TERMINAL_LEVEL, -1, -1);
    this.scratch[0] = value;
    return this.intern(TERMINAL_LEVEL, this.scratchWords[0], this.scratchWords[1]);
  }

  node(level: number, low: Diagram, high: Diagram): Diagram {
    return low === high ? low : this.intern(level, low, high);
  }

  /** The nodes that the roots lead to, each once and after its children. */
  descendants(roots: readonly Diagram[]): Diagram[] {
    const found: Diagram[] = [];
    if (this.seen.length < this.end) this.seen = new Uint8Array(this.buckets.length);
    const { seen } = this;
    // The complement of a node stands for its turn, once its children are done.
    const pending = [...roots];
    for (let d = pending.pop(); d !== undefined; d = pending.pop()) {
      if (d < 0) found.push(~d);
      if (d < 0 || seen[d]) continue;
      seen[d] = 1;
      pending.push(~d);
      if (this.level(d) !== TERMINAL_LEVEL) pending.push(this.high(d), this.low(d));
    }
    for (const d of found) seen[d] = 0;
    return found;
  }

  /** Frees every node that the roots do not lead to. The others keep their numbers. */
  sweep(roots: readonly Diagram[]): void {
    const marks = new Uint8Array(this.end);
    for (const d of this.descendants([ZERO, ONE, ...roots])) marks[d] = 1;
    this.end = marks.lastIndexOf(1) + 1;
    this.size = this.end;
    this.firstFree = END;
    for (let d = this.end - 1; d > ONE; d--) {
      if (marks[d]) continue;
      this.words[d * NODE_SIZE + LEVEL] = FREE;
      this.words[d * NODE_SIZE + NEXT] = this.firstFree;
      this.firstFree = d;
      this.size--;
    }
    let capacity = this.buckets.length;
    while (capacity > INITIAL_CAPACITY && capacity >= 4 * this.end) capacity /= 2;
    this.resize(capacity);
  }

  private intern(level: number, low: number, high: number): Diagram {
    const { words, buckets } = this;
    const bucket = hash(level, low, high) & (buckets.length - 1);
    for (let d = buckets[bucket]; d !== END; d = words[d * NODE_SIZE + NEXT]) {
      const at = d * NODE_SIZE;
      if (words[at + LOW] === low && words[at + HIGH] === high && words[at + LEVEL] === level) return d;
    }
    let d = this.firstFree;
    if (d !== END) this.firstFree = words[d * NODE_SIZE + NEXT];
    else if (this.end < buckets.length) d = this.end++;
    else {
      this.grow();
      return this.intern(level, low, high);
    }
    const at = d * NODE_SIZE;
    words[at + LOW] = low;
    words[at + HIGH] = high;
    words[at + LEVEL] = level;
    words[at + NEXT] = buckets[bucket];
    buckets[bucket] = d;
    if (++this.size % REPORT_INTERVAL === 0) this.onWork?.(REPORT_INTERVAL);
    return d;
  }

  private grow(): void {
    const capacity = this.buckets.length;
    const limit = Math.min(MAX_CAPACITY, this.maxMemory / BYTES_PER_NODE);
    if (2 * capacity > limit) {
      const megabytes = Math.ceil((limit * BYTES_PER_NODE) / 2 ** 20);
      const reason = 2 * capacity > MAX_CAPACITY ? "memory" : "memory-limit";
      throw new OutOfReachError(`the decision diagrams outgrow their ${megabytes} MB of memory, at ${capacity} nodes`, {
        reason,
      });
    }
    this.resize(capacity * (4 * capacity <= Math.min(limit, EAGER_CAPACITY) ? 4 : 2));
  }

  private resize(capacity: number): void {
    const words = new Int32Array(capacity * NODE_SIZE);
    const buckets = new Int32Array(capacity);
    words.set(this.words.subarray(0, this.end * NODE_SIZE));
    for (let d = ONE; d < this.end; d++) {
      const at = d * NODE_SIZE;
      if (words[at + LEVEL] === FREE) continue;
      const bucket = hash(words[at + LEVEL], words[at + LOW], words[at + HIGH]) & (capacity - 1);
      words[at + NEXT] = buckets[bucket];
      buckets[bucket] = d;
    }
    this.words = words;
    this.doubles = new Float64Array(words.buffer);
    this.buckets = buckets;
  }
}
