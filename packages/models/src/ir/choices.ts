// How the commands of a `dtmc` make one step.
//
// A state's choices are its enabled commands without an action, and for each action the combinations of one enabled
// command from each party. All are equally likely. Give a transition the product of its branches' probabilities as its
// weight, just as rates are combined. Each choice then weighs 1, so a step's probability is weight / choicesIn(total).
import { UNDEFINED } from "./faults.js";
import type { Command, Expression } from "./model.js";

/** By how much the probabilities of a command may miss 1. Three times 0.333333 is a mistake, not rounding. */
export const SUM_TOLERANCE = 1e-11;

/** What adding up weights in double precision can leave of a whole number, relative to it. */
const SUM_ROUNDING = 8 * Number.EPSILON;

/** What must sum to 1 wherever the command's guard holds. */
export const probabilitiesOf = ({ probabilities, updates }: Command): readonly Expression[] =>
  probabilities ?? updates.map(({ rate }) => rate);

export const sumsToOne = (sum: number): boolean => Math.abs(sum - 1) <= SUM_TOLERANCE;

/** The fault of an enabled command whose probabilities have this sum, which is not 1. */
export const faultOfSum = (sum: number): string =>
  Number.isNaN(sum)
    ? `a probability of this command ${UNDEFINED}`
    : `the probabilities of this command sum to ${Number(sum.toPrecision(14))}, not to 1`;

/**
 * The number of a state's choices, from the total weight of its transitions. If that is not whole, as when a
 * transition was dropped, the others share what is missing.
 */
export function choicesIn(totalWeight: number): number {
  const whole = Math.round(totalWeight);
  return Math.abs(totalWeight - whole) <= SUM_ROUNDING * whole ? whole : totalWeight;
}
