// How much work is too much.
import { OutOfReachError, type Refusal } from "@sojourn/bdd";
import { tuning } from "../core/index.js";
import { PoissonSeries } from "../transient/index.js";

/** Beyond this mean, even the Poisson weights of a series take long to list. */
const MOST_JUMPS = 1e10;

/** The last term of a Poisson series. That of a series which could never be summed is only rough. */
export function truncationPoint(mean: number, tail: number): number {
  return mean < MOST_JUMPS ? new PoissonSeries([mean], tail).last : mean;
}

export function requireAffordable(work: number, subject: string, refusal: Omit<Refusal, "reason">): void {
  if (work <= tuning.work.limit) return;
  const message = `${subject} needs ${work.toPrecision(2)} multiplications, which takes hours.`;
  throw new OutOfReachError(message, { reason: "work", ...refusal });
}

/** A method that has spent this much on improving its first answer stops, and reports the error that it has. */
export function refinementBudget(firstWork: number): number {
  const { refinementWork, refinementGrowth } = tuning.performability;
  return Math.max(refinementWork, Math.min(refinementGrowth * firstWork, tuning.work.limit));
}
