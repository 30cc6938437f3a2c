// The operators of the language, on numbers that have errors.
import { type BinaryOperator, binaryOperators, type UnaryOperator, unaryOperators } from "@sojourn/models";

/** A number and its absolute error. A Boolean is 0 or 1 and has no error. */
export interface Reading {
  readonly value: number;
  readonly error: number;
}

export type Operator = UnaryOperator | BinaryOperator;

export const isUnary = (operator: Operator): operator is UnaryOperator => Object.hasOwn(unaryOperators, operator);

/** As an error: the operands' errors leave a discrete result open, or leave open whether there is a result. */
const OPEN = Number.NaN;

/** A unary operator ignores `b`. The error is NaN if the result is open, and else the value is if it is undefined. */
export function calculate(operator: Operator, a: Reading, b: Reading): Reading {
  return isUnary(operator) ? unary(operator, a) : binary(operator, a, b);
}

/** A solver gives a finite value beyond the range of doubles as infinite, with an infinite error. Its sign is sure. */
export const isOverflow = ({ value, error }: Reading): boolean => error === Infinity && Math.abs(value) === Infinity;

/** The least magnitude of an overflow. */
export const OVERFLOW = 1e308;

export function intervalOf(reading: Reading): [low: number, high: number] {
  const { value, error } = reading;
  if (isOverflow(reading)) return value > 0 ? [OVERFLOW, value] : [value, -OVERFLOW];
  return [value - error, value + error];
}

const distance = (a: number, b: number): number => (a === b ? 0 : Number.isNaN(a - b) ? Infinity : Math.abs(a - b));

function spans(reading: Reading, point: number): boolean {
  const [low, high] = intervalOf(reading);
  return reading.error > 0 && low <= point && point <= high;
}

function unary(operator: UnaryOperator, a: Reading): Reading {
  const compute = unaryOperators[operator];
  const value = compute(a.value);
  if (operator === "negate") return { value, error: a.error };
  const [low, high] = intervalOf(a);
  return { value, error: compute(low) === compute(high) ? 0 : OPEN };
}

function binary(operator: BinaryOperator, a: Reading, b: Reading): Reading {
  const compute = binaryOperators[operator];
  const value = compute(a.value, b.value);
  if (a.error + b.error === 0) return { value, error: 0 };
  if (Number.isNaN(value)) return { value, error: OPEN };
  const [lefts, rights] = [intervalOf(a), intervalOf(b)];
  if (operator === "equal" || operator === "notEqual") {
    return { value, error: lefts[0] <= rights[1] && rights[0] <= lefts[1] ? OPEN : 0 };
  }
  // Apart from a pole or a turning point, each operator is monotone in each operand, so its extremes are at corners.
  const turns = operator === "power" && spans(a, 0) ? [0] : [];
  const corners = [...lefts, ...turns].flatMap((left) => rights.map((right) => compute(left, right)));
  const spread = Math.max(...corners.map((corner) => distance(corner, value)));
  if (operator === "less" || operator === "lessOrEqual") return { value, error: spread > 0 ? OPEN : 0 };
  const hasPole = (operator === "divide" && spans(b, 0)) || (operator === "log" && spans(b, 1));
  if (Number.isFinite(value)) {
    const mayUnderflow = ["times", "divide", "power"].includes(operator) && !isExactZero(a) && !isExactZero(b);
    const rounding = Math.max(Number.EPSILON * Math.abs(value), mayUnderflow ? Number.MIN_VALUE : 0);
    return { value, error: hasPole ? Infinity : spread + rounding };
  }
  // An infinite result is true only by an operand that is exactly 0 or infinite. Else it overflows, or nothing is known.
  if (spread === 0 && [a, b].some((one) => one.error === 0 && [0, Infinity].includes(Math.abs(one.value)))) {
    return { value, error: 0 };
  }
  if (hasPole) return { value: 0, error: Infinity };
  const overflows = corners.every((corner) => corner * Math.sign(value) >= OVERFLOW);
  return { value: overflows ? value : Math.sign(value) * OVERFLOW, error: Infinity };
}

const isExactZero = ({ value, error }: Reading): boolean => value === 0 && error === 0;

export const exactly = (value: number | boolean): Reading => ({ value: Number(value), error: 0 });
