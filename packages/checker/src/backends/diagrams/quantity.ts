// Functions of the state that carry their error.
import { type Diagram, type Manager, ONE, sourceLevel, sourceLevels, TripleTable, ZERO } from "@sojourn/bdd";
import { InputError, type StateSpace } from "@sojourn/models";
import { UNDERFLOW } from "@sojourn/solvers";
import type { Deferred, Reading } from "../../core/index.js";

/** A value and its absolute error, by state. A Boolean is 0 or 1 and has no error. */
export interface Quantity {
  readonly value: Diagram;
  readonly error: Diagram;
}

export const constant = (manager: Manager, { value, error }: Reading): Quantity => ({
  value: manager.constant(value),
  error: manager.constant(error),
});

export const exact = (value: Diagram): Quantity => ({ value, error: ZERO });

/** Nothing is left to solve. */
export function settled(value: Diagram): Deferred<Quantity> {
  return () => exact(value);
}

export function restrict(manager: Manager, { value, error }: Quantity, states: Diagram): Quantity {
  return { value: manager.times(states, value), error: manager.times(states, error) };
}

export function add(manager: Manager, parts: readonly Quantity[]): Quantity {
  const plus = (a: Quantity, b: Quantity): Quantity => ({
    value: manager.plus(a.value, b.value),
    error: manager.plus(a.error, b.error),
  });
  return parts.reduce(plus, exact(ZERO));
}

/** The least and the greatest value of a function within a set, NaN aside. */
export function rangeIn(manager: Manager, values: Diagram, states: Diagram): { min: number; max: number } {
  const range = { min: Infinity, max: -Infinity };
  const seen = new TripleTable();
  const visit = (part: Diagram, set: Diagram): void => {
    if (set === ZERO) return;
    if (manager.isTerminal(part)) {
      const value = manager.value(part);
      if (value < range.min) range.min = value;
      if (value > range.max) range.max = value;
    } else if (seen.get(part, set, 0) === undefined) {
      seen.set(part, set, 0, 0);
      const level = Math.min(manager.level(part), manager.level(set));
      for (let bit = 0; bit < 2; bit++) visit(manager.cofactor(part, level, bit), manager.cofactor(set, level, bit));
    }
  };
  visit(values, states);
  return range;
}

/** The least or the greatest value in a set that is not empty. */
export function extreme(manager: Manager, end: "min" | "max", quantity: Quantity, states: Diagram): Reading {
  const values = rangeIn(manager, quantity.value, states);
  const value = values[end];
  if (quantity.error === ZERO) return { value, error: 0 };
  // A state that is not the extreme one adds only the part of its error that reaches past the extreme.
  const reach = (own: number, error: number): number =>
    own === value ? error : Math.abs(own) === Infinity ? 0 : Math.max(0, error - Math.abs(own - value));
  const errors = values.min === values.max ? quantity.error : manager.apply(reach, quantity.value, quantity.error);
  return { value, error: rangeIn(manager, errors, states).max };
}

export const greatest = (manager: Manager, values: Diagram): number => rangeIn(manager, values, ONE).max;

/** The mean under a distribution. The sum is a tree with a level for each bit, which limits its rounding. */
export function meanUnder({ manager, bits }: StateSpace, distribution: Diagram, { value, error }: Quantity): Reading {
  const states = manager.nonZero(distribution);
  const { min, max } = rangeIn(manager, value, states);
  const mean = (values: Diagram): number =>
    manager.value(manager.sumOver(manager.times(distribution, values), sourceLevels(bits)));
  if (min === max) return { value: min, error: rangeIn(manager, error, states).max };
  const magnitude = mean(manager.map(value, Math.abs));
  const rounding = magnitude < Infinity ? Math.max((bits + 2) * Number.EPSILON * magnitude, Number.MIN_VALUE) : 0;
  if (min === -Infinity && max === Infinity)
    throw new InputError("the mean is undefined: the values run from -Infinity to Infinity");
  return { value: mean(value), error: mean(error) + rounding };
}

/** The quantity that is a function of another's reading, in some states. */
export function mapIn(
  manager: Manager,
  { value, error }: Quantity,
  states: Diagram,
  transform: (reading: Reading) => Reading,
): Quantity {
  const part = (name: keyof Reading): Diagram =>
    manager.apply((value, error) => transform({ value, error })[name], value, error);
  return restrict(manager, { value: part("value"), error: part("error") }, states);
}

/** The states of a set whose reading passes a test. */
export function statesWhere(
  manager: Manager,
  { value, error }: Quantity,
  states: Diagram,
  test: (reading: Reading) => boolean,
): Diagram {
  return manager.and(
    states,
    manager.apply((value, error) => Number(test({ value, error })), value, error),
  );
}

/**
 * Adds the error that a result inherits from its input, where the result is a subprobability-weighted mean of the
 * non-negative input. Such a mean keeps a relative error as well as an absolute one, so the input's error is split
 * into a relative part of at most `epsilon` and an absolute rest. `states` are those that the input reaches; there
 * a part of it may also have underflowed on the way.
 */
export function inherit(
  manager: Manager,
  result: Quantity,
  input: Quantity,
  epsilon: number,
  states: Diagram,
): Quantity {
  if (input.error === ZERO) return result;
  const ratios = manager.apply((error, value) => (value > 0 ? error / value : 0), input.error, input.value);
  const relative = Math.min(greatest(manager, ratios), epsilon);
  const excess = manager.apply((error, value) => Math.max(0, error - relative * value), input.error, input.value);
  const [rest, whole] = [greatest(manager, excess), greatest(manager, input.error)];
  const total = (value: number, error: number): number =>
    error === Infinity ? error : error + Math.min(relative * (value + error) + rest, whole) + UNDERFLOW / 2;
  return { value: result.value, error: manager.times(states, manager.apply(total, result.value, result.error)) };
}

/** A probability that rounding has pushed above 1 is brought back. */
export const capped = (manager: Manager, { value, error }: Quantity): Quantity => ({
  value: manager.min(value, ONE),
  error,
});

/** Whether a set has exactly one state: its diagram is then one path that tests every bit. */
export function isSingle({ manager, bits }: StateSpace, states: Diagram): boolean {
  let rest = states;
  for (let bit = 0; bit < bits; bit++) {
    const [low, high] = [0, 1].map((value) => manager.cofactor(rest, sourceLevel(bit), value));
    if (low !== ZERO && high !== ZERO) return false;
    rest = low === ZERO ? high : low;
  }
  return rest !== ZERO;
}
