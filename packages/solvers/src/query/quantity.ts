// Functions of the state that carry their error, and arithmetic on them.
import { type Diagram, type Manager, ONE, OutOfReachError, ZERO } from "@sojourn/bdd";
import { type BinaryOperator, binaryOperators, type UnaryOperator, unaryOperators } from "@sojourn/models";

/** A value and its absolute error, by state. A Boolean is 0 or 1 and has no error. */
export interface Quantity {
  readonly value: Diagram;
  readonly error: Diagram;
}

/** Errors this small come from numbers that a double cannot hold. */
export const UNDERFLOW = 1e-280;

/** A result whose numerical work is put off, so that it can be done together with that of other properties. */
export type Deferred<Result = Quantity> = () => Result;

export function once<Result>(compute: () => Result): Deferred<Result> {
  let known: { readonly result: Result } | undefined;
  return () => {
    known ??= { result: compute() };
    return known.result;
  };
}

export function failing(error: unknown): Deferred<never> {
  return () => {
    throw error;
  };
}

export const exact = (value: Diagram): Quantity => ({ value, error: ZERO });

/** Nothing is left to solve. */
export function settled(value: Diagram): Deferred {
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

/** The distinct values of a function within a set, ascending. */
export function valuesIn(manager: Manager, values: Diagram, states: Diagram): number[] {
  const masked = manager.ite(states, values, manager.constant(Number.NaN));
  return manager.values(masked).filter((value) => !Number.isNaN(value));
}

export const greatest = (manager: Manager, values: Diagram): number => manager.values(values).at(-1) ?? 0;

/**
 * Adds the error that a result inherits from its input, where the result is a subprobability-weighted mean of the
 * non-negative input. Such a mean keeps a relative error as well as an absolute one, so the input's error is split
 * into a relative part of at most `epsilon` and an absolute rest.
 */
export function inherit(manager: Manager, result: Quantity, input: Quantity, epsilon: number): Quantity {
  if (input.error === ZERO) return result;
  const ratios = manager.apply((error, value) => (value > 0 ? error / value : 0), input.error, input.value);
  const relative = Math.min(greatest(manager, ratios), epsilon);
  const excess = manager.apply((error, value) => Math.max(0, error - relative * value), input.error, input.value);
  const [rest, whole] = [greatest(manager, excess), greatest(manager, input.error)];
  const total = (value: number, error: number): number =>
    value + error === 0 ? 0 : error + Math.min(relative * (value + error) + rest, whole);
  return { value: result.value, error: manager.apply(total, result.value, result.error) };
}

/** A comparison or a rounding whose outcome lies within the error. A smaller epsilon may settle it. */
export class Undecided extends OutOfReachError {}

/** The result of an operator, and the states in which the operands' errors leave a discrete result open. */
export interface Outcome extends Quantity {
  readonly open: Diagram;
}

const { minus, plus } = binaryOperators;
const distance = (a: number, b: number): number => (a === b ? 0 : Number.isNaN(a - b) ? Infinity : Math.abs(a - b));

export const lowEnd = (manager: Manager, { value, error }: Quantity): Diagram => manager.apply(minus, value, error);
export const highEnd = (manager: Manager, { value, error }: Quantity): Diagram => manager.apply(plus, value, error);

function ends(manager: Manager, quantity: Quantity): Diagram[] {
  return quantity.error === ZERO ? [quantity.value] : [lowEnd(manager, quantity), highEnd(manager, quantity)];
}

export function applyUnary(manager: Manager, operator: UnaryOperator, operand: Quantity): Outcome {
  const compute = unaryOperators[operator];
  const value = manager.map(operand.value, compute);
  if (operator === "negate" || operand.error === ZERO) return { value, error: operand.error, open: ZERO };
  const [low, high] = ends(manager, operand).map((end) => manager.map(end, compute));
  return { value, error: ZERO, open: manager.nonZero(manager.apply(distance, low, high)) };
}

export function applyBinary(manager: Manager, operator: BinaryOperator, a: Quantity, b: Quantity): Outcome {
  const compute = binaryOperators[operator];
  const value = manager.apply(compute, a.value, b.value);
  const errors = manager.plus(a.error, b.error);
  if (errors === ZERO) return { value, error: ZERO, open: ZERO };
  const inexact = manager.nonZero(errors);
  if (operator === "equal" || operator === "notEqual") {
    const close = manager.apply(binaryOperators.lessOrEqual, manager.apply(distance, a.value, b.value), errors);
    return { value, error: ZERO, open: manager.and(inexact, close) };
  }
  // Apart from a pole or turning point at 0, each operator is monotone in each operand, so its extremes are at corners.
  let spread = ZERO;
  for (const left of [...ends(manager, a), ...(operator === "power" ? [nearestToZero(manager, a)] : [])]) {
    for (const right of ends(manager, b)) {
      spread = manager.max(spread, manager.apply(distance, manager.apply(compute, left, right), value));
    }
  }
  if (operator === "less" || operator === "lessOrEqual") return { value, error: ZERO, open: manager.nonZero(spread) };
  const pole = operator === "divide" ? spans(manager, b, 0) : operator === "log" ? spans(manager, b, 1) : ZERO;
  const rounding = manager.times(inexact, manager.map(value, roundingError));
  return { value, error: manager.ite(pole, manager.constant(Infinity), manager.plus(spread, rounding)), open: ZERO };
}

const roundingError = (value: number): number => (Number.isFinite(value) ? Number.EPSILON * Math.abs(value) : 0);

function nearestToZero(manager: Manager, quantity: Quantity): Diagram {
  return manager.without(quantity.value, spans(manager, quantity, 0));
}

/** The states in which an inexact quantity may equal `point`. */
function spans(manager: Manager, { value, error }: Quantity, point: number): Diagram {
  return manager.apply((centre, radius) => Number(radius > 0 && Math.abs(centre - point) <= radius), value, error);
}

/** A probability that rounding has pushed above 1 is brought back. */
export const capped = (manager: Manager, { value, error }: Quantity): Quantity => ({
  value: manager.min(value, ONE),
  error,
});
