// How rewards are compared, and how much work is too much.
import { OutOfReachError } from "@sojourn/bdd";

/** Rewards this close, in relative terms, differ only by rounding: 3 * 0.1 is meant to be 0.3. */
export const SAME_REWARD = 1e-12;

/** Whether `earned + impulses <= bound`, where an atom that rounding has moved just past the bound still counts. */
export function fits(earned: number, impulses: number, bound: number): boolean {
  return earned + impulses - bound <= SAME_REWARD * (Math.abs(earned) + Math.abs(impulses));
}

/** A bound that everything below this one fits, and this one does not. */
export const justBelow = (bound: number): number => bound * (1 - 4 * SAME_REWARD);

export function least(values: ArrayLike<number>): number {
  let result = Infinity;
  for (let at = 0; at < values.length; at++) result = Math.min(result, values[at]);
  return result;
}

export function greatest(values: ArrayLike<number>): number {
  let result = -Infinity;
  for (let at = 0; at < values.length; at++) result = Math.max(result, values[at]);
  return result;
}

// Work is counted in multiplications of the stencil kernel, of which a core does a few thousand million a second.

/** What a call of a kernel costs besides its arithmetic. */
export const CALL_COST = 1000;
/** About an hour. */
export const MOST_WORK = 1e13;
/** Some seconds. A method that refines stops when it has spent this beyond its first answer, and reports its error. */
export const PATIENCE = 4e10;

/** Beyond this mean, even the Poisson weights of a series take long to list. */
export const MOST_JUMPS = 1e10;

export function requireAffordable(work: number, subject: string, advice: string): void {
  if (work <= MOST_WORK) return;
  throw new OutOfReachError(`${subject} needs ${work.toPrecision(2)} multiplications, which takes hours. ${advice}`);
}
