// Constructors of checked terms. They fold what is constant, in the order in which it would be evaluated.
import { type Formula, isExpression } from "./formula.js";
import type { Expression, RewardStructure, ValueType } from "./model.js";
import { type BinaryOperator, binaryOperators, type UnaryOperator, unaryOperators } from "./operators.js";
import type { Place } from "./source.js";

export function literal(type: ValueType, value: number, place: Place): Expression {
  return { kind: "literal", type, value, place };
}

export function unary(operator: UnaryOperator, operand: Expression, type: ValueType, place: Place): Expression;
export function unary(operator: UnaryOperator, operand: Formula, type: ValueType, place: Place): Formula;
export function unary(operator: UnaryOperator, operand: Formula, type: ValueType, place: Place): Formula {
  if (operand.kind === "literal") return literal(type, unaryOperators[operator](operand.value), place);
  if (isExpression(operand)) return { kind: "unary", type, operator, operand, place };
  return { kind: "combination", type, operator, operands: [operand], place };
}

export const not = (operand: Formula, place: Place = operand.place): Formula => unary("not", operand, "bool", place);

export function binary(operator: BinaryOperator, all: readonly Expression[], type: ValueType, place: Place): Expression;
export function binary(operator: BinaryOperator, all: readonly Formula[], type: ValueType, place: Place): Formula;
export function binary(operator: BinaryOperator, all: readonly Formula[], type: ValueType, place: Place): Formula {
  let first = all[0];
  let folded = 1;
  for (let next = all[1]; first.kind === "literal" && next?.kind === "literal"; next = all[++folded]) {
    first = literal(type, binaryOperators[operator](first.value, next.value), place);
  }
  if (folded === all.length) return first;
  const operands = folded === 1 ? all : [first, ...all.slice(folded)];
  if (operands.every(isExpression)) return { kind: "binary", type, operator, operands, place };
  return { kind: "combination", type, operator, operands, place };
}

/** Of any number of conditions. */
export function junction(operator: "and" | "or", all: readonly Expression[], place: Place): Expression {
  const neutral = Number(operator === "and");
  const operands = all.filter((term) => term.kind !== "literal" || term.value !== neutral);
  return operands.length === 0 ? literal("bool", neutral, place) : binary(operator, operands, "bool", place);
}

/** A longer list of cases is halved, so that a look-up table does not become a deep tree. */
export const LONGEST_CASCADE = 16;

/** The value of the first condition that holds, or else the last value. */
export function cases(
  conditions: readonly Expression[],
  values: readonly Expression[],
  type: ValueType,
  place: Place,
): Expression;
export function cases(
  conditions: readonly Formula[],
  values: readonly Formula[],
  type: ValueType,
  place: Place,
): Formula;
export function cases(
  conditions: readonly Formula[],
  values: readonly Formula[],
  type: ValueType,
  place: Place,
): Formula {
  if (conditions.length <= LONGEST_CASCADE) {
    const otherwise = values[conditions.length];
    return conditions.reduceRight(
      (rest, test, index) => conditional(test, values[index], rest, type, place),
      otherwise,
    );
  }
  const half = conditions.length >> 1;
  const early = cases(conditions.slice(0, half - 1), values.slice(0, half), type, place);
  const late = cases(conditions.slice(half), values.slice(half), type, place);
  return conditional(binary("or", conditions.slice(0, half), "bool", place), early, late, type, place);
}

function conditional(condition: Formula, ifTrue: Formula, ifFalse: Formula, type: ValueType, place: Place): Formula {
  if (condition.kind === "literal") {
    if (Number.isNaN(condition.value)) return literal(type, Number.NaN, place);
    return { ...(condition.value ? ifTrue : ifFalse), type };
  }
  if (isExpression(condition) && isExpression(ifTrue) && isExpression(ifFalse)) {
    return { kind: "conditional", type, condition, ifTrue, ifFalse, place };
  }
  return { kind: "combination", type, operator: "conditional", operands: [condition, ifTrue, ifFalse], place };
}

/** Earns 1 for each time unit in which the condition holds. */
export function timeIn(guard: Expression): RewardStructure {
  const { place } = guard;
  return { name: undefined, items: [{ action: undefined, guard, value: literal("int", 1, place), place }], place };
}
