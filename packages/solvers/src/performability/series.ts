// What the proved bounds share: they sum non-negative terms, and know how much they have left out.
import { type Accuracy, tolerance } from "../core/index.js";
import type { ValuesByStart } from "./problem.js";

/** Values are first taken to be at least this. A series gains such a factor in a few more terms. */
const PRESUMED_VALUE = 1e-4;
/** Poisson weights and kernels reach no further. */
export const LEAST_OMISSION = 1e-290;

/** How much probability to leave out at the first attempt. */
export function firstOmission({ epsilon, absolute }: Accuracy): number {
  return Math.max(LEAST_OMISSION, (absolute ? epsilon : epsilon * PRESUMED_VALUE) / 2);
}

/** How much to leave out at the next attempt, if leaving out `omitted` was too much for some value. */
export function nextOmission(
  { values, errors }: ValuesByStart,
  omitted: number,
  accuracy: Accuracy,
): number | undefined {
  let next = Infinity;
  for (const [start, value] of values.entries()) {
    const allowed = tolerance(accuracy, value);
    // The values are lower bounds, so this is enough unless one is still 0.
    if (errors[start] > allowed) next = Math.min(next, value > 0 ? allowed / 2 : omitted ** 2);
  }
  next = Math.max(next, LEAST_OMISSION);
  return next < omitted ? next : undefined;
}
