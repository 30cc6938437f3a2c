// Expressions as JANI's text. A large one that is used twice becomes a function, since JSON cannot share its parts.
import type { Expression, ValueType } from "../ir/model.js";
import { freshName } from "../ir/names.js";
import { operandsOf, subformulasOf } from "../ir/operands.js";
import type { BinaryOperator } from "../ir/operators.js";
import { remember } from "../ir/remember.js";
import { JsonText } from "./layout.js";

/** Characters up to which an expression is written out at each use. */
const LONGEST_REPEATED = 500;

// biome-ignore format: one list
const symbols: Readonly<Record<BinaryOperator, string>> = {
  plus: "+", minus: "-", times: "*", divide: "/", power: "pow", integerPower: "pow", mod: "%", log: "log", min: "min",
  max: "max", less: "<", lessOrEqual: "≤", equal: "=", notEqual: "≠", and: "∧", or: "∨",
};

export const typeName = (type: ValueType): string => (type === "double" ? "real" : type);

const single = (op: string, exp: string): string => `{"op":"${op}","exp":${exp}}`;
const pair = (op: string, left: string, right: string): string => `{"op":"${op}","left":${left},"right":${right}}`;

/** JSON has no infinity and no NaN. */
const numeral = (value: number): string =>
  Number.isFinite(value) ? String(value) : pair("/", String(Math.sign(value) || 0), "0");

export class ExpressionWriter {
  /** The declarations of the functions, each after those that it calls. */
  readonly functions: object[] = [];
  private readonly texts = new Map<Expression, string>();
  private readonly uses = new Map<Expression, number>();

  constructor(
    /** Every expression that will be written, as often as it will be. */
    roots: readonly Expression[],
    private readonly variables: readonly string[],
    private readonly taken: Set<string>,
  ) {
    for (const term of [...roots, ...[...subformulasOf(roots)].flatMap((term) => operandsOf(term))]) {
      this.uses.set(term, (this.uses.get(term) ?? 0) + 1);
    }
  }

  write(term: Expression): JsonText {
    return new JsonText(this.textOf(term));
  }

  /** Declares a function without parameters. */
  define(name: string, term: Expression, text = this.textOf(term)): void {
    this.functions.push({ name, type: typeName(term.type), parameters: [], body: new JsonText(text) });
  }

  private textOf(term: Expression): string {
    return remember(this.texts, term, () => {
      const text = this.spell(term);
      if (text.length <= LONGEST_REPEATED || this.uses.get(term) === 1) return text;
      const name = freshName(`shared_${this.functions.length + 1}`, this.taken);
      this.define(name, term, text);
      return JSON.stringify({ op: "call", function: name, args: [] });
    });
  }

  private spell(term: Expression): string {
    const operands = operandsOf(term).map((operand) => this.textOf(operand));
    const [first, second, third] = operands;
    switch (term.kind) {
      case "literal":
        if (term.type === "double") return numeral(term.value);
        if (term.type === "int")
          return Number.isSafeInteger(term.value) ? String(term.value) : single("floor", numeral(term.value));
        return Number.isNaN(term.value) ? pair("=", numeral(term.value), "0") : String(term.value === 1);
      case "variable":
        return JSON.stringify(this.variables[term.index]);
      case "builtInLabel":
        throw new RangeError(`no expression defines the label "${term.name}"`);
      case "conditional":
        return `{"op":"ite","if":${first},"then":${second},"else":${third}}`;
      case "unary":
        if (term.operator === "negate") return pair("-", "0", first);
        if (term.operator === "round") return single("floor", pair("+", first, "0.5"));
        return single(term.operator === "not" ? "¬" : term.operator, first);
      case "binary": {
        const text = operands.reduce((left, right) => pair(symbols[term.operator], left, right));
        // JANI's power is always a real.
        return term.operator === "integerPower" ? single("floor", text) : text;
      }
    }
  }
}
