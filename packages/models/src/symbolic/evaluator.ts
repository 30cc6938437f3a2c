import { type Diagram, type Manager, ONE, sourceLevel, targetLevel, ZERO } from "@sojourn/bdd";
import type { Expression } from "../language/model.js";
import { binaryOperators, unaryOperators } from "../language/operators.js";
import type { Encoding, Field } from "./encoding.js";
import { balanced, remember, unionOf } from "./folds.js";
import {
  between,
  isExact,
  type Linear,
  linearCode,
  linearConstant,
  linearValue,
  scaled,
  sum,
  tabulate,
} from "./linear.js";

type Binary = Extract<Expression, { kind: "binary" }>;

/** For each comparison of integers, the range of their difference in which it holds (for `notEqual`, fails). */
const differences: Partial<Record<Binary["operator"], readonly [number, number]>> = {
  less: [Number.NEGATIVE_INFINITY, -1],
  lessOrEqual: [Number.NEGATIVE_INFINITY, 0],
  equal: [0, 0],
  notEqual: [0, 0],
};

// The manager reuses results only for the same function object.
const isTrue = (value: number): number => Number(value === 1);
const isUndefined = (value: number): number => Number(Number.isNaN(value));
const signOfQuotient = (a: number, b: number): number => Math.sign(a / b);

/** Turns expressions into diagrams over all codes, reachable or not. It must not be used across a collection. */
export class Evaluator {
  readonly manager: Manager;
  private readonly values = new Map<Expression, Diagram>();
  private readonly signs = new Map<Expression, Diagram>();
  private readonly forms = new Map<Expression, Linear | undefined>();
  private readonly tables = new Map<number, Diagram>();

  constructor(
    readonly encoding: Encoding,
    /** The sets that built-in labels stand for. */
    private readonly labels: ReadonlyMap<string, Diagram> = new Map(),
  ) {
    this.manager = encoding.manager;
  }

  /** NaN where the expression is undefined. */
  value(expression: Expression): Diagram {
    if (expression.kind === "literal") return this.manager.constant(expression.value);
    let value = this.values.get(expression);
    if (value === undefined) {
      value = this.compute(expression);
      this.values.set(expression, value);
    }
    return value;
  }

  holds(condition: Expression): Diagram {
    return this.manager.map(this.value(condition), isTrue);
  }

  undefinedIn(expression: Expression): Diagram {
    return this.linear(expression) ? ZERO : this.manager.map(this.value(expression), isUndefined);
  }

  /** 1, 0, -1 or NaN. Exploration needs no more of a rate than this, which is often far cheaper than its value. */
  sign(expression: Expression): Diagram {
    const { manager } = this;
    if (expression.kind === "literal") return manager.constant(Math.sign(expression.value));
    return remember(this.signs, expression, () => {
      const form = this.linear(expression);
      if (form) {
        const nonPositive = manager.ite(between(manager, form, 0, 0), ZERO, manager.constant(-1));
        return manager.ite(between(manager, form, 1, Number.POSITIVE_INFINITY), ONE, nonPositive);
      }
      if (expression.kind === "binary" && (expression.operator === "times" || expression.operator === "divide")) {
        const combine = expression.operator === "times" ? binaryOperators.times : signOfQuotient;
        return expression.operands.map((operand) => this.sign(operand)).reduce((a, b) => manager.apply(combine, a, b));
      }
      if (expression.kind === "binary" && expression.operator === "plus") {
        const signs = expression.operands.map((operand) => this.sign(operand));
        if (signs.every((sign) => manager.nonZero(sign) === sign)) return unionOf(manager, signs);
      }
      return manager.map(this.value(expression), Math.sign);
    });
  }

  /** The set in which the value is defined and lies in the range. */
  inRange(expression: Expression, low: number, high: number): Diagram {
    const form = this.linear(expression);
    if (form) return between(this.manager, form, low, high);
    return this.manager.where(this.value(expression), (value) => value >= low && value <= high);
  }

  /** The relation in which the target's variable has this value. Where its domain lacks the value, there is no target. */
  assignment(field: Field, expression: Expression): Diagram {
    const { manager, encoding } = this;
    const { domain } = field;
    if (expression.kind === "literal") {
      const code = domain.code(expression.value);
      return code < 0 ? ZERO : encoding.withCode(field, code, targetLevel);
    }
    const form = domain.isEven ? this.linear(expression) : undefined;
    const difference = form && sum([form, scaled(linearValue(field, targetLevel), -1)]);
    if (difference && isExact(difference)) {
      const coded = between(manager, linearCode(field, targetLevel), 0, domain.count - 1);
      return manager.and(between(manager, difference, 0, 0), coded);
    }
    const choice = this.asChoice(expression);
    if (choice) {
      const [condition, ifTrue, ifFalse] = choice;
      return manager.ite(condition, this.assignment(field, ifTrue), this.assignment(field, ifFalse));
    }
    const codes = manager.map(this.value(expression), (value) => domain.code(value));
    return linearCode(field, targetLevel).terms.reduce(
      (relation, { level, weight }) => {
        const isSet = manager.where(codes, (code) => code % (2 * weight) >= weight);
        return manager.without(relation, manager.xor(isSet, manager.variable(level)));
      },
      manager.where(codes, (code) => code >= 0),
    );
  }

