// The three ways to iterate on an absorption problem, each for chains that take more steps than the one before can follow.
import { OutOfReachError } from "@sojourn/bdd";
import { abandon, type Effort, type Resumable, tuning } from "../../core/index.js";
import {
  type AbsorptionProblem,
  type AbsorptionSolution,
  canRestart,
  eliminateAbsorption,
  findRegenerationState,
  type LinearOptions,
  proveAbsorption,
  regenerate,
  solveByRestarts,
  worstWanted,
} from "../../linear/index.js";
import { iterateOrEliminate } from "./elimination-trial.js";
import { adaptiveStrategy, autoStationary } from "./stationary.js";

export function autoAbsorption(problem: AbsorptionProblem, options: LinearOptions): AbsorptionSolution {
  return iterateOrEliminate(
    problem.chain,
    options.stop === "iterates" ? proveAbsorption(problem, adaptiveStrategy, options) : orByRestarts(problem, options),
    (budget) => eliminateAbsorption(problem, budget, options),
    options.monitor,
  );
}

function* orByRestarts(problem: AbsorptionProblem, options: LinearOptions): Resumable<AbsorptionSolution> {
  const proving = orByRegeneration(problem, options);
  if (!canRestart(problem)) return yield* proving;
  const { afterSweeps, lead } = tuning.linear.restarts;
  const least = afterSweeps * problem.chain.cost;
  let reason = "the iteration is too slow";
  try {
    const proved = yield* until(proving, ({ spent, remaining }) => spent > least && remaining > lead * spent);
    if (proved) return proved;
  } catch (error) {
    if (!(error instanceof OutOfReachError)) throw error;
    reason = `the iteration refused (${error.refusal.reason})`;
  } finally {
    abandon(proving);
  }
  options.monitor?.explain({ event: "chose", subject: "restarts", reason });
  return solveByRestarts(problem, autoStationary, options);
}

function* orByRegeneration(problem: AbsorptionProblem, options: LinearOptions): Resumable<AbsorptionSolution> {
  const proving = proveAbsorption(problem, adaptiveStrategy, options);
  let early: AbsorptionSolution | undefined;
  let found: ReturnType<typeof findRegenerationState>;
  try {
    early = yield* until(proving, ({ spent }) => spent > tuning.linear.regeneration.afterSweeps * problem.chain.cost);
    // Acceleration can end early on a stiff chain too, at the rounding of its residual, and so short of epsilon.
    if (early && worstWanted(problem, early.values, early.errors, options).excess <= 1) return early;
    found = findRegenerationState(problem);
    if (!(found.cycles > tuning.linear.regeneration.fewestCycles)) return early ?? (yield* proving);
  } finally {
    abandon(proving);
  }
  options.monitor?.explain({
    event: "chose",
    subject: "regeneration",
    reason: "the chain returns to one state many times before it is absorbed",
    figures: { returns: found.cycles },
  });
  try {
    return yield* regenerate(problem, found.state, adaptiveStrategy, options);
  } catch (error) {
    if (early && error instanceof OutOfReachError) return early;
    throw error;
  }
}

/** Goes on with a solve until it ends, or else pauses it when its work in all and the work ahead are `enough`. */
function* until<Result>(solving: Resumable<Result>, enough: (total: Effort) => boolean): Resumable<Result | undefined> {
  for (let spent = 0; ; ) {
    const next = solving.next();
    if (next.done) return next.value;
    yield next.value;
    spent += next.value.spent;
    if (enough({ ...next.value, spent })) return undefined;
  }
}
