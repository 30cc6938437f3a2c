import { OutOfReachError } from "@sojourn/bdd";
import { type Accuracy, type Approximation, tolerance } from "../accuracy.js";
import type { Run } from "./run.js";

/** A value that misses epsilon is still given if its relative error is below this. */
const SOME_DIGITS = 0.01;

export function unbounded(value: number): Approximation {
  return { value, error: { kind: "unknown", size: Number.POSITIVE_INFINITY } };
}

export function hasSureDigits({ value, error }: Approximation): boolean {
  return error.size <= SOME_DIGITS * Math.abs(value);
}

/** The warning for values that miss epsilon, if any do. */
export function shortfallWarnings(values: readonly Approximation[], accuracy: Accuracy): string[] {
  const short = values.some(({ value, error }) => error.size > tolerance(accuracy, value) + UNDERFLOW);
  return short
    ? [`An error of ${accuracy.epsilon} is out of reach here; the error that is shown is the real one.`]
    : [];
}

/** The absolute error that flushing tiny numbers to 0 may leave. No relative accuracy is promised below it. */
export const UNDERFLOW = 1e-260;

/** Says what a run that gave up had reached, and what to try. */
export function stalled(run: Run, reached?: Approximation): OutOfReachError {
  const { course, advice } = run.pilot;
  const error =
    reached && hasSureDigits(reached) ? `an error of about ${reached.error.size.toPrecision(1)}` : "no sure digit";
  const state =
    reached && Number.isFinite(reached.value) ? ` It had reached ${reached.value.toPrecision(6)}, with ${error}.` : "";
  return new OutOfReachError(`The method ${course.name} did not converge in ${run.sweeps} sweeps.${state} ${advice}`);
}
