// The one driver of Euler inversion: it groups the arguments by horizon, and adds points until each sum has settled.
import { type Monitor, tuning } from "../core/index.js";
import { eulerLine } from "./euler.js";
import {
  type Inverted,
  isSettled,
  type LaplacePoint,
  type Line,
  type PointValues,
  Series,
  type Summation,
} from "./series.js";

/** The Laplace transforms of some measures on [0, infinity) that share their points. None has a jump or a mass above 1. */
export interface Transform {
  evaluate(points: readonly LaplacePoint[]): PointValues[];
  summation(line: Line): Summation;
}

export interface InversionOptions {
  /** The absolute error of the distribution function. */
  readonly epsilon: number;
  readonly wantsDensity?: boolean;
  /** The arguments that are known beforehand. Any other is taken for a probe of a search, and its line also serves lower ones. */
  readonly planned?: readonly number[];
  /** Instead: all arguments lie between these two, and share one line. */
  readonly range?: readonly [earliest: number, horizon: number];
  /** Or instead: the one line that serves them all. */
  readonly line?: Line;
  /** No line takes more work than this, as another method would then be quicker. */
  readonly mostWork?: number;
  readonly monitor?: Monitor;
}

export interface Inversion {
  /** By measure. */
  readonly values: readonly Inverted[];
  /** Of the line that served it. */
  readonly points: number;
  /** Whether more points would not help. */
  readonly isSettled: boolean;
}

/** On a shorter scale a density is so large that epsilon applies to it in units of this one. */
const SHORTEST_SCALE = 0.01;

/** The absolute error that a density may have. */
export const densityTolerance = (epsilon: number, horizon: number): number =>
  epsilon * Math.max(1, SHORTEST_SCALE / horizon);

export class Inverter {
  private readonly series: Series[] = [];

  constructor(
    private readonly transform: Transform,
    private readonly options: InversionOptions,
  ) {}

  /**
   * At positive arguments, in their order. A larger error than epsilon may be `enough` for now. If the points that it
   * needs would take too long, or are more than `mostPoints`, a value keeps the error that it has.
   */
  at(xs: readonly number[], enough = this.options.epsilon, mostPoints = Infinity): Inversion[] {
    const found = new Map<number, Inversion>();
    const open = new Map<Series, Set<number>>();
    for (const x of xs.toSorted((a, b) => b - a)) {
      const series = this.seriesFor(x);
      open.set(series, (open.get(series) ?? new Set<number>()).add(x));
    }
    const counts = new Map([...open.keys()].map((series) => [series, series.count]));
    while (open.size > 0) {
      for (const [series, left] of open) {
        for (const x of series.isIncomplete ? [] : left) {
          const values = series.read(x, enough);
          const isDone = values.every((value) => isSettled(value, series.line, enough));
          found.set(x, { values, points: series.count, isSettled: isDone });
          if (isDone || !series.canGrow || series.count >= mostPoints) left.delete(x);
          if (left.size === 0 && series.count !== counts.get(series)) this.explain(series, values, isDone);
        }
        if (left.size === 0) open.delete(series);
      }
      this.extend([...open.keys()]);
    }
    return xs.flatMap((x) => found.get(x) ?? []);
  }

  /** All lines grow in one batch, which threads or other machines can share. */
  private extend(growing: readonly Series[]): void {
    if (growing.length === 0) return;
    const batches = growing.map((series) => series.nextPoints());
    const values = this.transform.evaluate(batches.flat());
    for (const [at, series] of growing.entries()) series.extend(values.splice(0, batches[at].length));
  }

  private seriesFor(x: number): Series {
    const known = this.series.find(({ line }) => line.earliest <= x && x <= (line.latest ?? line.horizon));
    if (known) return known;
    const { line = this.lineFor(x), mostWork } = this.options;
    const series = new Series(line, this.transform.summation(line), mostWork);
    this.series.push(series);
    return series;
  }

  private lineFor(x: number): Line {
    const { epsilon, wantsDensity, range = this.rangeFor(x) } = this.options;
    const [earliest, horizon] = range;
    const densityEpsilon = wantsDensity ? densityTolerance(epsilon, horizon) : Infinity;
    return { ...eulerLine(horizon, Math.min(epsilon, densityEpsilon * horizon)), earliest, epsilon, densityEpsilon };
  }

  private rangeFor(x: number): readonly [earliest: number, horizon: number] {
    const { planned = [] } = this.options;
    const { earliestShare } = tuning.laplace;
    const serves = (horizon: number, other: number): boolean => other <= horizon && earliestShare * horizon <= other;
    const isFree = (other: number): boolean => this.series.every(({ line }) => !serves(line.horizon, other));
    if (!planned.includes(x)) return [earliestShare * x, x];
    const horizon = planned.reduce(
      (last, other) => (other > last && serves(other, x) && isFree(other) ? other : last),
      x,
    );
    return [planned.reduce((first, other) => (other < first && serves(horizon, other) ? other : first), x), horizon];
  }

  private explain({ line, count }: Series, values: readonly Inverted[], isDone: boolean): void {
    const isProved = values.every(({ cdf }) => cdf.kind === "bound");
    const error = values.reduce((most, { cdf }) => Math.max(most, cdf.error), 0);
    const source = isProved
      ? "by a bound on the rest of the transform"
      : "the rest of the transform has no proved bound";
    this.options.monitor?.explain({
      event: isProved ? "proved" : "estimated",
      subject: "Euler inversion",
      reason: isDone ? source : `${source}, and more points would take too long`,
      figures: { horizon: line.horizon, points: count, error },
    });
  }
}
