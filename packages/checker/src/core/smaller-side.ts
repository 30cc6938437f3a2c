// A probability p near 1 is found as 1 - q, from its complement q. So it keeps its nines, and the digits after them.
import { type Accuracy, tuning } from "@sojourn/solvers";
import type { Reading } from "./reading.js";

/** The spacing of the doubles just below 1. */
export const SPACING_BELOW_ONE = Number.EPSILON / 2;

/** A complement below this needs only the absolute error that this value may have: 1 - q holds no more. */
export const complementFloor = ({ epsilon }: Accuracy): number => SPACING_BELOW_ONE / epsilon;

/** Whether a probability is near 1, and its error is more than epsilon times its distance from 1. */
export function needsComplement({ value, error }: Reading, { epsilon, absolute }: Accuracy): boolean {
  const allowed = Math.max(epsilon * (1 - value), Number.EPSILON);
  return !absolute && value > tuning.checker.nearOne && error > allowed;
}

export function oneMinus({ value, error }: Reading): Reading {
  return { value: 1 - value, error: error === 0 ? 0 : error + SPACING_BELOW_ONE / 2 };
}
