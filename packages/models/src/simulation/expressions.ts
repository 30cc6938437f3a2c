// Constructors of plain expressions, for those that the simulator adds to a model.
import type { Expression, Model } from "../ir/model.js";
import type { BinaryOperator } from "../ir/operators.js";
import type { Place } from "../ir/source.js";
import { binary, cases, literal, not } from "../ir/terms.js";

const NOWHERE: Place = { source: { name: "the model", text: "" }, start: 0, end: 0 };
const BOOLEAN: readonly BinaryOperator[] = ["less", "lessOrEqual", "equal", "notEqual", "and", "or"];

type Operand = Expression | number;

export const term = (operand: Operand): Expression =>
  typeof operand === "number" ? literal("double", operand, NOWHERE) : operand;

export const apply = (operator: BinaryOperator, operands: readonly Operand[]): Expression =>
  binary(operator, operands.map(term), BOOLEAN.includes(operator) ? "bool" : "double", NOWHERE) as Expression;

const fold = (operator: BinaryOperator, neutral: number) => (operands: readonly Operand[]) => {
  const rest = operands.map(term).filter((operand) => operand.kind !== "literal" || operand.value !== neutral);
  return rest.length === 0 ? term(neutral) : apply(operator, rest);
};

export const [all, some, sum, product] = [fold("and", 1), fold("or", 0), fold("plus", 0), fold("times", 1)];

export const negation = (operand: Expression): Expression => not(operand) as Expression;

export const choice = (condition: Expression, ifTrue: Operand, ifFalse: Operand): Expression =>
  cases([condition], [term(ifTrue), term(ifFalse)], "double", NOWHERE) as Expression;

/** Holds in the one state that has these values. */
export const isState = ({ variables }: Model, values: readonly number[]): Expression =>
  all(
    variables.map(({ type, place }, index) =>
      apply("equal", [{ kind: "variable", type, index, place }, values[index]]),
    ),
  );
