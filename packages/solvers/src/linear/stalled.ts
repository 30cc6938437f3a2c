import { OutOfReachError } from "@sojourn/bdd";
import { type Approximation, hasSureDigits } from "../core/index.js";
import type { Run } from "./run.js";

/** Says what a run that gave up had reached, and what to try. */
export function stalled(run: Run, reached?: Approximation): OutOfReachError {
  const { course, advice } = run.pilot;
  const error =
    reached && hasSureDigits(reached) ? `an error of about ${reached.error.size.toPrecision(1)}` : "no sure digit";
  const state =
    reached && Number.isFinite(reached.value) ? ` It had reached ${reached.value.toPrecision(6)}, with ${error}.` : "";
  return new OutOfReachError(`The method ${course.name} did not converge in ${run.sweeps} sweeps.${state} ${advice}`);
}
