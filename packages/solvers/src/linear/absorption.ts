import { OutOfReachError } from "@sojourn/bdd";
import { proveAbsorption } from "./absorption-bound.js";
import { type MakePilot, solveTask } from "./methods.js";
import type { AbsorptionProblem, AbsorptionSolution, Equations, LinearOptions } from "./problem.js";
import { findRegenerationState, regenerate } from "./regeneration.js";
import { canRestart, solveByRestarts } from "./restart.js";
import { abandon, type Solving } from "./run.js";

/** Sweeps after which `auto` asks whether it is slow because the chain hardly ever leaks. */
const SWEEPS_BEFORE_REGENERATION = 100;
/** A proof is given up for an estimate once it has had this many sweeps, and is not a fifth of the way. */
const SWEEPS_BEFORE_RESTARTS = 5000;

/** What is gained from each state until the chain is left. */
export function solveAbsorption(problem: AbsorptionProblem, options: LinearOptions): AbsorptionSolution {
  const equations: Equations = { chain: problem.chain, side: "right", b: problem.gain };
  const automatic = (options.method ?? "auto") === "auto" && options.stop !== "iterates";
  return solveTask(
    {
      equations,
      fromElimination({ values, relativeError, entries }) {
        // A value that has underflowed is not exactly 0.
        const errors = values.map((value) => Math.max(relativeError * value, Number.MIN_VALUE));
        return { values, errors, kind: "bound", method: "gth", stats: { entries }, warnings: [] };
      },
      iterate: (makePilot) => (automatic ? provedOrEstimated : proveAbsorption)(problem, equations, makePilot, options),
    },
    options,
  );
}

function* provedOrEstimated(
  problem: AbsorptionProblem,
  equations: Equations,
  makePilot: MakePilot,
  options: LinearOptions,
): Solving<AbsorptionSolution> {
  const proof = directlyOrByCycles(problem, equations, makePilot, options);
  if (!canRestart(problem)) return yield* proof;
  const patience = SWEEPS_BEFORE_RESTARTS * problem.chain.cost;
  try {
    const proved = yield* until(proof, (spent, remaining) => spent > patience && remaining > 4 * spent);
    if (proved) return proved;
  } catch (error) {
    if (!(error instanceof OutOfReachError)) throw error;
  } finally {
    abandon(proof);
  }
  return solveByRestarts(problem, options);
}

function* directlyOrByCycles(
  problem: AbsorptionProblem,
  equations: Equations,
  makePilot: MakePilot,
  options: LinearOptions,
): Solving<AbsorptionSolution> {
  const direct = proveAbsorption(problem, equations, makePilot, options);
  let home: number | undefined;
  let quick: AbsorptionSolution | undefined;
  try {
    quick = yield* until(direct, (spent) => spent > SWEEPS_BEFORE_REGENERATION * problem.chain.cost);
    // Acceleration can be quick even so, and then end at the rounding of its residual, short of epsilon.
    if (quick?.warnings.length === 0) return quick;
    home = findRegenerationState(problem);
    if (home === undefined) return quick ?? (yield* direct);
  } finally {
    abandon(direct);
  }
  try {
    return yield* regenerate(problem, home, makePilot, options);
  } catch (error) {
    if (quick && error instanceof OutOfReachError) return quick;
    throw error;
  }
}

/** Goes on with a solve until it ends, or else pauses it when the work so far and the work ahead are `enough`. */
function* until<Result>(
  solving: Solving<Result>,
  enough: (spent: number, remaining: number) => boolean,
): Solving<Result | undefined> {
  for (let spent = 0; ; ) {
    const next = solving.next();
    if (next.done) return next.value;
    yield next.value;
    spent += next.value.spent;
    if (enough(spent, next.value.remaining)) return undefined;
  }
}
