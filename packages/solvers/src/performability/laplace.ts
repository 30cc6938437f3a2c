// Euler inversion in y. Its cost does not depend on the number of distinct reward rates.

import { Poisson } from "../core/index.js";
import {
  type Complex,
  type EulerLine,
  eulerLine,
  eulerPoints,
  FIRST_EULER_POINTS,
  type Inverse,
  integrated,
  invertEuler,
  moreEulerPoints,
  type Sample,
} from "../laplace/index.js";
import { type ContinuousMethod, type Estimate, withExactAtoms } from "./continuous.js";
import { greatest, MOST_WORK, PATIENCE, requireAffordable, SAME_REWARD } from "./numbers.js";
import type { PerformabilityMethod, PerformabilityOptions } from "./problem.js";
import { levelsOf, type RewardModel, uniformRate } from "./reward-model.js";
import { strengthAt, withoutRamp } from "./singularities.js";
import { totalsOf } from "./totals.js";
import { Transform } from "./transform.js";

/** A line serves the bounds down to this share of its horizon. Below that, a line of their own is cheaper. */
const LINE_REACH = 0.5;
/** A line that is made for a search reaches this far beyond the probe, to serve the next ones too. */
const SEARCH_MARGIN = 1.25;
/** The share of epsilon that is left to the errors of the samples. */
const SAMPLE_SHARE = 0.01;
/** Refining may take this many times the work of the first points, even if that is more than a few seconds. */
const MOST_GROWTH = 16;
/** A kink is told from its neighbours once they are this many of the series' half-waves away. */
const KINK_CLEARANCE = 8;

/** The samples of the transform along one line, and the inversion that they give. */
export class Line {
  readonly firstWork: number;
  private readonly line: EulerLine;
  private readonly transform: Transform;
  private points: Complex[] = [];
  /** By start. */
  private readonly samples: Sample[][];
  private spent = 0;

  constructor(
    private readonly model: RewardModel,
    private readonly time: number,
    readonly horizon: number,
    private readonly options: PerformabilityOptions,
  ) {
    this.line = eulerLine(horizon, options.epsilon);
    this.transform = new Transform(model, time, SAMPLE_SHARE * options.epsilon * Math.exp(-this.line.damping / 2));
    this.samples = model.starts.map(() => []);
    this.firstWork = this.transform.work(eulerPoints(this.line, FIRST_EULER_POINTS));
  }

  /** Adds points until epsilon is met, more of them cannot help, or they would take too long. */
  at(bound: number, epsilon: number): Estimate {
    requireAffordable(this.firstWork, "Laplace inversion", "Try an earlier time.");
    if (this.points.length === 0) this.extend(FIRST_EULER_POINTS);
    const isSettled = ({ error, truncation }: Inverse): boolean => error <= epsilon || truncation <= error / 2;
    for (;;) {
      const isOnKink = this.isOnKink(bound);
      const found = this.samples.map((samples) => this.invert(samples, bound, isOnKink));
      if (!found.every(isSettled) && this.extend(moreEulerPoints(this.points.length))) continue;
      const values = Float64Array.from(found, ({ value }) => value);
      return { values, errors: Float64Array.from(found, ({ error }) => error), stats: { points: this.points.length } };
    }
  }

  /** The density jumps at each reward rate times the time, plus each sum of impulses. */
  private isOnKink(bound: number): boolean {
    const { model, time } = this;
    const clearance = (KINK_CLEARANCE * this.horizon) / this.points.length;
    const firings = new Poisson(uniformRate(model) * time).truncationPoint(this.options.epsilon);
    const totals = totalsOf(model.impulses, firings, bound + clearance).values;
    let nearest = Infinity;
    for (const level of levelsOf(model.rewards)) {
      for (const total of totals) {
        const gap = Math.abs(level * time + total - bound);
        if (gap > SAME_REWARD * bound && gap < clearance) return false;
        nearest = Math.min(nearest, gap);
      }
    }
    return nearest < clearance;
  }

  private invert(samples: readonly Sample[], bound: number, isOnKink: boolean): Inverse {
    const { line, points } = this;
    // On a kink the series gains only one digit from ten times the points, unless the kink is taken out.
    const slope = isOnKink ? strengthAt(points, samples, bound, 2) : 0;
    const smoothed = isOnKink ? withoutRamp(points, samples, bound, slope) : samples;
    // Aliasing reads the function, and with it the ramp, two horizons later.
    const { value, error, truncation } = invertEuler(line, smoothed, 1 + 2 * Math.abs(slope) * line.horizon)(bound);
    // Mass that lies closer to the bound than the series resolves is halved, however many points are compared.
    const unresolved = Math.abs(strengthAt(points, smoothed, bound, 1)) / 2;
    return { value, error: error + unresolved, truncation: truncation + unresolved };
  }

  private extend(count: number): boolean {
    const added = eulerPoints(this.line, count).slice(this.points.length);
    const spent = this.spent + this.transform.work(added);
    if (spent > Math.max(PATIENCE, Math.min(MOST_GROWTH * this.firstWork, MOST_WORK))) return false;
    for (const [index, byStart] of this.transform.sample(added, this.options).entries()) {
      for (const [start, sample] of byStart.entries()) this.samples[start].push(integrated(sample, added[index]));
    }
    this.points = this.points.concat(added);
    this.spent = spent;
    return true;
  }
}

/** Bounds of about the same size share a line, so a whole curve costs little more than a few values. */
function inversion(options: PerformabilityOptions): ContinuousMethod {
  return (model, boundsAt) => {
    const linesByTime = new Map<number, Line[]>();
    return (time, bound, epsilon) => {
      const serves = (horizon: number): boolean => horizon >= bound && LINE_REACH * horizon <= bound;
      const lines = linesByTime.get(time) ?? [];
      let line = lines.find(({ horizon }) => serves(horizon));
      if (!line) {
        const planned = greatest(boundsAt(time).filter(serves));
        line = new Line(model, time, planned > 0 ? planned : SEARCH_MARGIN * bound, options);
        linesByTime.set(time, [...lines, line]);
      }
      return line.at(bound, epsilon);
    };
  };
}

export const laplace: PerformabilityMethod<RewardModel> = (model, plan, options) =>
  withExactAtoms("laplace", inversion(options))(model, plan, options);
