// How the samples of a passage's transform are summed on one line: with a bound on the rest of the transform; or, where that
// does not close, with the rough paths taken out.
import { type Monitor, tuning } from "../../core/index.js";
import {
  boundedSum,
  estimatedSum,
  eulerPoint,
  type Inverted,
  isEnoughPoints,
  isSettled,
  type Line,
  type Sample,
  type Sum,
  type Summation,
} from "../../laplace/index.js";
import type { PassageMajorant } from "../transform/majorant.js";
import { combination, type DelaySums } from "./delay-sums.js";
import { RoughPaths } from "./rough-paths.js";

export interface SummationContext {
  readonly majorant: PassageMajorant;
  readonly sums: DelaySums;
  /** Of the points so far. */
  workPerPoint(): number;
  readonly monitor?: Monitor;
}

/** An oscillation is gone once it is damped by e^-FADED. */
const FADED = 16;

export class PassageSummation implements Summation {
  /** The best split into rough paths and a rest so far, and the budget of the last try. */
  private split: Sum | undefined;
  private budget = 0;
  private lastTruncation = Infinity;
  private pointsForEstimate: number | undefined;

  constructor(
    private readonly line: Line,
    private readonly context: SummationContext,
  ) {}

  sum(samples: readonly Sample[]): Sum {
    const { line, context } = this;
    let whole: Sum | undefined;
    let isFirstMiss = true;
    return (time, enough) => {
      const split = this.split?.(time, enough);
      if (split && isSettled(split, line, enough)) return split;
      whole ??= boundedSum(line, samples, context.majorant.at);
      let best = this.better(whole(time, enough), split);
      if (isSettled(best, line, enough)) return best;
      if (isFirstMiss && this.isStuck(best)) best = this.trySplits(samples, time, enough, best);
      isFirstMiss = false;
      return isSettled(best, line, enough) || !this.mayEstimate(samples.length)
        ? best
        : estimatedSum(line, samples)(time);
    };
  }

  private better(one: Inverted, other: Inverted | undefined): Inverted {
    return other && other.cdf.error < one.cdf.error ? other : one;
  }

  private isStuck({ cdf }: Inverted): boolean {
    const fall = cdf.truncation / this.lastTruncation;
    this.lastTruncation = cdf.truncation;
    return fall > tuning.passage.paths.quickFall;
  }

  /** A lattice is cheapest to take out of few points. Among many points, fewer paths of a loop count as rough. */
  private trySplits(samples: readonly Sample[], time: number, enough: number, best: Inverted): Inverted {
    const { line, context } = this;
    const { workShare, workPerPoint, budgetGrowth } = tuning.passage.paths;
    const budget = Math.min(
      samples.length * (workPerPoint + workShare * context.workPerPoint()),
      tuning.laplace.workBudget / 2,
    );
    if (budget < budgetGrowth * this.budget) return best;
    this.budget = budget;
    for (const count of [tuning.laplace.firstPoints, samples.length]) {
      const paths = new RoughPaths(context.majorant, context.sums, line, count, budget / 2);
      const restAt = boundedSum(line, paths.subtractedFrom(samples), paths.rest);
      if (!(restAt(time, enough).cdf.truncation < tuning.passage.paths.quickFall * best.cdf.truncation)) continue;
      this.split = (x, allowed) => {
        const rest = restAt(x, allowed);
        const rough = paths.at(x, tuning.passage.paths.errorShare * allowed);
        const { cdf, density } = combination([
          [1, rest],
          [1, rough],
        ]);
        return {
          cdf: { ...cdf, truncation: rest.cdf.truncation },
          density: { ...density, truncation: rest.density.truncation },
        };
      };
      const found = this.split(time, enough);
      if (!isSettled(found, line, enough)) {
        best = this.better(best, found);
        continue;
      }
      const figures = { horizon: line.horizon, bundles: paths.size };
      context.monitor?.explain({
        event: "chose",
        subject: "rough paths",
        reason: "they keep the transform from falling, and are inverted apart",
        figures,
      });
      return found;
    }
    return best;
  }

  /**
   * Over n transitions the majorant closes only at some sqrt(n) points, as it ignores all phases. Where those are out of reach,
   * the poles still lie in a sector: a cycle of m exponential stages oscillates at w with a damping of at least pi w / m
   * (Dmitriev and Dynkin). Up to the frequency W at which the majorant closes, a delay acts like at most (W mean)^2 stages.
   */
  private mayEstimate(count: number): boolean {
    const { line, context } = this;
    const { pointsBeforeEstimate, proofWork, ladder } = tuning.passage.majorant;
    if (count < pointsBeforeEstimate) return false;
    if (this.pointsForEstimate === undefined) {
      const { kernel, distributions } = context.majorant.transform;
      const pointsAt = (proved: number): number => {
        const frequency = eulerPoint(line, proved).im;
        const stages = distributions.map(({ mean, variance, most }) =>
          Math.min(1 + (frequency * mean) ** 2, most < Infinity ? Infinity : Math.max(1, mean ** 2 / variance)),
        );
        return (2 * FADED * kernel.size * Math.max(...stages) * line.horizon) / (Math.PI ** 2 * line.earliest);
      };
      const { mostPoints } = tuning.laplace;
      let proved = count;
      const isWorthAsking = (): boolean => pointsAt(proved) <= mostPoints && proved < 1 / Number.EPSILON;
      while (isWorthAsking() && !isEnoughPoints(line, proved, context.majorant.at)) proved *= ladder;
      const isAffordable = proved <= mostPoints && proved * context.workPerPoint() <= proofWork;
      this.pointsForEstimate = isAffordable || !isWorthAsking() ? Infinity : pointsAt(proved);
    }
    return count >= this.pointsForEstimate;
  }
}
