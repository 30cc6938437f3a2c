// Bounds that hold in every state within the declared ranges, reached or not, by interval arithmetic.

import { compose, type Step } from "../ir/composition.js";
import type { Expression, Model, RewardStructure } from "../ir/model.js";
import { type BinaryOperator, binaryOperators, unaryOperators } from "../ir/operators.js";
import { remember } from "../ir/remember.js";

export type Range = readonly [low: number, high: number];

const ANYTHING: Range = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];

function hull(values: readonly number[]): Range {
  return values.some(Number.isNaN) ? ANYTHING : [Math.min(...values), Math.max(...values)];
}

function combine(operator: BinaryOperator, a: Range, b: Range): Range {
  if (operator === "mod") return [0, Math.max(0, b[1])];
  if (operator === "divide" && b[0] <= 0 && b[1] >= 0) return ANYTHING;
  if (operator === "log" && (a[0] < 0 || b[0] <= 1)) return ANYTHING;
  if ((operator === "power" || operator === "integerPower") && a[0] < 0) return ANYTHING;
  // What is left is monotone in each operand.
  return hull(a.flatMap((left) => b.map((right) => binaryOperators[operator](left, right))));
}

/** What a structure can earn per time unit, with or without its firings. It includes 0, and may be infinite. */
export function earningRange(model: Model, { items }: RewardStructure, withTransitions: boolean): Range {
  const known = new Map<Expression, Range>();
  const rangeOf = (expression: Expression): Range =>
    remember(known, expression, (): Range => {
      if (expression.type === "bool" || expression.kind === "builtInLabel") return [0, 1];
      switch (expression.kind) {
        case "literal":
          return hull([expression.value]);
        case "variable":
          return [model.variables[expression.index].low, model.variables[expression.index].high];
        case "unary":
          return hull(rangeOf(expression.operand).map((end) => unaryOperators[expression.operator](end)));
        case "binary":
          return expression.operands.map(rangeOf).reduce((a, b) => combine(expression.operator, a, b));
        case "conditional":
          return hull([...rangeOf(expression.ifTrue), ...rangeOf(expression.ifFalse)]);
      }
    });
  const magnitude = (expression: Expression): number => Math.max(...rangeOf(expression).map(Math.abs));
  const outflow = (steps: readonly Step[]): number =>
    steps.reduce(
      (sum, step) => sum + (step.kind === "branch" ? magnitude(step.update.rate) : together(step.parties)),
      0,
    );
  const together = (parties: readonly (readonly Step[])[]): number =>
    parties.reduce((product, party) => product * outflow(party), 1);
  const behaviour = compose(model);
  const firings = (action: string): number => (withTransitions ? outflow(behaviour.get(action) ?? []) : 0);
  const extreme = (side: 0 | 1): number =>
    items.reduce((sum, { action, value }) => {
      const [frequency, amount] = [action === undefined ? 1 : firings(action), hull([0, ...rangeOf(value)])[side]];
      return frequency === 0 || amount === 0 ? sum : sum + frequency * amount;
    }, 0);
  return [extreme(0), extreme(1)];
}

/** The greatest magnitude in that range. */
export const rewardCeiling = (...given: Parameters<typeof earningRange>): number =>
  Math.max(...earningRange(...given).map(Math.abs));
