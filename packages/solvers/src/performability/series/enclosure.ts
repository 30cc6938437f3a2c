// If what is earned by staying lies in [low, high], then P(I <= y - high) <= F(y) <= P(I <= y - low) for the sum I of the
// impulses. Where I has no mass in between, as on the flat stretches of a staircase, the two ends meet. They need no
// polynomial, so this takes one number for each state and sum where Sericola's series takes thousands.
import type { SolverOptions } from "../../core/index.js";
import { latticeUnit } from "../model/lattice.js";
import { least } from "../model/numbers.js";
import { type RewardModel, withoutImpulses } from "../model/reward-model.js";
import { type ProbableRange, probableRange } from "../model/tail-bounds.js";
import { firstOmission } from "../omission.js";
import { type Plan, type RewardDistribution, rewardBudget } from "../problem.js";
import { sericola } from "./sericola.js";

function impulsesAlone(model: RewardModel, plan: Plan): [RewardModel, Plan] {
  const bounds = [rewardBudget(plan, least(model.rewards))];
  return [
    { ...model, rewards: new Float64Array(model.size) },
    { times: plan.times, bounds },
  ];
}

/** Its error is proved, but is small only on such a stretch. */
function solve(model: RewardModel, plan: Plan, options: SolverOptions): RewardDistribution {
  const omission = firstOmission(options);
  const impulses = sericola.solve(...impulsesAlone(model, plan), { ...options, epsilon: omission, absolute: true });
  const ranges = new Map<number, ProbableRange>();
  return (time, bound) => {
    const range = ranges.get(time) ?? probableRange(withoutImpulses(model), time, omission / 2);
    ranges.set(time, range);
    const [lower, upper] = [impulses(time, bound - range.high), impulses(time, bound - range.low)];
    const values = upper.values.map((value, start) => (value + lower.values[start]) / 2);
    const errors = upper.errors.map(
      (error, start) =>
        Math.max(error, lower.errors[start]) + Math.abs(upper.values[start] - values[start]) + range.loss,
    );
    return { ...upper, values, errors, isAbsolute: true };
  };
}

/** Whether the ends are sure to meet for some planned bound, as no multiple of the impulses' unit lies between them. */
function decidesAny(model: RewardModel, { times, bounds }: Plan, options: SolverOptions): boolean {
  const unit = latticeUnit(model.impulses.map(Math.abs));
  if (unit === 0 || bounds.length === 0) return false;
  return times.some((time) => {
    const { low, high } = probableRange(withoutImpulses(model), time, firstOmission(options) / 2);
    return bounds.some((bound) => Math.floor((bound - high) / unit) === Math.floor((bound - low) / unit));
  });
}

export const enclosure = {
  solve,
  decidesAny,
  work: (model: RewardModel, plan: Plan, options: SolverOptions): number =>
    model.impulses.length > 1 ? sericola.work(...impulsesAlone(model, plan), options) : Infinity,
};
