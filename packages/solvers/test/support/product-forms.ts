// Seeded chains whose stationary vectors are known in closed form, whatever their size. A chain is a product of parts.
// The state of one part may set the speed of the next, which couples them and keeps the product form.
import { CompressedChain } from "../../src/matrix/index.js";
import { birthDeath, type Transitions } from "./chains.js";

const PRECISION = 192;

/** mantissa * 2^exponent, with 192 bits and any range. */
class Wide {
  readonly mantissa: bigint;
  readonly exponent: number;

  constructor(mantissa: bigint, exponent: number) {
    const excess = mantissa === 0n ? 0 : (mantissa < 0n ? -mantissa : mantissa).toString(16).length * 4 - PRECISION;
    this.mantissa = mantissa >> BigInt(excess);
    this.exponent = exponent + excess;
  }

  static of(value: number): Wide {
    const exponent = value === 0 ? 0 : Math.floor(Math.log2(Math.abs(value))) - 60;
    return new Wide(BigInt(value * 2 ** -exponent), exponent);
  }

  times = (other: Wide) => new Wide(this.mantissa * other.mantissa, this.exponent + other.exponent);
  over = (other: Wide) =>
    new Wide((this.mantissa << BigInt(PRECISION)) / other.mantissa, this.exponent - other.exponent - PRECISION);

  plus(other: Wide): Wide {
    if (this.mantissa === 0n || other.mantissa === 0n) return this.mantissa === 0n ? other : this;
    if (other.exponent > this.exponent) return other.plus(this);
    return new Wide(this.mantissa + (other.mantissa >> BigInt(this.exponent - other.exponent)), this.exponent);
  }

  /** The nearest double, down to the subnormal ones. */
  toNumber(): number {
    return Number(this.mantissa) * 2 ** -PRECISION * 2 ** (this.exponent + PRECISION);
  }
}

interface Part {
  readonly size: number;
  readonly transitions: Transitions;
  /** In proportion to the stationary probabilities. */
  readonly weights: readonly Wide[];
}

/** Mulberry32. */
class Random {
  constructor(private state: number) {}

  uniform(low = 0, high = 1): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return low + ((high - low) * ((bits ^ (bits >>> 14)) >>> 0)) / 2 ** 32;
  }

  whole = (low: number, high: number) => Math.floor(this.uniform(low, high + 1));
  /** 10 to a power between the two. */
  scale = (low: number, high: number) => 10 ** this.uniform(low, high);
  pick = <Item>(...items: Item[]) => items[this.whole(0, items.length - 1)];
}

/** A birth-death chain in which state i + 1 is about `ratios[i]` times as likely as state i. */
export function line(ratios: readonly number[], speed = 1): Part {
  const up = (state: number) => speed * Math.min(1, ratios[state]);
  const down = (state: number) => speed * Math.min(1, 1 / ratios[state - 1]);
  const weights = [Wide.of(1)];
  for (const state of ratios.keys())
    weights.push(weights[state].times(Wide.of(up(state))).over(Wide.of(down(state + 1))));
  return { size: weights.length, transitions: birthDeath(weights.length, up, down), weights };
}

/** One way round, so it is not reversible. */
export function ring(rates: readonly number[]): Part {
  const transitions = rates.map((rate, state) => [state, (state + 1) % rates.length, rate] as const);
  return { size: rates.length, transitions, weights: rates.map((rate) => Wide.of(1).over(Wide.of(rate))) };
}

/** Jobs that go round three queues (Gordon and Newell). */
function network(jobs: number, rates: readonly number[]): Part {
  const states: number[][] = [];
  for (let a = 0; a <= jobs; a++) for (let b = 0; a + b <= jobs; b++) states.push([a, b, jobs - a - b]);
  const numbers = new Map(states.map((lengths, state) => [`${lengths}`, state]));
  const transitions = states.flatMap((lengths, state) =>
    rates.flatMap((rate, queue) => {
      const next = lengths.map((length, at) => length - Number(at === queue) + Number(at === (queue + 1) % 3));
      return lengths[queue] > 0 ? [[state, numbers.get(`${next}`), rate] as const] : [];
    }),
  );
  const powers = rates.map((rate) => {
    const list = [Wide.of(1)];
    while (list.length <= jobs) list.push(list.at(-1).over(Wide.of(rate)));
    return list;
  });
  const weights = states.map(([a, b, c]) => powers[0][a].times(powers[1][b]).times(powers[2][c]));
  return { size: states.length, transitions, weights };
}

/** A measure is a product of one function for each part; a part that it leaves out counts as 1. */
type Factors = readonly (((state: number) => number) | undefined)[];

export class ProductForm {
  readonly size: number;
  private readonly strides: number[];
  private readonly laws: Wide[][];

  /** `speedOf` gives a power of two, so that no rate is rounded. */
  constructor(
    readonly parts: readonly Part[],
    private readonly speedOf: (part: number, stateOfPrevious: number) => number = () => 1,
  ) {
    this.strides = parts.map((_, part) => parts.slice(part + 1).reduce((product, { size }) => product * size, 1));
    this.size = this.strides[0] * parts[0].size;
    this.laws = parts.map(({ weights }) => {
      const total = weights.reduce((sum, weight) => sum.plus(weight));
      return weights.map((weight) => weight.over(total));
    });
  }

