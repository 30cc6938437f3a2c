import { type Diagram, type Manager, ONE, sourceLevel, targetLevel, ZERO } from "@sojourn/bdd";
import type { Expression } from "../ir/model.js";
import { type BinaryOperator, binaryOperators, unaryOperators } from "../ir/operators.js";
import { remember } from "../ir/remember.js";
import type { Encoding, Field } from "./encoding.js";
import { balanced, unionOf } from "./folds.js";
import { between, isExact, type Linear, linearCode, linearValue, scaled, sum, tabulate } from "./linear.js";
import { Linearizer, type Pieces } from "./linearizer.js";

/** The integers x for which `x OPERATOR c` holds; for `notEqual`, fails. */
const solutions: Partial<Record<BinaryOperator, (c: number) => readonly [number, number]>> = {
  less: (c) => [Number.NEGATIVE_INFINITY, Math.ceil(c) - 1],
  lessOrEqual: (c) => [Number.NEGATIVE_INFINITY, Math.floor(c)],
  equal: (c) => [Math.ceil(c), Math.floor(c)],
  notEqual: (c) => [Math.ceil(c), Math.floor(c)],
};

// The manager reuses results only for the same function object.
const isTrue = (value: number): number => Number(value === 1);
const isUndefined = (value: number): number => Number(Number.isNaN(value));

/** Turns expressions into diagrams over all codes, reachable or not. It must not be used across a collection. */
export class Evaluator {
  readonly manager: Manager;
  private readonly linearizer: Linearizer;
  /** By expression, or by the index of a variable. */
  private readonly values = new Map<Expression | number, Diagram>();
  /** Models repeat their comparisons from command to command. */
  private readonly ranges = new Map<Expression | number, Map<string, Diagram | undefined>>();

  constructor(
    readonly encoding: Encoding,
    /** The sets that built-in labels stand for. */
    private readonly labels: ReadonlyMap<string, Diagram> = new Map(),
  ) {
    this.manager = encoding.manager;
    this.linearizer = new Linearizer(encoding, (condition) => [
      this.holds(condition),
      this.manager.not(this.value(condition)),
    ]);
  }

  /** NaN where the expression is undefined. */
  value(expression: Expression): Diagram {
    if (expression.kind === "literal") return this.manager.constant(expression.value);
    const key = expression.kind === "variable" ? expression.index : expression;
    let value = this.values.get(key);
    if (value === undefined) {
      value = this.compute(expression);
      this.values.set(key, value);
    }
    return value;
  }

  holds(condition: Expression): Diagram {
    return this.manager.map(this.value(condition), isTrue);
  }

  undefinedIn(expression: Expression): Diagram {
    const pieces = expression.type === "bool" ? undefined : this.linearizer.pieces(expression);
    if (pieces) return this.manager.not(this.piecewise(pieces, () => ONE));
    return this.manager.map(this.value(expression), isUndefined);
  }

  /** The set in which an integer expression is defined and lies in the range. */
  inRange(expression: Expression, low: number, high: number): Diagram {
    return (
      this.linearRange(expression, low, high) ??
      this.manager.where(this.value(expression), (value) => value >= low && value <= high)
    );
  }

  /** The relation in which the target's variable has this value. Where its domain lacks the value, there is no target. */
  assignment(field: Field, expression: Expression): Diagram {
    const { manager, encoding } = this;
    const { domain } = field;
    if (expression.kind === "literal") {
      const code = domain.code(expression.value);
      return code < 0 ? ZERO : encoding.withCode(field, code, targetLevel);
    }
    const target = linearCode(field, targetLevel);
    const pieces = domain.isEven ? this.linearizer.pieces(expression) : undefined;
    const negated = scaled(linearValue(field, targetLevel), -1);
    const differences = pieces?.map(({ set, form }) => ({ set, form: sum([form, negated]) }));
    if (differences?.every(({ form }) => isExact(form))) {
      const equal = this.piecewise(differences, (form) => between(manager, form, 0, 0));
      return manager.and(equal, between(manager, target, 0, domain.count - 1));
    }
    const codes = manager.map(this.value(expression), (value) => domain.code(value));
    return target.terms.reduce(
      (relation, { level, weight }) => {
        const isSet = manager.where(codes, (code) => code % (2 * weight) >= weight);
        return manager.without(relation, manager.xor(isSet, manager.variable(level)));
      },
      manager.where(codes, (code) => code >= 0),
    );
  }

