// Euler inversion in y. Its cost does not depend on the number of distinct reward rates, nor on a small chain's stiffness.
import { type SolverOptions, tuning } from "../../core/index.js";
import { eulerLine, eulerPoint } from "../../laplace/index.js";
import {
  type ContinuousMethod,
  distanceFrom,
  type Estimate,
  endsOf,
  nearerEnd,
  withExactAtoms,
} from "../model/continuous.js";
import { ImpulseDistribution } from "../model/impulse-distribution.js";
import { compress, ImpulseSums } from "../model/lattice.js";
import { greatest, least } from "../model/numbers.js";
import { measuredFrom, type RewardModel, withoutImpulses } from "../model/reward-model.js";
import { probableRange } from "../model/tail-bounds.js";
import { RewardTransform } from "../model/transform.js";
import { type PerformabilityMethod, type Plan, type RewardDistribution, rewardBudget } from "../problem.js";
import { requireAffordable } from "../work.js";
import { type InversionOptions, RewardInversion } from "./inversion.js";
import { RewardSmoothness } from "./smoothness.js";

/** For one time. No reward is negative, and Y has no atom. Each step of a staircase is inverted without its flat stretches. */
function inversion(
  whole: RewardModel,
  time: number,
  bounds: readonly number[],
  options: InversionOptions,
): (bound: number, enough: number) => Estimate {
  if (whole.impulses.length === 1) {
    const plain = new RewardInversion(whole, time, new RewardSmoothness(whole, time), bounds, options);
    return (bound, enough) => plain.at(bound, enough);
  }
  const range = probableRange(withoutImpulses(whole), time, tuning.performability.minorShare * options.epsilon);
  const sums = new ImpulseSums(whole.impulses);
  const planned = bounds.map((bound) => compress(sums, range, bound));
  const byFactor = new Map<number, RewardInversion>();
  const inversionWith = (factor: number): RewardInversion => {
    const model = { ...whole, impulses: whole.impulses.map((impulse) => factor * impulse) };
    const smoothness = new RewardSmoothness(model, time, {
      sums: factor === 1 ? sums : new ImpulseSums(model.impulses),
      range,
    });
    const own = planned.flatMap((each) => (each.factor === factor ? [each.bound] : []));
    return new RewardInversion(model, time, smoothness, own, options);
  };
  return (given, enough) => {
    const { factor, bound } = compress(sums, range, given);
    const compressed = byFactor.get(factor) ?? inversionWith(factor);
    byFactor.set(factor, compressed);
    const found = compressed.at(bound, enough);
    return { ...found, errors: found.errors.map((error) => error + range.loss) };
  };
}

function solve(whole: RewardModel, plan: Plan, options: InversionOptions): RewardDistribution {
  const continuous: ContinuousMethod = (model, boundsAt) => {
    const byTime = new Map<number, ReturnType<typeof inversion>>();
    return (time, bound, enough) => {
      const invert = byTime.get(time) ?? inversion(model, time, boundsAt(time), options);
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
