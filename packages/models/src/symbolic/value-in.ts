import type { Expression } from "../language/model.js";
import { binaryOperators, unaryOperators } from "../language/operators.js";
import { remember } from "./folds.js";

/** The value of a model's expression in one state. */
export function valueIn(
  expression: Expression,
  state: readonly number[],
  known = new Map<Expression, number>(),
): number {
  const of = (operand: Expression): number => valueIn(operand, state, known);
  return remember(known, expression, () => {
    switch (expression.kind) {
      case "literal":
        return expression.value;
      case "variable":
        return state[expression.index];
      case "builtInLabel":
        return Number.NaN;
      case "unary":
        return unaryOperators[expression.operator](of(expression.operand));
      case "binary":
        return expression.operands.map(of).reduce((a, b) => binaryOperators[expression.operator](a, b));
      case "conditional": {
        const condition = of(expression.condition);
        return Number.isNaN(condition) ? condition : of(condition ? expression.ifTrue : expression.ifFalse);
      }
    }
  });
}
