import { valueIn } from "../ir/compiler.js";
import type { Expression, Model } from "../ir/model.js";

/** The state that a condition spells out, as `x=1 & !up` does. Undefined unless it gives every variable a value. */
export function stateNamedBy({ variables }: Model, condition: Expression): number[] | undefined {
  const values = variables.map(({ low, high }) => (low === high ? low : Number.NaN));
  const parts = new Set([condition]);
  for (const part of parts) {
    if (part.kind === "builtInLabel") return undefined;
    if (part.kind === "variable") values[part.index] = 1;
    if (part.kind === "unary" && part.operand.kind === "variable") values[part.operand.index] = 0;
    if (part.kind !== "binary") continue;
    if (part.operator === "and") for (const operand of part.operands) parts.add(operand);
    const variable = part.operands.find((operand) => operand.kind === "variable");
    const constant = part.operands.find((operand) => operand.kind === "literal");
    if (part.operator === "equal" && variable && constant) values[variable.index] = constant.value;
  }
  const isInRange = variables.every(({ low, high }, at) => values[at] >= low && values[at] <= high);
  return isInRange && valueIn(condition, values) === 1 ? values : undefined;
}
