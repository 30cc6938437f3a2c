// The distribution of a sum of independent delays that begin at 0. It is inverted on the scale of its own argument, and
// so is as sharp just after a long fixed delay as anywhere else.
import { tuning } from "../../core/index.js";
import {
  boundedSum,
  type Complex,
  type Inverse,
  type Inverted,
  Inverter,
  type Majorant,
  oneMinusLog,
  over,
  type Transform,
  times,
} from "../../laplace/index.js";
import { type DelayDistribution, spanOf } from "../delays/distributions.js";

/** Integrals are taken in units of this many horizons, so that they are below 1 where aliasing reads them. */
const INTEGRATION_UNIT = 4;
/** Integrals are subtracted from each other, so their lines are as accurate as doubles allow. */
const INTEGRAL_EPSILON = 1e-12;
/** Of a power and its factors, relative to it. */
const ROUNDING = 4 * Number.EPSILON;

const exactly = (value: number): Inverse => ({ value, kind: "bound", error: ROUNDING * value, truncation: 0 });

export const NOTHING: Inverted = { cdf: exactly(0), density: exactly(0) };

/** The sum of factor * part. The errors of the parts are no truncation of a longer sum. */
export function combination(terms: readonly (readonly [factor: number, part: Inverted])[]): Inverted {
  const sum = (of: keyof Inverted): Inverse => {
    let [value, error] = [0, 0];
    for (const [factor, part] of terms) {
      value += factor * part[of].value;
      error += Math.abs(factor) * (part[of].error + ROUNDING * Math.abs(part[of].value));
    }
    return { value, error, kind: of === "cdf" ? "bound" : "estimate", truncation: 0 };
  };
  return { cdf: sum("cdf"), density: sum("density") };
}

/** The sums of some delays. Each exists once, and all share the values of the single transforms. */
export class DelaySums {
  readonly empty: DelaySum;
  private readonly sums = new Map<string, DelaySum>();
  private readonly logarithms = new Map<string, Complex[]>();
  private readonly envelopes = new Map<string, number[]>();

  /** By delay, its part after its least length; undefined for a fixed one. */
  constructor(
    readonly parts: readonly (DelayDistribution | undefined)[],
    readonly epsilon: number,
    readonly wantsDensity: boolean,
  ) {
    this.empty = this.of([]);
  }

  /** The counts are by delay, in ascending order. */
  of(counts: DelaySum["counts"]): DelaySum {
    const key = counts.join(" ");
    const sum = this.sums.get(key) ?? new DelaySum(this, counts, this.sums.size);
    this.sums.set(key, sum);
    return sum;
  }

  /** By delay, as far as they have been asked for. */
  logarithmsAt({ re, im }: Complex): Complex[] {
    return memoized(this.logarithms, `${re} ${im}`);
  }

  envelopesAt(x: number, frequency: number): number[] {
    return memoized(this.envelopes, `${x} ${frequency}`);
  }
}

function memoized<Value>(lists: Map<string, Value[]>, key: string): Value[] {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  return list;
}

export class DelaySum {
  private readonly terms: readonly { delay: number; count: number; part: DelayDistribution }[];
  private readonly longer: DelaySum[] = [];
  /** By the order of integration and the horizon. */
  private readonly inverters = new Map<string, Inverter>();

  constructor(
    private readonly all: DelaySums,
    readonly counts: readonly (readonly [delay: number, count: number])[],
    readonly id: number,
  ) {
    this.terms = counts.flatMap(([delay, count]) => {
      const part = all.parts[delay];
      return part ? [{ delay, count, part }] : [];
    });
  }

  plus(delay: number): DelaySum {
    this.longer[delay] ??= this.all.parts[delay] ? this.changed(delay, 1) : this;
    return this.longer[delay];
  }

  transform(s: Complex): Complex {
    const logarithms = this.all.logarithmsAt(s);
    let [re, im] = [0, 0];
    for (const { delay, count, part } of this.terms) {
      logarithms[delay] ??= oneMinusLog(part.complement(s));
      re += count * logarithms[delay].re;
      im += count * logarithms[delay].im;
    }
    return { re: Math.exp(re) * Math.cos(im), im: Math.exp(re) * Math.sin(im) };
  }

