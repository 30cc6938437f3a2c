import { refine, type SolverOptions } from "../../core/index.js";
import { STEP_ROUNDING } from "../model/impulse-sums.js";
import type { RewardModel } from "../model/reward-model.js";
import { impossibleStarts } from "../model/support.js";
import { firstOmission, LEAST_OMISSION, roundOmitting } from "../omission.js";
import type { PerformabilityMethod, Plan, RewardDistribution, ValuesByStart } from "../problem.js";
import { refinementBudget } from "../work.js";
import { SericolaSeries } from "./series.js";

/** One pass serves all times and bounds. It is repeated with more terms only if a value is too small for its error. */
function solve(model: RewardModel, plan: Plan, options: SolverOptions): RewardDistribution {
  const { monitor } = options;
  let series = new SericolaSeries(model, plan, firstOmission(options));
  const budget = refinementBudget(series.work);

  function evaluate(time: number, bound: number): ValuesByStart {
    const { polynomials, tail } = series.at(time, monitor);
    const { degree } = polynomials;
    const values = polynomials.at(bound);
    const impossible = values.includes(0) ? impossibleStarts(model, time, bound, series.steps) : undefined;
    const errors = values.map((value, start) =>
      impossible?.[start] ? 0 : tail + STEP_ROUNDING * (1 + degree) * value,
    );
    const { rewardRates, sums } = series.layout;
    const stats = { iterations: degree, rewardRates: rewardRates.length, impulseSums: sums.length };
    return { values, errors, kind: "bound", method: "sericola", stats };
  }

  return (time, bound) =>
    refine<ValuesByStart>(
      { subject: "sericola", first: series.tail, least: LEAST_OMISSION, monitor },
      (tail, previous) => {
        if (previous) {
          const longer = new SericolaSeries(model, plan, tail);
          if (longer.work > budget || !longer.fitsMemory) return { ...previous, isFinal: true };
          series = longer;
        }
        return roundOmitting(tail, evaluate(time, bound), options);
      },
    );
}

/** Of the first pass; infinite if that does not fit in memory. */
function work(model: RewardModel, plan: Plan, options: SolverOptions): number {
  const series = new SericolaSeries(model, plan, firstOmission(options));
  return series.fitsMemory ? series.work : Infinity;
}

export const sericola = {
  summary: "uniformization, with a proved bound",
  countsImpulses: true,
  solve,
  work,
} satisfies PerformabilityMethod<RewardModel>;
