// How rewards are compared.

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
