import {
  type EulerLine,
  eulerGain,
  eulerLine,
  eulerPoint,
  type Inverse,
  integrated,
  invertEuler,
  invertFromLeft,
  leftReach,
  moreEulerPoints,
  type Sample,
} from "../laplace/index.js";
import type { Evaluation } from "./problem.js";
import { type Kinks, pointsForRipples } from "./resolution.js";
import type { LaplacePoint, Transform } from "./transform.js";

/** The distribution function and the density of the part without jumps. */
export interface Continuous {
  readonly cdf: Inverse;
  readonly density: Inverse;
}

/** A series serves times down to this share of its horizon. Earlier ones are cheaper on a line of their own. */
export const EARLIEST_SHARE = 0.4;
/** The shares of epsilon that are left to the errors of the samples and to the end of the sum. */
const SAMPLE_SHARE = 0.4;
const TRUNCATION_SHARE = 0.5;
/** The samples' share is spread over about this many points, and thinly over any number more. */
const PLANNED_POINTS = 64;
/** With that spread, dividing by s leaves at most this share of the samples' errors, in units of the horizon. */
const INTEGRATION_GAIN = 0.03;
/** A density is taken to be below this many times 1 / horizon at the later times that leak in. */
const DENSITY_CEILING = 10;
/** On a shorter scale of time a density is so large that epsilon is applied to it in units of this one. */
const SHORTEST_SCALE = 0.01;
/** Up to the first number of points a series is always extended; after it, for some seconds or up to the second. */
const FREE_POINTS = 1024;
const MOST_POINTS = 100_000;
const MOST_EXTRA_WORK = 2e9;
/** Where the density is infinite after a kink, the centred sum can be this many of its own errors off. */
const KINK_LATITUDE = 20;

/** The absolute error that a density may have. */
export const densityTolerance = (epsilon: number, horizon: number): number =>
  epsilon * Math.max(1, SHORTEST_SCALE / horizon);

/** The samples on one Euler line, which grow in number until the times that it serves are accurate enough. */
export class EulerSeries {
  private readonly line: EulerLine;
  private readonly samples: Sample[] = [];
  /** The same for the distribution function. */
  private readonly integrals: Sample[] = [];
  private readonly firstCount: number;
  private extraWork = 0;
  private sums: ((time: number) => Continuous) | undefined;
  private leftSums: ((time: number) => Continuous) | undefined;

  constructor(
    private readonly transform: Transform,
    private readonly kinks: Kinks,
    readonly horizon: number,
    readonly earliest: number,
    readonly epsilon: number,
    readonly wanted: "cdf" | "both",
  ) {
    this.line = eulerLine(horizon, Math.min(epsilon, this.densityTolerance * horizon));
    this.firstCount = pointsForRipples(transform, { horizon, time: earliest, tolerance: epsilon, most: MOST_POINTS });
  }

  /** Whether it has too few points to be read, and can have more. */
  get isIncomplete(): boolean {
    return this.samples.length < this.firstCount && this.canGrow;
  }

  get canGrow(): boolean {
    return this.samples.length < MOST_POINTS && this.extraWork < MOST_EXTRA_WORK;
  }

  nextPoints(): LaplacePoint[] {
    const { line, horizon, epsilon, samples } = this;
    const known = samples.length;
    // A long sum costs as much to read as to extend, so it grows in larger steps.
    const more = known < FREE_POINTS ? moreEulerPoints(known) : Math.min(2 * known, MOST_POINTS);
    const count = Math.max(more, Math.min(this.firstCount, FREE_POINTS));
    const allowed = Math.min(epsilon / (INTEGRATION_GAIN * horizon), this.densityTolerance);
    const budget = (SAMPLE_SHARE * allowed) / eulerGain(line);
    return Array.from({ length: count - known }, (_, position) => {
      const { re, im } = eulerPoint(line, known + position);
      return { re, im, tolerance: (budget * PLANNED_POINTS) / (PLANNED_POINTS + known + position) ** 2 };
    });
  }

  extend(evaluations: readonly Evaluation[]): void {
    const tableCost = this.transform.matrix.laws.reduce((sum, { cost }) => sum + cost, 0);
    for (const { re, im, error, multiplications } of evaluations) {
      if (this.samples.length >= FREE_POINTS) this.extraWork += multiplications + tableCost;
      // The rounding of the later samples shows when sums of different lengths are compared.
      const sample = { re, im, error: error + Number.EPSILON / (1 + this.samples.length) };
      this.integrals.push(integrated(sample, eulerPoint(this.line, this.samples.length)));
      this.samples.push(sample);
    }
    this.sums = this.leftSums = undefined;
  }

  read(time: number): Continuous {
    this.sums ??= this.invert(invertEuler);
    const centred = this.sums(time);
    if (this.samples.length < this.firstCount) return this.withRipple(centred);
    if (this.isSettled(centred) || !this.kinks.isJustBefore(time, leftReach(this.line, this.samples.length))) {
      return centred;
    }
    this.leftSums ??= this.invert(invertFromLeft);
    const left = this.leftSums(time);
    const distance = Math.abs(left.cdf.value - centred.cdf.value);
    if (distance > left.cdf.error + KINK_LATITUDE * centred.cdf.error) return centred;
    // Where the density jumps, the centred sum settles on the midpoint.
    return { cdf: left.cdf.error < centred.cdf.error ? left.cdf : centred.cdf, density: left.density };
  }

  /** Whether more points would not help: the sum is accurate enough, or its other errors outweigh its end. */
  isSettled({ cdf, density }: Continuous): boolean {
    const isDone = ({ truncation, error }: Inverse, allowed: number): boolean =>
      Number.isNaN(truncation) || truncation <= Math.max(TRUNCATION_SHARE * allowed, error - truncation);
    return isDone(cdf, this.epsilon) && isDone(density, this.densityTolerance);
  }

  private get densityTolerance(): number {
    return this.wanted === "both" ? densityTolerance(this.epsilon, this.horizon) : Number.POSITIVE_INFINITY;
  }

  /** The shortest stretch of time that the sum tells apart. */
  private get resolution(): number {
    return this.horizon / this.samples.length;
  }

  private invert(method: typeof invertEuler): (time: number) => Continuous {
    const { line, samples, resolution } = this;
    const [cdfAt, densityAt] = [method(line, this.integrals), method(line, samples, DENSITY_CEILING / line.horizon)];
    return (time) => {
      const [cdf, density] = [cdfAt(time), densityAt(time)];
      // In the middle of a steep rise the sum for the distribution function stands still, but the density's keeps growing.
      return { cdf: widened(cdf, (density.truncation * resolution) / 2 - cdf.truncation), density };
    };
  }

  /** A ripple beyond the last term can at most take the density from 0 to several times its mean. */
  private withRipple({ cdf, density }: Continuous): Continuous {
    const height = Math.abs(density.value);
    return { cdf: widened(cdf, height * this.resolution), density: widened(density, height) };
  }
}

function widened({ value, error, truncation }: Inverse, amount: number): Inverse {
  return { value, kind: "estimate", error: error + Math.max(amount, 0), truncation: truncation + Math.max(amount, 0) };
}
