// Exploration needs no more of a rate than its sign, which is often far cheaper than its value: `0.5*n` is positive
// where n is, however many values n has.
import { type Diagram, type Manager, ONE } from "@sojourn/bdd";
import type { Expression } from "../ir/model.js";
import { binaryOperators } from "../ir/operators.js";
import { remember } from "../ir/remember.js";
import type { Evaluator } from "./evaluator.js";
import { unionOf } from "./folds.js";

interface Sign {
  /** 1, 0, -1 or NaN. */
  readonly sign: Diagram;
  /** The values other than 0 lie between 2^-spread and 2^spread in size. */
  readonly spread: number;
}

const INTEGER_SPREAD = 53;
/** Within this spread no product overflows or becomes 0, so its sign follows from those of its factors. */
const SAFE_SPREAD = 1000;

const signOfQuotient = (a: number, b: number): number => Math.sign(a / b);
const isPositive = (value: number): number => Number(value > 0);
const spreadOf = (value: number): number => (value ? Math.abs(Math.log2(Math.abs(value))) : 0);

export class Signs {
  private readonly manager: Manager;
  private readonly known = new Map<Expression, Sign>();

  constructor(private readonly evaluator: Evaluator) {
    this.manager = evaluator.manager;
  }

  positive(expression: Expression): Diagram {
    return this.manager.map(this.of(expression).sign, isPositive);
  }

  private of(expression: Expression): Sign {
    const { manager } = this;
    if (expression.kind === "literal") {
      return { sign: manager.constant(Math.sign(expression.value)), spread: spreadOf(expression.value) };
    }
    return remember(
      this.known,
      expression,
      () => this.ofLinear(expression) ?? this.ofOperands(expression) ?? this.ofTable(expression),
    );
  }

  private ofLinear(expression: Expression): Sign | undefined {
    const { manager, evaluator } = this;
    const positive = evaluator.linearRange(expression, 1, Number.POSITIVE_INFINITY);
    if (positive === undefined) return;
    const negative = manager.times(evaluator.inRange(expression, Number.NEGATIVE_INFINITY, -1), manager.constant(-1));
    const sign = manager.ite(
      evaluator.undefinedIn(expression),
      manager.constant(Number.NaN),
      manager.plus(positive, negative),
    );
    return { sign, spread: INTEGER_SPREAD };
  }

  private ofOperands(expression: Expression): Sign | undefined {
    if (expression.kind !== "binary" || !["times", "divide", "plus"].includes(expression.operator)) return;
    const { manager } = this;
    const operands = expression.operands.map((operand) => this.of(operand));
    const signs = operands.map(({ sign }) => sign);
    if (expression.operator === "plus") {
      if (signs.some((sign) => manager.nonZero(sign) !== sign)) return;
      const widest = operands.reduce((most, { spread }) => Math.max(most, spread), 0);
      return { sign: unionOf(manager, signs), spread: widest + Math.log2(operands.length) };
    }
    const spread = operands.reduce((total, operand) => total + operand.spread, 0);
    if (spread > SAFE_SPREAD) return;
    const isQuotient = expression.operator === "divide";
    const mayBeInfinite = isQuotient && signs.slice(1).some((sign) => manager.nonZero(sign) !== ONE);
    return {
      sign: signs.reduce((a, b) => manager.apply(isQuotient ? signOfQuotient : binaryOperators.times, a, b)),
      spread: mayBeInfinite ? Number.POSITIVE_INFINITY : spread,
    };
  }

  private ofTable(expression: Expression): Sign {
    const { manager } = this;
    const table = this.evaluator.value(expression);
    const spread = manager.values(table).reduce((most, value) => Math.max(most, spreadOf(value)), 0);
    return { sign: manager.map(table, Math.sign), spread };
  }
}
