// Shorthands for the expressions that an analysis adds to a model. They have no place in its text.
import type { Expression, Model } from "./model.js";
import type { BinaryOperator } from "./operators.js";
import type { Place } from "./source.js";
import { binary, cases, junction, literal, not } from "./terms.js";

const NOWHERE: Place = { source: { name: "the model", text: "" }, start: 0, end: 0 };
const BOOLEAN: readonly BinaryOperator[] = ["less", "lessOrEqual", "equal", "notEqual", "and", "or"];

type Operand = Expression | number;

export const term = (operand: Operand): Expression =>
  typeof operand === "number" ? literal("double", operand, NOWHERE) : operand;

export const apply = (operator: BinaryOperator, operands: readonly Operand[]): Expression =>
  binary(operator, operands.map(term), BOOLEAN.includes(operator) ? "bool" : "double", NOWHERE);

export const all = (operands: readonly Expression[]): Expression => junction("and", operands, NOWHERE);
export const disjunction = (operands: readonly Expression[]): Expression => junction("or", operands, NOWHERE);
export const sum = (operands: readonly Operand[]): Expression => apply("plus", operands.length > 0 ? operands : [0]);

export const negation = (operand: Expression): Expression => not(operand) as Expression;

export const choice = (condition: Expression, ifTrue: Operand, ifFalse: Operand): Expression =>
  cases([condition], [term(ifTrue), term(ifFalse)], "double", NOWHERE);

/** Holds in the one state that has these values. */
export const isState = ({ variables }: Model, values: readonly number[]): Expression =>
  all(
    variables.map(({ type, place }, index) =>
      apply("equal", [{ kind: "variable", type, index, place }, values[index]]),
    ),
  );