  chain(workspace): CompressedChain {
    const { parts, strides, size } = this;
    return new CompressedChain(workspace, size, (visit) => {
      parts.forEach(({ size: length, transitions }, part) => {
        const stride = strides[part];
        for (let base = 0; base < size; base += stride * length) {
          const speed = part > 0 ? this.speedOf(part, this.digit(base, part - 1)) : 1;
          for (const [source, target, rate] of transitions) {
            for (let at = base; at < base + stride; at++)
              visit(at + source * stride, at + target * stride, speed * rate);
          }
        }
      });
    });
  }

  /** The factors must be small whole numbers, so that their products are exact. */
  measure(factors: Factors): { values: Float64Array; mean: number } {
    const values = new Float64Array(this.size).map((_, state) =>
      factors.reduce((product, factor, part) => (factor ? product * factor(this.digit(state, part)) : product), 1),
    );
    const means = factors.map((factor, part) =>
      this.laws[part].reduce((sum, share, state) => sum.plus(share.times(Wide.of(factor?.(state) ?? 1))), Wide.of(0)),
    );
    return { values, mean: means.reduce((product, mean) => product.times(mean), Wide.of(1)).toNumber() };
  }

  /** Each element is rounded once for each part. */
  distribution(): Float64Array {
    const laws = this.laws.map((law) => law.map((share) => share.toNumber()));
    return new Float64Array(this.size).map((_, state) =>
      laws.reduce((product, law, part) => product * law[this.digit(state, part)], 1),
    );
  }

  private digit(state: number, part: number): number {
    return Math.floor(state / this.strides[part]) % this.parts[part].size;
  }
}

const repeated = <Item>(count: number, make: () => Item): Item[] => Array.from({ length: count }, make);

/** A queue, a ring, a switch or a network, with at most `room` states. */
function plainPart(random: Random, room: number, speed: number): Part {
  const length = random.whole(2, Math.max(2, Math.min(room, 12)));
  const rates = (count: number) => repeated(count, () => speed * random.scale(-0.4, 0.4));
  return random.pick(
    () => line(Array(length - 1).fill(random.scale(-0.7, 0.3)), speed),
    () => line([random.scale(-1, 1)], speed),
    () => ring(rates(length)),
    () => network(Math.max(1, Math.min(random.whole(2, 14), Math.floor(Math.sqrt(2 * room)) - 2)), rates(3)),
  )();
}

/** Goes down by some orders of magnitude, or up if they are negative, in equal steps. */
const slope = (steps: number, orders: number): number[] => Array(steps).fill(10 ** (-orders / steps));

function wells(random: Random, deepest: number): Part {
  const ratios = repeated(random.whole(1, 3), () => {
    const depth = 3 * (deepest / 3) ** random.uniform();
    const steps = () => Math.ceil(depth / 20) + random.whole(3, 25);
    return [...slope(steps(), depth), ...slope(steps(), random.uniform(-2, 2) - depth)];
  });
  return line(ratios.flat());
}

/** The parts that give a family its difficulty, and the orders of magnitude over which the speeds of the others spread. */
export const FAMILIES: Record<string, { parts(random: Random): Part[]; spread: number }> = {
  "product forms": { parts: () => [], spread: 2 },
  "rare events": {
    parts: (random) => repeated(random.whole(3, 6), () => line([random.scale(-10, -4)], random.scale(-1, 2))),
    spread: 2,
  },
  wells: { parts: (random) => [wells(random, 250)], spread: 2 },
  "stiff rates": { parts: () => [], spread: 30 },
  "beyond doubles": {
    parts: (random) => [
      random.uniform() < 0.8
        ? line(slope(random.whole(40, 200), random.pick(1, -1) * random.uniform(320, 900)))
        : line([...slope(40, 400), ...slope(40, random.uniform(-2, 2) - 400)]),
    ],
    spread: 2,
  },
};

/** A chain of about `states` states, with measures that are plain, rare and signed. */
export function generate(family: string, seed: number, states: number) {
  const random = new Random(Math.imul(seed, 0x9e3779b1) + Object.keys(FAMILIES).indexOf(family));
  const { parts: hardParts, spread } = FAMILIES[family];
  const hard = hardParts(random);
  const parts = [...hard];
  const sizeOf = () => parts.reduce((product, { size }) => product * size, 1);
  while (2 * sizeOf() <= states) {
    const part = plainPart(random, Math.floor(states / sizeOf()), random.scale(-spread / 2, spread / 2));
    parts.splice(random.whole(0, parts.length), 0, part);
  }
  const speeds = parts.map(() => (random.uniform() < 0.5 ? [1] : repeated(3, () => 2 ** random.whole(-2, 2))));
  const form = new ProductForm(parts, (part, previous) => speeds[part][previous % speeds[part].length]);

  const chosen = hard.length > 0 ? hard : [random.pick(...parts)];
  const upperEnd = ({ size }: Part) => {
    const first = random.whole(1, size - 1);
    return (state: number) => Number(state >= first);
  };
  const signed = random.pick(...parts);
  const counted = random.pick(...parts);
  const candidates = [
    parts.map((part) => (chosen.includes(part) ? upperEnd(part) : undefined)),
    parts.map((part) => (part === counted ? (state: number) => state : undefined)),
    parts.map((part) => (part === signed ? (state: number) => (state % 2 ? -3 : 2) : undefined)),
  ];
  const measures = candidates.slice(0, random.whole(1, 3)).map((factors) => form.measure(factors));
  return { form, measures, start: random.pick(0, random.whole(0, form.size - 1)) };
}