  /** `c ? a : b`, `min(a, b)` or `max(a, b)` as a set that chooses between two operands, which may then be linear. */
  private asChoice(expression: Expression): [Diagram, Expression, Expression] | undefined {
    if (expression.kind === "conditional") {
      const { condition, ifTrue, ifFalse } = expression;
      const isPlain = ifTrue.kind !== "conditional" && ifFalse.kind !== "conditional";
      return isPlain && this.undefinedIn(condition) === ZERO ? [this.value(condition), ifTrue, ifFalse] : undefined;
    }
    if (expression.kind !== "binary" || (expression.operator !== "min" && expression.operator !== "max")) return;
    const [a, b] = expression.operands;
    const less = this.comparison("less", expression.operands);
    if (less !== undefined) return expression.operator === "min" ? [less, a, b] : [less, b, a];
  }

  private compute(expression: Exclude<Expression, { kind: "literal" }>): Diagram {
    const { manager, encoding } = this;
    switch (expression.kind) {
      case "variable":
        return remember(this.tables, expression.index, () => encoding.valueOf(encoding.fields[expression.index]));
      case "builtInLabel":
        return this.labels.get(expression.name) ?? ZERO;
      case "unary":
        return manager.map(this.value(expression.operand), unaryOperators[expression.operator]);
      case "binary":
        return this.binary(expression);
      case "conditional": {
        const { condition, ifTrue, ifFalse } = expression;
        const chosen = manager.ite(this.value(condition), this.value(ifTrue), this.value(ifFalse));
        return manager.ite(this.undefinedIn(condition), manager.constant(Number.NaN), chosen);
      }
    }
  }

  private binary(expression: Binary): Diagram {
    const { manager } = this;
    const { operator, operands } = expression;
    const form = this.linear(expression);
    const direct = form ? tabulate(manager, form) : this.comparison(operator, operands);
    if (direct !== undefined) return direct;
    const values = operands.map((operand) => this.value(operand));
    // The manager's product treats an undefined operand just as the language's `&` does.
    if (operator === "and") return balanced(values, (a, b) => manager.times(a, b), ONE);
    const combine = (a: Diagram, b: Diagram): Diagram => manager.apply(binaryOperators[operator], a, b);
    return operator === "or" ? balanced(values, combine, ZERO) : values.reduce(combine);
  }

  /** A comparison of two linear operands; undefined for anything else. */
  private comparison(operator: Binary["operator"], operands: readonly Expression[]): Diagram | undefined {
    const range = differences[operator];
    if (!range || operands.length !== 2) return;
    const [a, b] = operands.map((operand) => this.linear(operand));
    const difference = a && b && sum([a, scaled(b, -1)]);
    if (!difference || !isExact(difference)) return;
    const set = between(this.manager, difference, ...range);
    return operator === "notEqual" ? this.manager.not(set) : set;
  }

  private linear(expression: Expression): Linear | undefined {
    return remember(this.forms, expression, () => {
      const form = this.linearize(expression);
      return form && isExact(form) ? form : undefined;
    });
  }

  private linearize(expression: Expression): Linear | undefined {
    if (expression.kind === "literal") return linearConstant(expression.value);
    if (expression.kind === "variable") {
      const field = this.encoding.fields[expression.index];
      return field.domain.isEven ? linearValue(field, sourceLevel) : undefined;
    }
    if (expression.kind === "unary") {
      const operand = expression.operator === "negate" ? this.linear(expression.operand) : undefined;
      return operand && scaled(operand, -1);
    }
    if (expression.kind === "conditional") return this.indicator(expression);
    if (expression.kind !== "binary" || !["plus", "minus", "times"].includes(expression.operator)) return;
    const forms = expression.operands.map((operand) => this.linear(operand));
    if (!forms.every((form) => form !== undefined)) return;
    if (expression.operator === "plus") return sum(forms);
    if (expression.operator === "minus") return sum(forms.map((form, index) => (index ? scaled(form, -1) : form)));
    if (forms.filter(({ terms }) => terms.length > 0).length > 1) return;
    return forms.reduce((a, b) => (a.terms.length > 0 ? scaled(a, b.constant) : scaled(b, a.constant)));
  }

  /** `up ? 1 : 0` and the like, which models add up to count components, is linear if one bit decides it. */
  private indicator({ condition, ifTrue, ifFalse }: Extract<Expression, { kind: "conditional" }>): Linear | undefined {
    if (ifTrue.kind !== "literal" || ifFalse.kind !== "literal") return;
    const { manager } = this;
    const set = this.value(condition);
    if (manager.isTerminal(set) || manager.low(set) + manager.high(set) !== ONE) return;
    const [low, high] = manager.high(set) === ONE ? [ifFalse.value, ifTrue.value] : [ifTrue.value, ifFalse.value];
    if (low === high || !Number.isInteger(high)) return;
    return { constant: low, terms: [{ level: manager.level(set), weight: high - low }] };
  }
}
