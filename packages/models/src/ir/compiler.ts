import type { Expression } from "./model.js";
import { binaryOperators, unaryOperators } from "./operators.js";
import { remember } from "./remember.js";

/** An expression's value in the compiler's present state. */
export type Compiled = () => number;

/** Turns expressions into closures over one present state. No text becomes code. */
export class Compiler {
  /** The values of the variables. Call `changed` after writing to it. */
  readonly state: Float64Array;
  private version = 0;
  private readonly known = new Map<Expression, Compiled>();

  constructor(
    variables: number,
    private readonly builtInLabels: Readonly<Record<string, () => boolean>>,
  ) {
    this.state = new Float64Array(variables);
  }

  changed(): void {
    this.version++;
  }

  compile(expression: Expression): Compiled {
    return remember(this.known, expression, () => {
      const compute = this.translate(expression);
      if (expression.kind === "literal" || expression.kind === "variable") return compute;
      // Formulas that use each other twice would otherwise take exponential time.
      let [version, value] = [-1, 0];
      return () => {
        if (version !== this.version) value = compute();
        version = this.version;
        return value;
      };
    });
  }

  private translate(expression: Expression): Compiled {
    const { state } = this;
    switch (expression.kind) {
      case "literal": {
        const { value } = expression;
        return () => value;
      }
      case "variable": {
        const { index } = expression;
        return () => state[index];
      }
      case "builtInLabel":
        return () => Number(this.builtInLabels[expression.name]());
      case "unary": {
        const [operator, operand] = [unaryOperators[expression.operator], this.compile(expression.operand)];
        return () => operator(operand());
      }
      case "binary": {
        const operator = binaryOperators[expression.operator];
        const operands = expression.operands.map((operand) => this.compile(operand));
        const decisive = expression.operator === "and" ? 0 : expression.operator === "or" ? 1 : undefined;
        return () => {
          let value = operands[0]();
          for (let at = 1; at < operands.length && value !== decisive; at++) value = operator(value, operands[at]());
          return value;
        };
      }
      case "conditional": {
        const { condition, ifTrue, ifFalse } = expression;
        const [test, first, second] = [condition, ifTrue, ifFalse].map((part) => this.compile(part));
        return () => (test() === 1 ? first() : test() === 0 ? second() : Number.NaN);
      }
    }
  }
}

/** The value of a model's expression in one state. */
export function valueIn(expression: Expression, state: readonly number[]): number {
  const compiler = new Compiler(state.length, {});
  compiler.state.set(state);
  return compiler.compile(expression)();
}
