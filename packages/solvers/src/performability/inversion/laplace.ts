// Euler inversion in y. Its cost does not depend on the number of distinct reward rates, nor on a small chain's stiffness.
import { type SolverOptions, tuning } from "../../core/index.js";
import { eulerLine, eulerPoint } from "../../laplace/index.js";
import { type ContinuousMethod, distanceFrom, endsOf, nearerEnd, withExactAtoms } from "../model/continuous.js";
import { ImpulseDistribution } from "../model/impulse-distribution.js";
import { greatest, least } from "../model/numbers.js";
import { measuredFrom, type RewardModel } from "../model/reward-model.js";
import { RewardTransform } from "../model/transform.js";
import { type PerformabilityMethod, type Plan, type RewardDistribution, rewardBudget } from "../problem.js";
import { requireAffordable } from "../work.js";
import type { InversionOptions } from "./inversion.js";
import { type Inversion, inversionAt } from "./measures.js";

function solve(whole: RewardModel, plan: Plan, options: InversionOptions): RewardDistribution {
  const continuous: ContinuousMethod = (model, boundsAt) => {
    const byTime = new Map<number, Inversion>();
    return (time, bound, enough) => {
      const invert = byTime.get(time) ?? inversionAt(model, time, boundsAt(time), options);
      byTime.set(time, invert);
      return invert(bound, enough);
    };
  };
  const distribution = withExactAtoms({ method: "laplace", continuous }, whole, plan, options);
  const needed = work(whole, plan, options);
  // What makes it infinite is refused in its own words.
  if (needed < Infinity) requireAffordable(needed, "Laplace inversion", { setting: "times" });
  return distribution;
}

/** Roughly the least: a line with the points of a smooth function for each binary order of magnitude among the bounds, at each time. */
function work(model: RewardModel, plan: Plan, { epsilon }: SolverOptions): number {
  const [time, ends] = [greatest(plan.times), endsOf(model)];
  if (ends.length === 0) return Infinity;
  const lowest = least(model.rewards);
  // With one reward rate, all of Y is atoms.
  if (lowest === greatest(model.rewards)) {
    const tail = tuning.performability.minorShare * epsilon;
    return new ImpulseDistribution(model, plan.times, rewardBudget(plan, lowest), tail).work;
  }
  const transform = new RewardTransform(measuredFrom(model, ends[0].origin, ends[0].sign), time);
  const distanceOf = (bound: number): number => distanceFrom(nearerEnd(ends, time, bound), time, bound);
  const distances = plan.bounds.map(distanceOf);
  const { search } = plan;
  if (search) distances.push(...[1, 2].map((part) => distanceOf((search.floor + search.ceiling) / 2) / part));
  const horizons = new Set(distances.filter((distance) => distance > 0).map((each) => 2 ** Math.ceil(Math.log2(each))));
  const { typicalPoints } = tuning.performability;
  const lines = [...horizons].map((horizon) => {
    const middle = eulerPoint(eulerLine(horizon, epsilon), typicalPoints / 2);
    return typicalPoints * transform.work({ ...middle, tolerance: epsilon ** 2 });
  });
  return plan.times.length * lines.reduce((sum, each) => sum + each, 0);
}

export const laplace = {
  summary: "inversion of the Laplace transform in the bound",
  countsImpulses: true,
  solve,
  work,
} satisfies PerformabilityMethod<RewardModel>;
