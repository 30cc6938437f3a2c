// The four methods that Diener and Sanders compare. They differ only in their birth processes.
import type { Stats } from "../../core/index.js";
import { type Accumulator, roundOf, type TransientMethod } from "../accumulators.js";
import type { Evolution, Horizon, TransientOptions } from "../problem.js";
import { ClosedFormProcess, type EvaluatorMaker, unstable } from "./ace/closed-form.js";
import { Ace, ModifiedAce } from "./ace/evaluators.js";
import { layered } from "./layered.js";
import { Operations, PagedIterate } from "./paged-iterate.js";
import { type SeriesOutcome, sumInPasses, type Variant } from "./passes.js";
import type { SeriesOptions } from "./series.js";

/** Runs one variant on a chain that is built. There is no outcome if `options.interrupt` ended it. */
export function sumSeries(
  evolution: Evolution,
  accumulator: Accumulator,
  variant: Variant,
  options: TransientOptions & SeriesOptions,
): SeriesOutcome | undefined {
  using arena = evolution.chain.workspace.arena();
  const operations = options.instrument ? new Operations() : undefined;
  const iterate = new PagedIterate(arena, evolution, { whole: variant.whole, operations });
  const outcome = sumInPasses(iterate, accumulator, variant, options);
  if (!outcome || !operations) return outcome;
  return { ...outcome, stats: { ...outcome.stats, ...instrumentation(outcome, operations, arena.bytes) } };
}

function instrumentation(outcome: SeriesOutcome, operations: Operations, vectorBytes: number): Stats {
  const phases = { ...operations, jumpProbabilities: outcome.weightOperations };
  return {
    operations: { ...phases, total: Object.values(phases).reduce((sum, count) => sum + count) },
    storage: { vectorBytes, jumpProbabilityBytes: 8 * outcome.weightStorage },
    roundingError: outcome.relative + outcome.weightError,
  };
}

function uninterrupted(variantOf: (horizons: readonly Horizon[], greatestRate: number) => Variant): TransientMethod {
  return (evolution, accumulator, options) => {
    const variant = variantOf(accumulator.horizons, Math.max(0, evolution.chain.exitRates.maximum));
    return sumSeries(evolution, accumulator, variant, options) as SeriesOutcome;
  };
}

export const standardUniformization = uninterrupted((horizons, greatestRate) => ({
  ...layered(horizons, { leastRate: greatestRate, greatestRate }),
  method: "su",
  whole: true,
}));

export const layeredUniformization = uninterrupted((horizons, greatestRate) =>
  layered(horizons, { leastRate: 0, greatestRate }),
);

function closedForm(method: string, evaluator: EvaluatorMaker): TransientMethod {
  const solve = uninterrupted((horizons, greatestRate) => ({
    method,
    births: () => new ClosedFormProcess(method, horizons, greatestRate, evaluator),
  }));
  return (evolution, accumulator, options) => {
    const outcome = solve(evolution, accumulator, options);
    if (roundOf(accumulator, outcome).excess > 1) throw unstable(method, Math.max(...outcome.defects));
    return outcome;
  };
}

export const ace = closedForm("ace", (arithmetic) => new Ace(arithmetic));
export const modifiedAce = closedForm("modified-ace", (arithmetic, rate) => new ModifiedAce(arithmetic, rate));
