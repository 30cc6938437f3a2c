// The four methods that Diener and Sanders compare. They differ only in their birth processes.
import type { Stats } from "../core/index.js";
import type { Evolution, Outcome, TransientMethod, TransientOptions } from "../transient/problem.js";
import { meetsEpsilon, type Tally, type Term } from "../transient/tally.js";
import { Operations } from "../uniformization/front.js";
import { PagedFront } from "../uniformization/paged-front.js";
import { type Pass, type Plan, passes } from "../uniformization/passes.js";
import type { SeriesOptions } from "../uniformization/series.js";
import { Ace, ModifiedAce } from "./ace.js";
import { ClosedFormJumps, type EvaluatorMaker, unstable } from "./closed-form.js";
import { LayeredJumps, type RateLimits } from "./layered.js";

/** Aiming this low adds little to a pass over a built chain, and spares most rare events a second one. */
const SMALLEST_ANSWER = 1e-20;

export interface Variant extends Pick<Plan, "method" | "jumps"> {
  /** As in `FrontOptions`. */
  readonly whole?: boolean;
}

/** Runs the passes of one variant. There is no outcome if `options.interrupt` ended one. */
export function uniformize(
  evolution: Evolution,
  tally: Tally,
  variant: Variant,
  options: TransientOptions & SeriesOptions<Term>,
): Outcome | undefined {
  using arena = evolution.chain.workspace.arena();
  const operations = options.instrument ? new Operations() : undefined;
  const front = new PagedFront(arena, evolution, { whole: variant.whole, operations });
  let last: Pass | undefined;
  // Where nothing is dropped, the least answer costs no more than any other.
  const plan = { ...variant, smallestAnswer: variant.whole ? 0 : SMALLEST_ANSWER };
  for (const pass of passes(front, tally, plan, options)) last = pass;
  if (!last || !operations) return last;
  return { ...last, stats: { ...last.stats, ...instrumentation(last, operations, arena.bytes) } };
}

function instrumentation(pass: Pass, operations: Operations, vectorBytes: number): Stats {
  const phases = { ...operations, jumpProbabilities: pass.jumpOperations };
  return {
    operations: { ...phases, total: Object.values(phases).reduce((sum, count) => sum + count) },
    storage: { vectorBytes, jumpProbabilityBytes: 8 * pass.jumpStorage },
    roundingError: pass.relative + pass.jumpFlaw,
  };
}

export function layered({ chain }: Evolution, { horizons }: Tally, limits: Omit<RateLimits, "ceiling">): Variant {
  const ceiling = Math.max(limits.floor, chain.exitRates.maximum);
  return { method: "lu", jumps: (negligible) => new LayeredJumps(horizons, { ...limits, ceiling }, negligible) };
}

function uninterrupted(variantOf: (evolution: Evolution, tally: Tally) => Variant): TransientMethod {
  return (evolution, tally, options) => uniformize(evolution, tally, variantOf(evolution, tally), options) as Outcome;
}

export const standardUniformization = uninterrupted((evolution, tally) => ({
  ...layered(evolution, tally, { floor: Math.max(0, evolution.chain.exitRates.maximum) }),
  method: "su",
  whole: true,
}));

export const layeredUniformization = uninterrupted((evolution, tally) => layered(evolution, tally, { floor: 0 }));

function closedForm(method: string, evaluator: EvaluatorMaker): TransientMethod {
  const solve = uninterrupted(({ chain }, { horizons }) => ({
    method,
    jumps: () => new ClosedFormJumps(method, horizons, chain.exitRates.maximum, evaluator),
  }));
  return (evolution, tally, options) => {
    const outcome = solve(evolution, tally, options);
    if (!meetsEpsilon(tally, outcome)) throw unstable(method, Math.max(...outcome.defects));
    return outcome;
  };
}

export const ace = closedForm("ace", (arithmetic) => new Ace(arithmetic));
export const modifiedAce = closedForm("modified-ace", (arithmetic, rate) => new ModifiedAce(arithmetic, rate));
