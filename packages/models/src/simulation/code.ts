// From expressions to JavaScript. The text holds numbers and names of our own, and nothing that the user wrote.
import type { Expression } from "../ir/model.js";
import { operandsOf } from "../ir/operands.js";
import type { BinaryOperator, UnaryOperator } from "../ir/operators.js";
import { remember } from "../ir/remember.js";

// The operands are names or numbers, so a form may repeat them. These compute what `ir/operators.ts` does.
const unaryForms: Record<UnaryOperator, (a: string) => string> = {
  negate: (a) => `0 - ${a}`,
  not: (a) => `1 - ${a}`,
  floor: (a) => `Math.floor(${a})`,
  ceil: (a) => `Math.ceil(${a})`,
  round: (a) => `Math.round(${a})`,
};

/** Where an operand is sure to be defined, a Boolean operator needs no branch. */
type Form = (a: string, b: string, isDefined: boolean) => string;

const comparison =
  (relation: string): Form =>
  (a, b, isDefined) =>
    `${isDefined ? "" : `${a} !== ${a} || ${b} !== ${b} ? NaN : `}+(${a} ${relation} ${b})`;

const binaryForms: Record<BinaryOperator, Form> = {
  plus: (a, b) => `${a} + ${b}`,
  minus: (a, b) => `${a} - ${b}`,
  times: (a, b) => `${a} * ${b}`,
  divide: (a, b) => `${a} / ${b}`,
  power: (a, b) => `${a} ** ${b}`,
  integerPower: (a, b) => `${b} < 0 ? NaN : ${a} ** ${b}`,
  mod: (a, b) => `${b} > 0 ? ((${a} % ${b}) + ${b}) % ${b} : NaN`,
  log: (a, b) => `Math.log(${a}) / Math.log(${b})`,
  min: (a, b) => `Math.min(${a}, ${b})`,
  max: (a, b) => `Math.max(${a}, ${b})`,
  less: comparison("<"),
  lessOrEqual: comparison("<="),
  equal: comparison("==="),
  notEqual: comparison("!=="),
  and: (a, b, isDefined) => (isDefined ? `${a} & ${b}` : `${a} === 0 || ${b} === 0 ? 0 : ${a} * ${b}`),
  or: (a, b, isDefined) => (isDefined ? `${a} | ${b}` : `${a} === 1 || ${b} === 1 ? 1 : ${a} + ${b}`),
};

export const numeral = (value: number): string => (value < 0 ? `(${value})` : `${value}`);

/** What the value of an expression depends on, and whether it always has one. */
export class Dependencies {
  private readonly reads = new Map<Expression, ReadonlySet<number>>();
  private readonly defined = new Map<Expression, boolean>();

  /** `meaningOf` spells out a built-in label. */
  constructor(readonly meaningOf: (label: Expression & { kind: "builtInLabel" }) => Expression) {}

  variablesOf(expression: Expression): ReadonlySet<number> {
    return remember(this.reads, expression, () =>
      expression.kind === "variable"
        ? new Set([expression.index])
        : new Set(this.partsOf(expression).flatMap((part) => [...this.variablesOf(part)])),
    );
  }

  /** Whether its form rules out NaN. */
  isDefined(expression: Expression): boolean {
    return remember(this.defined, expression, () => {
      if (expression.kind === "literal") return Number.isFinite(expression.value);
      if (!this.partsOf(expression).every((part) => this.isDefined(part))) return false;
      if (expression.kind !== "binary") return true;
      const { operator, operands } = expression;
      if (operator !== "divide" && operator !== "mod") return !["power", "integerPower", "log"].includes(operator);
      return operands.slice(1).every((operand) => operand.kind === "literal" && operand.value > 0);
    });
  }

  private partsOf(expression: Expression): readonly Expression[] {
    return expression.kind === "builtInLabel" ? [this.meaningOf(expression)] : operandsOf(expression);
  }
}

/** Statements about one state, in which each term is computed once. Variable i is `s[i]`. */
export class Block {
  private readonly lines: string[] = [];
  private readonly known = new Map<Expression, string>();
  private readonly names = new Map<string, string>();

  constructor(private readonly dependencies: Dependencies) {}

  add(statement: string): void {
    this.lines.push(statement);
  }

  /** A name for the value of some code. */
  define(code: string): string {
    return remember(this.names, code, () => {
      this.add(`const t${this.names.size} = ${code};`);
      return `t${this.names.size}`;
    });
  }

  /** A name or a number. */
  value(expression: Expression): string {
    return remember(this.known, expression, () => this.translate(expression));
  }

  /** Names for the total of some weights, and for the position of one that is drawn in proportion to them. */
  draw(weights: readonly string[]): { total: string; position: string } {
    const uniform = `u${this.lines.length}`;
    if (weights.length > 1) this.add(`const ${uniform} = random.uniform();`);
    const sums = this.runningSums(weights);
    const total = sums.pop() ?? "0";
    const passed = sums.map((sum) => `(${this.define(`${uniform} * ${total}`)} >= ${sum})`);
    return { total, position: this.define([0, ...passed].join(" + ")) };
  }

  toString(): string {
    return `{\n${this.lines.join("\n")}\n}`;
  }

  /** By halves, so that the processor need not wait for one sum after another. A weight of 0 repeats a sum exactly. */
  private runningSums(weights: readonly string[]): string[] {
    if (weights.length <= 1) return weights.map((weight) => this.define(weight));
    const half = weights.length >> 1;
    const [early, late] = [weights.slice(0, half), weights.slice(half)].map((part) => this.runningSums(part));
    return [...early, ...late.map((sum) => this.define(`${early[half - 1]} + ${sum}`))];
  }

  private translate(expression: Expression): string {
    switch (expression.kind) {
      case "literal":
        return numeral(expression.value);
      case "variable":
        return this.define(`s[${expression.index}]`);
      case "builtInLabel":
        return this.value(this.dependencies.meaningOf(expression));
      case "unary":
        return this.define(unaryForms[expression.operator](this.value(expression.operand)));
      case "binary": {
        const [form, isDefined] = [binaryForms[expression.operator], this.dependencies.isDefined(expression)];
        return expression.operands.map((one) => this.value(one)).reduce((a, b) => this.define(form(a, b, isDefined)));
      }
      case "conditional": {
        const [test, a, b] = [expression.condition, expression.ifTrue, expression.ifFalse].map((x) => this.value(x));
        return this.define(`${test} === 1 ? ${a} : ${test} === 0 ? ${b} : NaN`);
      }
    }
  }
}
