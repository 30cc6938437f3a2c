// What the proved methods share: they sum non-negative terms, and know how much probability they have left out.
import { type Accuracy, type Round, tolerance, tuning } from "../core/index.js";
import type { ValuesByStart } from "./problem.js";

/** Poisson weights and kernels reach no further. */
export const LEAST_OMISSION = 1e-290;

export function firstOmission({ epsilon, absolute }: Accuracy): number {
  return Math.max(LEAST_OMISSION, (absolute ? epsilon : epsilon * tuning.performability.presumedValue) / 2);
}

/** A round in which `omitted` was left out. It is in excess where a value misses epsilon and that takes over half. */
export function roundOmitting(omitted: number, result: ValuesByStart, accuracy: Accuracy): Round<ValuesByStart> {
  const excess = result.values.reduce((most, value, start) => {
    const allowed = tolerance(accuracy, value);
    return result.errors[start] > allowed ? Math.max(most, (2 * omitted) / allowed) : most;
  }, 0);
  return { result, excess, isUsable: true };
}