  private compute(expression: Exclude<Expression, { kind: "literal" }>): Diagram {
    const { manager, encoding } = this;
    switch (expression.kind) {
      case "variable":
        return encoding.table(encoding.fields[expression.index]);
      case "builtInLabel":
        return this.labels.get(expression.name) ?? ZERO;
      case "unary":
        return manager.map(this.value(expression.operand), unaryOperators[expression.operator]);
      case "binary": {
        const { operator, operands } = expression;
        const form = this.linearizer.form(expression);
        if (form) return tabulate(manager, form);
        return this.comparison(operator, operands) ?? this.combination(operator, operands);
      }
      case "conditional": {
        const { condition, ifTrue, ifFalse } = expression;
        const chosen = manager.ite(this.value(condition), this.value(ifTrue), this.value(ifFalse));
        return manager.ite(this.undefinedIn(condition), manager.constant(Number.NaN), chosen);
      }
    }
  }

  private combination(operator: BinaryOperator, operands: readonly Expression[]): Diagram {
    const { manager } = this;
    const values = operands.map((operand) => this.value(operand));
    // The manager's product treats an undefined operand just as the language's `&` does.
    if (operator === "and") return balanced(values, (a, b) => manager.times(a, b), ONE);
    const combine = (a: Diagram, b: Diagram): Diagram => manager.apply(binaryOperators[operator], a, b);
    return operator === "or" ? balanced(values, combine, ZERO) : values.reduce(combine);
  }

  /** A comparison that can be built without a table of values; undefined for anything else. */
  private comparison(operator: BinaryOperator, operands: readonly Expression[]): Diagram | undefined {
    const solve = solutions[operator];
    if (!solve || operands.length !== 2) return;
    const [a, b] = operands;
    const isPlain = (side: Expression): boolean => side.kind === "variable" || !!this.linearizer.form(side);
    let set: Diagram | undefined;
    if (b.kind === "literal" && !Number.isNaN(b.value) && isPlain(a)) {
      set = this.linearRange(a, ...solve(b.value));
    } else if (a.kind === "literal" && !Number.isNaN(a.value) && isPlain(b)) {
      const [low, high] = solve(-a.value);
      set = this.linearRange(b, -high, -low);
    } else {
      const [left, right] = operands.map((operand) => this.linearizer.form(operand));
      const difference = left && right && sum([left, scaled(right, -1)]);
      if (difference && isExact(difference)) set = between(this.manager, difference, ...solve(0));
    }
    return set !== undefined && operator === "notEqual" ? this.manager.not(set) : set;
  }

  /** As `inRange`, but undefined if that would take a table of values. */
  linearRange(expression: Expression, low: number, high: number): Diagram | undefined {
    const { manager } = this;
    const known = remember(
      this.ranges,
      expression.kind === "variable" ? expression.index : expression,
      () => new Map(),
    );
    return remember(known, `${low} ${high}`, () => {
      if (expression.kind === "variable") {
        const field = this.encoding.fields[expression.index];
        const [first, end] = [field.domain.countBelow(low), field.domain.countBelow(high + 1)];
        if (end === first + 1) return this.encoding.withCode(field, first, sourceLevel);
        return first < end ? between(manager, linearCode(field, sourceLevel), first, end - 1) : ZERO;
      }
      const pieces = this.linearizer.pieces(expression);
      return pieces && this.piecewise(pieces, (form) => between(manager, form, low, high));
    });
  }

  private piecewise(pieces: Pieces, setOf: (form: Linear) => Diagram): Diagram {
    return unionOf(
      this.manager,
      pieces.map(({ set, form }) => this.manager.and(set, setOf(form))),
    );
  }
}
