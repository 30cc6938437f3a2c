import { Expansion } from "./expansion.js";
import { PATIENCE } from "./numbers.js";
import type { PerformabilityMethod, ValuesByStart } from "./problem.js";
import type { RewardModel } from "./reward-model.js";
import { firstOmission, nextOmission } from "./series.js";
import { impossibleStarts } from "./support.js";

/** A longer series, for a value that turned out tiny, may take this many times the work of the first. */
const MOST_GROWTH = 10;
/** The relative rounding error of a step. */
const ROUNDING = 4 * Number.EPSILON;

/** One pass serves all times and bounds. It is repeated with more terms only if a value is too small for its error. */
export const sericola: PerformabilityMethod<RewardModel> = (model, plan, options) => {
  let expansion = new Expansion(model, plan, firstOmission(options));
  const mostWork = Math.max(PATIENCE, MOST_GROWTH * expansion.work);

  function evaluate(time: number, bound: number): ValuesByStart {
    const { curve, tail } = expansion.at(time, options);
    const values = curve.at(bound);
    const impossible = values.includes(0) ? impossibleStarts(model, time, bound, expansion.steps) : undefined;
    const errors = values.map((value, start) => (impossible?.[start] ? 0 : tail + ROUNDING * curve.degree * value));
    const stats = {
      iterations: curve.degree,
      rewardRates: expansion.frame.levels.length,
      impulseSums: expansion.frame.totals.length,
    };
    return { values, errors, kind: "bound", method: "sericola", stats };
  }

  return (time, bound) => {
    for (;;) {
      const evaluation = evaluate(time, bound);
      const tail = nextOmission(evaluation, expansion.tail, options);
      const longer = tail && new Expansion(model, plan, tail);
      if (!longer || longer.work > mostWork || !longer.fitsMemory) return evaluation;
      expansion = longer;
    }
  };
};