  /**
   * The distribution function and the density, each integrated `order` times. An argument up to `zero` counts as 0. A few
   * uniform delays leave kinks that no short series resolves; but one of width w turns G into (H(x) - H(x - w)) / w, where
   * H is the integral of G.
   */
  at(x: number, zero: number, enough: number, order = 0): Inverted {
    if (x <= zero) return NOTHING;
    if (this.terms.length === 0)
      return { cdf: exactly(powerOverFactorial(x, order)), density: exactly(powerOverFactorial(x, order - 1)) };
    const uniform = this.widestUniform(x, order);
    if (!uniform) return this.inverted(x, enough, order).value;
    const short = this.inverted(x, enough, order, tuning.passage.paths.shortSeries);
    if (short.isSettled) return short.value;
    const [rest, width] = [this.changed(uniform.delay, -1), uniform.part.most];
    const integralAt = (end: number): Inverted => rest.at(end, zero, (enough * width) / 2, order + 1);
    const difference = combination([
      [1 / width, integralAt(x)],
      [-1 / width, integralAt(x - width)],
    ]);
    if (difference.cdf.error <= 2 * enough) return difference;
    const long = this.inverted(x, enough, order).value;
    return long.cdf.error < difference.cdf.error ? long : difference;
  }

  private changed(delay: number, change: number): DelaySum {
    const counts = new Map(this.counts);
    counts.set(delay, (counts.get(delay) ?? 0) + change);
    return this.all.of([...counts].filter(([, count]) => count > 0).sort(([a], [b]) => a - b));
  }

  /** None if the kinks lie well before x, or if so many delays are about as wide that their sum is smooth. */
  private widestUniform(x: number, order: number): DelaySum["terms"][number] | undefined {
    const { mostIntegrals, kinkShare } = tuning.passage.paths;
    const uniforms = this.terms.filter(({ part }) => part.most < Infinity).sort((a, b) => b.part.most - a.part.most);
    const lastKink = uniforms.reduce((sum, { count, part }) => sum + count * part.most, 0);
    const wide = uniforms.filter(({ part }) => part.most >= kinkShare * uniforms[0].part.most);
    const integrals = wide.reduce((sum, { count }) => sum + count, order);
    return lastKink > kinkShare * x && integrals <= mostIntegrals ? uniforms[0] : undefined;
  }

  /** The horizons are powers of 2, so that all sums have the same points. */
  private inverted(
    x: number,
    enough: number,
    order: number,
    mostPoints?: number,
  ): { value: Inverted; isSettled: boolean } {
    const { epsilon, wantsDensity } = this.all;
    const power = 2 ** Math.ceil(Math.log2(x));
    const horizon = power < x ? 2 * power : power;
    const [key, unit] = [`${order} ${horizon}`, INTEGRATION_UNIT * horizon];
    const inverter =
      this.inverters.get(key) ??
      new Inverter(this.integral(order, unit), {
        epsilon: order > 0 ? INTEGRAL_EPSILON : epsilon,
        wantsDensity,
        range: [horizon / 2, horizon],
      });
    this.inverters.set(key, inverter);
    const [{ values, isSettled }] = inverter.at([x], enough / unit ** order, mostPoints);
    return { value: combination([[unit ** order, values[0]]]), isSettled };
  }

  /** The transform over (s unit)^order. */
  private integral(order: number, unit: number): Transform {
    const work = this.terms.reduce((sum, { part }) => sum + part.cost, 0);
    const sampleAt = (s: Complex) => {
      let value = this.transform(s);
      for (let done = 0; done < order; done++) value = over(value, times(s, { re: unit, im: 0 }));
      return { re: value.re, im: value.im, error: 0 };
    };
    const majorant: Majorant = (x, frequency) => {
      const envelopes = this.all.envelopesAt(x, frequency);
      let [logarithm, span] = [-order * Math.log(frequency * unit), order > 0 ? 1 / order : Infinity];
      for (const { delay, count, part } of this.terms) {
        envelopes[delay] ??= part.envelope(x, frequency);
        logarithm += count * Math.log(envelopes[delay]);
        span = Math.min(span, spanOf([{ distribution: part, envelope: envelopes[delay] }], x, frequency));
      }
      return { height: Math.exp(logarithm), span, kind: "bound" };
    };
    return {
      evaluate: (points) => points.map((s) => ({ samples: [sampleAt(s)], work })),
      summation: (line) => ({ sum: (samples) => boundedSum(line, samples, majorant) }),
    };
  }
}

function powerOverFactorial(x: number, order: number): number {
  return order > 0 ? (x / order) * powerOverFactorial(x, order - 1) : Number(order === 0);
}
