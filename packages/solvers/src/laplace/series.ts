// The samples of a transform along one line, which grow in number until the sum is accurate enough.
import { tuning } from "../core/index.js";
import type { Complex, Sample } from "./complex.js";
import { type EulerLine, eulerGain, eulerPoint, type Inverse } from "./euler.js";

/** A point at which a transform is wanted, with the absolute error that it may have. It is plain data. */
export interface LaplacePoint extends Complex {
  readonly tolerance: number;
}

/** The transforms of all measures at one point. */
export interface PointValues {
  readonly samples: readonly Sample[];
  readonly work: number;
}

/** A line, and what it is for: the arguments from `earliest` to the horizon, to these absolute errors. */
export interface Line extends EulerLine {
  readonly earliest: number;
  readonly epsilon: number;
  /** Infinite if the density is not wanted. */
  readonly densityEpsilon: number;
}

export interface Inverted {
  readonly cdf: Inverse;
  readonly density: Inverse;
}

/** The inverse at an argument. An error of `enough` will do, and as many times that of the line for the density. */
export type Sum = (x: number, enough: number) => Inverted;

/**
 * How the samples on one line are summed, and what the end of the sum leaves out. This is where a transform brings in
 * what it knows beyond its samples: points are added until the `truncation` that it reports is small enough.
 */
export interface Summation {
  /** Fewer points cannot be enough. */
  readonly leastPoints?: number;
  /** The samples are those of one measure, at the first points of the line. */
  sum(samples: readonly Sample[], measure: number): Sum;
}

/** With the tolerances of `nextPoints`, dividing by s leaves at most this share of the later samples' errors times the horizon. */
const INTEGRATION_GAIN = 0.029;
/** A density is taken to be below this many times 1 / horizon at the later arguments that aliasing reads. */
export const DENSITY_CEILING = 10;

/** Whether more points would not help: the sum is accurate enough, or its other errors outweigh its truncation. */
export function isSettled({ cdf, density }: Inverted, line: Line, enough: number): boolean {
  const isDone = ({ truncation, error }: Inverse, allowed: number): boolean =>
    !(truncation > Math.max(tuning.laplace.errorShares.truncation * allowed, Math.min(error - truncation, 1) || 0));
  return isDone(cdf, enough) && isDone(density, (line.densityEpsilon * enough) / line.epsilon);
}

export class Series {
  count = 0;
  /** By measure. */
  private readonly samples: Sample[][] = [];
  private sums: Sum[] | undefined;
  private spent = 0;
  private budget = Infinity;
  private lastWork = 0;

  constructor(
    readonly line: Line,
    private readonly summation: Summation,
    private readonly mostWork = Infinity,
  ) {}

  /** Whether it has too few points to be worth reading, and can have more. */
  get isIncomplete(): boolean {
    return this.count < this.leastPoints && this.canGrow;
  }

  /** The points that a proof requires have a greater budget, as long as all of them are expected to fit in it. */
  get canGrow(): boolean {
    const fits = (count: number, budget: number): boolean =>
      count > this.count && this.spent + (count - this.count) * this.lastWork <= Math.min(budget, this.mostWork);
    return fits(this.nextCount, this.budget) || fits(this.leastPoints, tuning.laplace.requiredWorkBudget);
  }

  nextPoints(): LaplacePoint[] {
    const { line, count } = this;
    const { errorShares, plannedPoints } = tuning.laplace;
    const gain = INTEGRATION_GAIN + 1 / (plannedPoints * line.damping);
    const allowed = Math.min(line.epsilon / (gain * line.horizon), line.densityEpsilon);
    const total = (errorShares.samples * allowed) / eulerGain(line);
    return Array.from({ length: this.nextCount - count }, (_, position) => {
      const { re, im } = eulerPoint(line, count + position);
      return { re, im, tolerance: (total * plannedPoints) / (plannedPoints + count + position) ** 2 };
    });
  }

  extend(values: readonly PointValues[]): void {
    const { workBudget, workGrowth } = tuning.laplace;
    for (const { samples, work } of values) {
      for (const [measure, { re, im, error }] of samples.entries()) {
        this.samples[measure] ??= [];
        // The first samples are near 1 and carry its rounding; that of the later ones falls with their size.
        this.samples[measure].push({ re, im, error: error + Number.EPSILON / (1 + this.count) });
      }
      this.count++;
      this.spent += work;
      this.lastWork = work;
    }
    this.budget = Math.min(this.budget, Math.max(workBudget, workGrowth * this.spent), tuning.work.limit);
    this.sums = undefined;
  }

  /** By measure. */
  read(x: number, enough: number): Inverted[] {
    this.sums ??= this.samples.map((samples, measure) => this.summation.sum(samples, measure));
    return this.sums.map((sum) => sum(x, enough));
  }

  private get nextCount(): number {
    const { firstPoints, growth, longSeries, mostPoints } = tuning.laplace;
    const grown = Math.ceil(this.count * (this.count < longSeries ? growth : 2));
    if (this.count === 0) return firstPoints;
    return this.count < this.leastPoints
      ? Math.min(this.leastPoints, Math.max(grown, longSeries))
      : Math.min(grown, Math.max(mostPoints, this.count));
  }

  private get leastPoints(): number {
    return Math.max(Math.ceil(this.summation.leastPoints ?? 0), 1);
  }
}
