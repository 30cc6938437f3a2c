// Euler inversion in y. Its cost does not depend on the number of distinct reward rates.
import {
  type EulerLine,
  eulerLine,
  eulerPoints,
  FIRST_EULER_POINTS,
  type Inverse,
  integrated,
  invertEuler,
  moreEulerPoints,
  type Sample,
} from "../inversion/index.js";
import { type ContinuousMethod, type Estimate, withExactAtoms } from "./continuous.js";
import { greatest, MOST_WORK, PATIENCE, requireAffordable } from "./numbers.js";
import type { PerformabilityMethod, PerformabilityOptions } from "./problem.js";
import type { RewardModel } from "./reward-model.js";
import { Transform } from "./transform.js";

/** A line serves the bounds down to this share of its horizon. Below that, a line of their own is cheaper. */
const LINE_REACH = 0.5;
/** A line that is made for a search reaches this far beyond the probe, to serve the next ones too. */
const SEARCH_MARGIN = 1.25;
/** The share of epsilon that is left to the errors of the samples. */
const SAMPLE_SHARE = 0.01;
/** Refining may take this many times the work of the first points, even if that is more than a few seconds. */
const MOST_GROWTH = 16;

/** The samples of the transform along one line, and the inversion that they give. */
export class Line {
  readonly firstWork: number;
  private readonly line: EulerLine;
  private readonly transform: Transform;
  /** By start. */
  private readonly samples: Sample[][];
  private inverses: ((bound: number) => Inverse)[] = [];
  private spent = 0;

  constructor(
    model: RewardModel,
    time: number,
    readonly horizon: number,
    private readonly options: PerformabilityOptions,
  ) {
    this.line = eulerLine(horizon, options.epsilon);
    this.transform = new Transform(model, time, SAMPLE_SHARE * options.epsilon * Math.exp(-this.line.damping / 2));
    this.samples = model.starts.map(() => []);
    this.firstWork = this.transform.work(eulerPoints(this.line, FIRST_EULER_POINTS));
  }

  /** Adds points until epsilon is met, more of them cannot help, or they would take too long. */
  at(bound: number): Estimate {
    const { epsilon } = this.options;
    requireAffordable(this.firstWork, "Laplace inversion", "Try an earlier time.");
    if (this.spent === 0) this.extend(FIRST_EULER_POINTS);
    for (;;) {
      const found = this.inverses.map((inverse) => inverse(bound));
      const points = this.samples[0].length;
      const isDone = found.every(({ error, truncation }) => error <= 0.9 * epsilon || truncation <= error / 2);
      if (!isDone && this.extend(moreEulerPoints(points))) continue;
      const values = Float64Array.from(found, ({ value }) => value);
      return { values, errors: Float64Array.from(found, ({ error }) => error), stats: { points } };
    }
  }

  private extend(count: number): boolean {
    const points = eulerPoints(this.line, count).slice(this.samples[0].length);
    const spent = this.spent + this.transform.work(points);
    if (spent > Math.max(PATIENCE, Math.min(MOST_GROWTH * this.firstWork, MOST_WORK))) return false;
    this.spent = spent;
    for (const [index, byStart] of this.transform.sample(points, this.options).entries()) {
      for (const [start, sample] of byStart.entries()) this.samples[start].push(integrated(sample, points[index]));
    }
    this.inverses = this.samples.map((samples) => invertEuler(this.line, samples));
    return true;
  }
}

/** Bounds of about the same size share a line, so a whole curve costs little more than a few values. */
export function inversion(options: PerformabilityOptions): ContinuousMethod {
  return (model, boundsAt) => {
    const linesByTime = new Map<number, Line[]>();
    return (time, bound) => {
      const serves = (horizon: number): boolean => horizon >= bound && LINE_REACH * horizon <= bound;
      const lines = linesByTime.get(time) ?? [];
      let line = lines.find(({ horizon }) => serves(horizon));
      if (!line) {
        const planned = greatest(boundsAt(time).filter(serves));
        line = new Line(model, time, planned > 0 ? planned : SEARCH_MARGIN * bound, options);
        linesByTime.set(time, [...lines, line]);
      }
      return line.at(bound);
    };
  };
}

export const laplace: PerformabilityMethod<RewardModel> = (model, plan, options) =>
  withExactAtoms("laplace", inversion(options))(model, plan, options);
