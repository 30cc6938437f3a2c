// The three ways to iterate on an absorption problem, each for chains that take more steps than the one before can follow.
import { OutOfReachError } from "@sojourn/bdd";
import { abandon, type Effort, finish, type Resumable, tuning } from "../../core/index.js";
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
  const solving =
    options.stop === "iterates" ? proveAbsorption(problem, adaptiveStrategy, options) : orByRestarts(problem, options);
  const eliminate = (budget: number) => eliminateAbsorption(problem, budget, options);
  return finish(iterateOrEliminate(problem.chain, solving, eliminate, options.monitor));
}

function* orByRestarts(problem: AbsorptionProblem, options: LinearOptions): Resumable<AbsorptionSolution> {
  const proving = orByRegeneration(problem, options);
  if (!canRestart(problem, options)) return yield* proving;
  const { afterSweeps, lead } = tuning.linear.restarts;
  const least = afterSweeps * problem.chain.cost;
  let earlier: AbsorptionSolution | undefined;
  let reason: string;
  try {
    earlier = yield* until(proving, ({ spent, remaining }) => spent > least && remaining > lead * spent);
    if (earlier && excessOf(problem, earlier, options) <= 1) return earlier;
    reason = earlier ? "rounding keeps the bound above epsilon" : "the iteration is too slow";
  } catch (error) {
    if (!(error instanceof OutOfReachError)) throw error;
    reason = `the iteration refused (${error.refusal.reason})`;
  } finally {
    abandon(proving);
  }
  options.monitor?.explain({ event: "chose", subject: "restarts", reason });
  try {
    return better(problem, earlier, solveByRestarts(problem, autoStationary, options), options);
  } catch (error) {
    if (earlier && error instanceof OutOfReachError) return earlier;
    throw error;
  }
}

function* orByRegeneration(problem: AbsorptionProblem, options: LinearOptions): Resumable<AbsorptionSolution> {
  const proving = proveAbsorption(problem, adaptiveStrategy, options);
  const { afterSweeps, fewestCycles } = tuning.linear.regeneration;
  let earlier: AbsorptionSolution | undefined;
  let found: ReturnType<typeof findRegenerationState>;
  try {
    earlier = yield* until(proving, ({ spent }) => spent > afterSweeps * problem.chain.cost);
    // Acceleration can end early on a stiff chain too, at the rounding of its residual, and so short of epsilon.
    if (earlier && excessOf(problem, earlier, options) <= 1) return earlier;
    found = findRegenerationState(problem);
    // The search undercounts the returns, so they only decide whether the plain iteration may go on first.
    if (!(found.cycles > fewestCycles)) earlier ??= yield* proving;
    if (earlier && excessOf(problem, earlier, options) <= 1) return earlier;
  } catch (error) {
    if (!(error instanceof OutOfReachError)) throw error;
    found = findRegenerationState(problem);
    if (!(found.cycles > fewestCycles) && error.refusal.reason !== "accuracy") throw error;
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
    return better(problem, earlier, yield* regenerate(problem, found.state, adaptiveStrategy, options), options);
  } catch (error) {
    if (earlier && error instanceof OutOfReachError) return earlier;
    throw error;
  }
}

function excessOf(problem: AbsorptionProblem, { values, errors }: AbsorptionSolution, options: LinearOptions): number {
  return worstWanted(problem, values, errors, options).excess;
}

/** A bound with some sure digits is not given up for an estimate. */
function better(
  problem: AbsorptionProblem,
  earlier: AbsorptionSolution | undefined,
  later: AbsorptionSolution,
  options: LinearOptions,
): AbsorptionSolution {
  if (!earlier) return later;
  const isBetter = later.kind === "bound" && excessOf(problem, later, options) < excessOf(problem, earlier, options);
  return isBetter ? later : earlier;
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
