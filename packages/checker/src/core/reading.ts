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

const distance = (a: number, b: number): number => (a === b ? 0 : Number.isNaN(a - b) ? Infinity : Math.abs(a - b));
const spans = ({ value, error }: Reading, point: number): boolean => error > 0 && Math.abs(value - point) <= error;

function unary(operator: UnaryOperator, a: Reading): Reading {
  const compute = unaryOperators[operator];
  const value = compute(a.value);
  if (operator === "negate") return { value, error: a.error };
  return { value, error: compute(a.value - a.error) === compute(a.value + a.error) ? 0 : OPEN };
}

function binary(operator: BinaryOperator, a: Reading, b: Reading): Reading {
  const compute = binaryOperators[operator];
  const value = compute(a.value, b.value);
  if (a.error + b.error === 0) return { value, error: 0 };
  if (Number.isNaN(value)) return { value, error: OPEN };
  if (operator === "equal" || operator === "notEqual") {
    return { value, error: distance(a.value, b.value) <= a.error + b.error ? OPEN : 0 };
  }
  // Apart from a pole or a turning point, each operator is monotone in each operand, so its extremes are at corners.
  const reach = (left: number): number =>
    Math.max(distance(compute(left, b.value - b.error), value), distance(compute(left, b.value + b.error), value));
  const turn = operator === "power" && spans(a, 0) ? reach(0) : 0;
  const spread = Math.max(reach(a.value - a.error), reach(a.value + a.error), turn);
  if (operator === "less" || operator === "lessOrEqual") return { value, error: spread > 0 ? OPEN : 0 };
  if ((operator === "divide" && spans(b, 0)) || (operator === "log" && spans(b, 1))) return { value, error: Infinity };
  return { value, error: spread + (Number.isFinite(value) ? Number.EPSILON * Math.abs(value) : 0) };
}
