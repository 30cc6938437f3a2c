import { OutOfReachError, type RefusalReason } from "@sojourn/bdd";
import { type Approximation, hasSureDigits } from "../core/index.js";
import type { Failure } from "./convergence.js";
import type { IterativeSolver } from "./solver.js";

const FAILURES: Readonly<Record<Failure, readonly [RefusalReason, string]>> = {
  oscillation: ["oscillation", "It oscillates, because the chain is periodic."],
  metastability: ["convergence", "The chain is nearly decomposable, and the iteration stands still at a wrong vector."],
  diverged: ["convergence", "It diverges."],
  stagnated: ["convergence", "Its steps are no larger than their rounding errors."],
  "too slow": ["convergence", "It is too slow on this chain, or oscillates."],
};

/** Says why a solver gave up, and what it had reached. */
export function notConverged(solver: IterativeSolver, failure: Failure, reached?: Approximation): OutOfReachError {
  const [reason, cause] = FAILURES[failure];
  const method = solver.scheme.name;
  const error =
    reached && hasSureDigits(reached) ? `an error of about ${reached.error.size.toPrecision(1)}` : "no sure digit";
  const state =
    reached && Number.isFinite(reached.value) ? ` It had reached ${reached.value.toPrecision(6)}, with ${error}.` : "";
  return new OutOfReachError(`The method ${method} did not converge in ${solver.sweeps} sweeps.${state} ${cause}`, {
    reason,
    method,
    alternatives: solver.strategy.alternatives,
  });
}
