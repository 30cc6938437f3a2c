// How the samples of a passage's transform are summed on one line: with a bound on the rest of the transform; where that
// does not close, with the rough paths taken out; or not at all, if every path up to the horizon can be followed.
import { tuning } from "../../core/index.js";
import {
  boundedSum,
  DENSITY_CEILING,
  type Inverted,
  isSettled,
  type Line,
  type Sample,
  type Sum,
  type Summation,
} from "../../laplace/index.js";
import { combination } from "./delay-sums.js";
import { PathFinder } from "./path-finder.js";
import { RoughPaths } from "./rough-paths.js";
import type { SummationContext } from "./summation-context.js";

export class PassageSummation implements Summation {
  /** The best split into paths and a rest so far, and the budget of the last try. */
  private split: Sum | undefined;
  private budget = 0;
  private lastTruncation = Infinity;
  private allPaths: PathFinder | undefined;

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
      return best;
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
    const { workShare, workPerPoint, budgetGrowth, quickFall } = tuning.passage.paths;
    const budget = Math.min(
      samples.length * (workPerPoint + workShare * context.workPerPoint()),
      tuning.laplace.workBudget / 2,
    );
    if (budget < budgetGrowth * this.budget) return best;
    this.budget = budget;
    for (const count of [tuning.laplace.firstPoints, samples.length]) {
      const rough = new RoughPaths(context, line, count, budget / 2);
      const restAt = boundedSum(line, rough.subtractedFrom(samples), rough.rest);
      if (!(restAt(time, enough).cdf.truncation < quickFall * best.cdf.truncation)) continue;
      this.split = joined(rough.paths, restAt);
      const found = this.split(time, enough);
      if (isSettled(found, line, enough))
        return this.chosen(found, rough.paths, "they keep the transform from falling, and are inverted apart");
      best = this.better(best, found);
    }
    const paths = this.followAll(budget);
    if (!paths) return best;
    this.split = joined(paths, () => this.leftOut(paths));
    return this.chosen(this.split(time, enough), paths, "all up to the horizon can be followed");
  }

  /** It goes on from the last try, for as long as the horizon is in sight. Undefined unless it gets there. */
  private followAll(budget: number): PathFinder | undefined {
    const { line, context } = this;
    const { errorShare, probeShare, lead } = tuning.passage.paths;
    const { transform } = context.majorant;
    const scope = { envelopes: transform.distributions.map(() => 1), allowed: errorShare * line.epsilon, samples: 0 };
    this.allPaths ??= new PathFinder(transform, context.sums, { ...scope, monitor: context.monitor });
    const paths = this.allPaths;
    while (paths.shift < line.horizon) {
      const inSight = Math.max(probeShare, (lead * paths.shift) / line.horizon) * budget;
      if (paths.work > inSight) return undefined;
      paths.advance(inSight);
    }
    return paths;
  }

  /** The paths that were too improbable to follow may have arrived or not. */
  private leftOut({ left }: PathFinder): Inverted {
    const half = left.flatMap(({ weights }) => weights).reduce((sum, weight) => sum + weight, 0) / 2;
    return {
      cdf: { value: half, kind: "bound", error: half, truncation: 0 },
      density: { value: 0, kind: "estimate", error: (half * DENSITY_CEILING) / this.line.horizon, truncation: 0 },
    };
  }

  private chosen(found: Inverted, { size }: PathFinder, reason: string): Inverted {
    const figures = { horizon: this.line.horizon, bundles: size };
    this.context.monitor?.explain({ event: "chose", subject: "rough paths", reason, figures });
    return found;
  }
}

/** More points reduce only the error of the rest. */
function joined(paths: PathFinder, restAt: Sum): Sum {
  return (time, enough) => {
    const rest = restAt(time, enough);
    const { cdf, density } = combination([
      [1, rest],
      [1, paths.at(time, tuning.passage.paths.errorShare * enough)],
    ]);
    return {
      cdf: { ...cdf, truncation: rest.cdf.truncation },
      density: { ...density, truncation: rest.density.truncation },
    };
  };
}
