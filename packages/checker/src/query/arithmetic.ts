// The operators of the language, on values that have errors.
import { type Diagram, type Manager, TripleTable, ZERO } from "@sojourn/bdd";
import { type BinaryOperator, binaryOperators, type UnaryOperator, unaryOperators } from "@sojourn/models";
import type { Quantity, Reading } from "./quantity.js";

export type Operator = UnaryOperator | BinaryOperator;

/** As an error: the operands' errors leave a discrete result open, or leave open whether there is a result. */
const OPEN = Number.NaN;

export const isUnary = (operator: Operator): operator is UnaryOperator => Object.hasOwn(unaryOperators, operator);

const distance = (a: number, b: number): number => (a === b ? 0 : Number.isNaN(a - b) ? Infinity : Math.abs(a - b));
const spans = ({ value, error }: Reading, point: number): boolean => error > 0 && Math.abs(value - point) <= error;

export function unary(operator: UnaryOperator, a: Reading): Reading {
  const compute = unaryOperators[operator];
  const value = compute(a.value);
  if (operator === "negate") return { value, error: a.error };
  return { value, error: compute(a.value - a.error) === compute(a.value + a.error) ? 0 : OPEN };
}

export function binary(operator: BinaryOperator, a: Reading, b: Reading): Reading {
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

export interface Outcome extends Quantity {
  /** The states in which the errors leave the result open. */
  readonly open: Diagram;
  readonly undefinedIn: Diagram;
}

/**
 * Applies an operator in the wanted states; a unary one ignores `b`. A solver's vector makes a diagram without any
 * sharing, so value and error are found in one walk rather than by a dozen operations on diagrams.
 */
export function applyOperator(
  manager: Manager,
  operator: Operator,
  a: Quantity,
  b: Quantity,
  wanted: Diagram,
): Outcome {
  const compute = isUnary(operator) ? unary.bind(null, operator) : binary.bind(null, operator);
  const [prefixes, known] = [new TripleTable(), new TripleTable()];
  // By result, of which the first is that of an unwanted state.
  const [values, errors] = [[ZERO], [ZERO]];
  let prefixCount = 0;
  let isFaulty = false;

  function walk(set: Diagram, av: Diagram, ae: Diagram, bv: Diagram, be: Diagram): number {
    if (set === ZERO) return 0;
    const prefix = prefixes.get(set, bv, be) ?? prefixes.set(set, bv, be, prefixCount++);
    const found = known.get(prefix, av, ae);
    if (found !== undefined) return found;
    const level = Math.min(
      manager.level(set),
      manager.level(av),
      manager.level(ae),
      manager.level(bv),
      manager.level(be),
    );
    if (level === manager.level(ZERO)) {
      const read = (value: Diagram, error: Diagram) => ({ value: manager.value(value), error: manager.value(error) });
      const { value, error } = compute(read(av, ae), read(bv, be));
      isFaulty ||= Number.isNaN(value) || Number.isNaN(error);
      values.push(manager.constant(value));
      errors.push(manager.constant(error));
    } else {
      const [low, high] = [0, 1].map((bit) => {
        const part = (d: Diagram): Diagram => manager.cofactor(d, level, bit);
        return walk(part(set), part(av), part(ae), part(bv), part(be));
      });
      values.push(manager.node(level, values[low], values[high]));
      errors.push(manager.node(level, errors[low], errors[high]));
    }
    return known.set(prefix, av, ae, values.length - 1);
  }

  const result = walk(wanted, a.value, a.error, b.value, b.error);
  const [value, error] = [values[result], errors[result]];
  const faults = (d: Diagram): Diagram => (isFaulty ? manager.where(d, Number.isNaN) : ZERO);
  return { value, error, open: faults(error), undefinedIn: faults(value) };
}
