import { type Diagram, type Manager, ONE, sourceLevel, ZERO } from "@sojourn/bdd";
import type { Expression } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import type { Encoding } from "./encoding.js";
import { between, bounds, isExact, type Linear, linearConstant, linearValue, scaled, sum } from "./linear.js";

/** Disjoint sets of states, in each of which an expression equals a linear form. Outside them it is undefined. */
export type Pieces = readonly { readonly set: Diagram; readonly form: Linear }[];

/** Enough for a counter that saturates or wraps around. A longer list of cases is quicker as a table. */
const MOST_PIECES = 4;

type Conditional = Extract<Expression, { kind: "conditional" }>;

/** Recognises the expressions that are linear in the bits of a state, as a whole or piece by piece. */
export class Linearizer {
  private readonly manager: Manager;
  private readonly forms = new Map<Expression | number, Linear | undefined>();
  private readonly piecewise = new Map<Expression, Pieces | undefined>();

  constructor(
    private readonly encoding: Encoding,
    /** The sets in which a condition is true and in which it is false. */
    private readonly split: (condition: Expression) => readonly [Diagram, Diagram],
  ) {
    this.manager = encoding.manager;
  }

  form(expression: Expression): Linear | undefined {
    if (expression.kind === "literal") {
      return Number.isSafeInteger(expression.value) ? linearConstant(expression.value) : undefined;
    }
    return remember(this.forms, expression.kind === "variable" ? expression.index : expression, () => {
      const form = this.findForm(expression);
      return form && isExact(form) ? form : undefined;
    });
  }

  pieces(expression: Expression): Pieces | undefined {
    const form = this.form(expression);
    if (form) return [{ set: ONE, form }];
    return remember(this.piecewise, expression, () => {
      const pieces = this.findPieces(expression)?.filter(({ set }) => set !== ZERO);
      return pieces && pieces.length <= MOST_PIECES && pieces.every(({ form }) => isExact(form)) ? pieces : undefined;
    });
  }

  private findForm(expression: Expression): Linear | undefined {
    if (expression.kind === "variable") {
      const field = this.encoding.fields[expression.index];
      return field.domain.isEven ? linearValue(field, sourceLevel) : undefined;
    }
    if (expression.kind === "unary") {
      const operand = expression.operator === "negate" ? this.form(expression.operand) : undefined;
      return operand && scaled(operand, -1);
    }
    if (expression.kind === "conditional") return this.indicator(expression);
    if (expression.kind !== "binary" || !["plus", "minus", "times"].includes(expression.operator)) return;
    const forms = expression.operands.map((operand) => this.form(operand));
    if (!forms.every((form) => form !== undefined)) return;
    if (expression.operator === "plus") return sum(forms);
    if (expression.operator === "minus") return sum(forms.map((form, index) => (index ? scaled(form, -1) : form)));
    if (forms.filter(({ terms }) => terms.length > 0).length > 1) return;
    return forms.reduce((a, b) => (a.terms.length > 0 ? scaled(a, b.constant) : scaled(b, a.constant)));
  }

  /** `up ? 1 : 0` and the like, which models add up to count components, is linear if one bit decides it. */
  private indicator({ condition, ifTrue, ifFalse }: Conditional): Linear | undefined {
    if (ifTrue.kind !== "literal" || ifFalse.kind !== "literal") return;
    const { manager } = this;
    const [holds, fails] = this.split(condition);
    if (manager.isTerminal(holds) || manager.or(holds, fails) !== ONE) return;
    const level = manager.level(holds);
    const bit = manager.variable(level);
    if (holds !== bit && fails !== bit) return;
    const [low, high] = holds === bit ? [ifFalse.value, ifTrue.value] : [ifTrue.value, ifFalse.value];
    if (low === high || !Number.isInteger(high)) return;
    return { constant: low, terms: [{ level, weight: high - low }] };
  }

  private findPieces(expression: Expression): Pieces | undefined {
    const { manager } = this;
    if (expression.kind === "conditional") {
      const branches = [this.pieces(expression.ifTrue), this.pieces(expression.ifFalse)];
      if (!branches.every((pieces) => pieces !== undefined)) return;
      return this.split(expression.condition).flatMap((taken, index) =>
        branches[index].map(({ set, form }) => ({ set: manager.and(taken, set), form })),
      );
    }
    if (expression.kind !== "binary" || expression.operands.length !== 2) return;
    const { operator, operands } = expression;
    if (operator !== "mod" && operator !== "min" && operator !== "max") return;
    const [a, b] = operands.map((operand) => this.form(operand));
    if (!a || !b) return;
    if (operator === "mod") return b.terms.length === 0 && b.constant > 0 ? this.periods(a, b.constant) : undefined;
    const difference = sum([a, scaled(b, -1)]);
    if (!isExact(difference)) return;
    const less = between(manager, difference, Number.NEGATIVE_INFINITY, -1);
    return [
      { set: less, form: operator === "min" ? a : b },
      { set: manager.not(less), form: operator === "min" ? b : a },
    ];
  }

  private periods(form: Linear, modulus: number): Pieces | undefined {
    const [first, last] = bounds(form).map((bound) => Math.floor(bound / modulus));
    if (last - first >= MOST_PIECES) return;
    return Array.from({ length: last - first + 1 }, (_, index) => {
      const start = (first + index) * modulus;
      return {
        set: between(this.manager, form, start, start + modulus - 1),
        form: sum([form, linearConstant(-start)]),
      };
    });
  }
}
