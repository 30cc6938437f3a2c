// Euler inversion in y. Its cost does not depend on the number of distinct reward rates.
import { type SolverOptions, tuning } from "../../core/index.js";
import { eulerLine, eulerPoints, Inverter } from "../../laplace/index.js";
import { type ContinuousMethod, distanceFrom, endsOf, nearerEnd, withExactAtoms } from "../model/continuous.js";
import { greatest } from "../model/numbers.js";
import { measuredFrom, type RewardModel } from "../model/reward-model.js";
import type { PerformabilityMethod, Plan, RewardDistribution } from "../problem.js";
import { summationWithKinks } from "./kinks.js";
import { RewardTransform } from "./transform.js";

function solve(whole: RewardModel, plan: Plan, options: SolverOptions): RewardDistribution {
  const { epsilon, monitor } = options;
  const continuous: ContinuousMethod = (model, boundsAt) => {
    const inverters = new Map<number, Inverter>();
    const inverterAt = (time: number): Inverter => {
      const transform = new RewardTransform(model, time);
      return new Inverter(
        {
          evaluate: (points) => transform.evaluate(points, monitor),
          summation: (line) => summationWithKinks(model, time, line),
        },
        { epsilon, planned: boundsAt(time), monitor },
      );
    };
    return (time, bound, enough) => {
      const inverter = inverters.get(time) ?? inverterAt(time);
      inverters.set(time, inverter);
      const [{ values, points }] = inverter.at([bound], enough);
      const errors = Float64Array.from(values, ({ cdf }) => cdf.error);
      return { values: Float64Array.from(values, ({ cdf }) => cdf.value), errors, stats: { points } };
    };
  };
  return withExactAtoms({ method: "laplace", continuous }, whole, plan, options);
}

/** Roughly: the first points of a line for each binary order of magnitude among the bounds, at each time. */
function work(model: RewardModel, plan: Plan, { epsilon }: SolverOptions): number {
  const [time, ends] = [greatest(plan.times), endsOf(model)];
  if (ends.length === 0) return Infinity;
  const fromEnd = measuredFrom(model, ends[0].origin, ends[0].sign);
  const distances = plan.bounds.map((bound) => distanceFrom(nearerEnd(ends, time, bound), time, bound));
  if (plan.search) distances.push(...[2, 4].map((part) => (greatest(fromEnd.rewards) * time) / part));
  const horizons = new Set(distances.filter((distance) => distance > 0).map((each) => 2 ** Math.ceil(Math.log2(each))));
  const points = [...horizons].flatMap((horizon) =>
    eulerPoints(eulerLine(horizon, epsilon), tuning.laplace.firstPoints),
  );
  return (
    plan.times.length * new RewardTransform(fromEnd, time).work(points.map((s) => ({ ...s, tolerance: epsilon ** 2 })))
  );
}

export const laplace = {
  summary: "inversion of the Laplace transform in the bound",
  countsImpulses: true,
  solve,
  work,
} satisfies PerformabilityMethod<RewardModel>;
