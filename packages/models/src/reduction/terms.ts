// A model's text without what does not matter to its chain: the names of modules and actions, and the order of
// commands, of parties and of the operands of a sum. Equal parts are one term, and a term is a number.
import type { Step } from "../ir/composition.js";
import type { DelayExpression, Expression, RewardItem, Variable } from "../ir/model.js";
import { operandsOf } from "../ir/operands.js";
import { remember } from "../ir/remember.js";
import type { Cone } from "./influence.js";
import type { Observation } from "./observation.js";

/** Its parts are smaller numbers. Term i is variable i, for all variables. */
export type Term = number;

export interface Shape {
  /** Stands for the operator. */
  readonly label: number;
  readonly parts: readonly Term[];
  readonly isOrdered: boolean;
}

/** What is associative and commutative in any arithmetic, and what only where nothing is rounded. */
const LATTICE = new Set(["and", "or", "min", "max"]);
const RING = new Set(["plus", "times"]);
/** Through these a rounding error stays small. Others, such as a comparison, may turn it into a different model. */
const CONTINUOUS = new Set(["plus", "times", "divide", "min", "max"]);

/** With a difference and a negation as sums. */
function operatorOf(expression: Expression): string {
  const name = "operator" in expression ? expression.operator : expression.kind;
  return name === "minus" || name === "negate" ? "plus" : name;
}

export class Terms {
  readonly shapes: Shape[] = [];
  private readonly labels = new Map<string, number>();
  private readonly byKey = new Map<string, Term>();
  /** Each in two versions, as in `expression`. */
  private readonly terms = [0, 1].map(() => new Map<Expression, Term>());
  private readonly multisets = [0, 1].map(() => new Map<Expression, ReadonlyMap<Term, number>>());

  constructor(variables: readonly Variable[]) {
    for (const { type, low, high } of variables)
      this.shapes.push({ label: this.label(`${type} ${low} ${high}`), parts: [], isOrdered: true });
  }

  /** The term that has this shape, if there is one. */
  find(shape: Shape): Term | undefined {
    return this.byKey.get(keyOf(shape));
  }

  /** All that decides the course of what is observed. */
  system({ variables, steps }: Cone, { conditions, rewards }: Observation): Term {
    const kept = new Set(variables);
    const item = ({ guard, value }: RewardItem): Term =>
      this.make("item", [this.expression(guard), this.expression(value, true)]);
    const earned = (action?: string): Term[] =>
      rewards.map(({ items }) => this.make("items", items.filter((one) => one.action === action).map(item), false));
    const byAction = new Map<string, Term[]>();
    const earning = steps.map(({ action, step }) =>
      this.make("step", [this.step(step, kept), ...remember(byAction, action, () => earned(action))]),
    );
    const observed = conditions.map((condition) => this.expression(condition));
    return this.make("system", [this.make("any", earning, false), ...earned(), ...observed]);
  }

  /** `mayRound` tells that the value is a rate or a reward, in which sums of doubles may be taken in any order. */
  expression(expression: Expression, mayRound = false): Term {
    if (expression.kind === "variable") return expression.index;
    if (expression.kind === "literal") return this.make(`${expression.value}`, []);
    if (expression.kind === "builtInLabel") return this.make(`"${expression.name}"`, []);
    return remember(this.terms[Number(mayRound)], expression, () => {
      const operator = operatorOf(expression);
      if (commutes(expression, mayRound)) {
        const counted = [...this.multiset(expression, mayRound)];
        const parts = counted.map(([term, times]) => (times === 1 ? term : this.make(`${times} times`, [term])));
        return this.make(operator, parts, false);
      }
      const passes = (at: number): boolean => (operator === "conditional" ? at > 0 : CONTINUOUS.has(operator));
      const parts = operandsOf(expression).map((operand, at) => this.expression(operand, mayRound && passes(at)));
      const name = "operator" in expression ? expression.operator : operator;
      return this.make(name, parts, parts.length !== 2 || !["equal", "notEqual", "plus", "times"].includes(name));
    });
  }

  /** The operands of an operator that commutes, and of the same within it, each with how often it counts. */
  private multiset(expression: Expression, mayRound: boolean): ReadonlyMap<Term, number> {
    return remember(this.multisets[Number(mayRound)], expression, () => {
      const counts = new Map<Term, number>();
      const name = "operator" in expression && expression.operator;
      operandsOf(expression).forEach((operand, at) => {
        const sign = name === "negate" || (name === "minus" && at > 0) ? -1 : 1;
        const isNested = operatorOf(operand) === operatorOf(expression) && commutes(operand, mayRound);
        const inner = isNested ? this.multiset(operand, mayRound) : [[this.expression(operand, mayRound), 1]];
        for (const [term, times] of inner) counts.set(term, (counts.get(term) ?? 0) + sign * times);
      });
      return counts;
    });
  }

  private step(step: Step, kept: ReadonlySet<number>): Term {
    if (step.kind === "together") {
      const any = (steps: readonly Step[]): Term => {
        const alternatives = steps.map((one) => this.step(one, kept));
        return this.make("any", alternatives, false);
      };
      return this.make("together", step.parties.map(any), false);
    }
    const { guard, priority } = step.command;
    const { rate, delay, assignments } = step.update;
    const changes = assignments
      .filter(({ variable }) => kept.has(variable))
      .map(({ variable, value }) => this.make("set", [variable, this.expression(value)]));
    return this.make("branch", [
      this.expression(guard),
      this.expression(rate, true),
      this.make("changes", changes, false),
      this.make("priority", priority ? [this.expression(priority)] : []),
      ...(delay ? [this.delay(delay)] : []),
    ]);
  }

  private delay(delay: DelayExpression): Term {
    const parts =
      delay.family === "mix"
        ? delay.parts.flatMap((part) => [this.expression(part.probability, true), this.delay(part.delay)])
        : delay.parameters.map((parameter) => this.expression(parameter));
    return this.make(delay.family, parts);
  }

  private make(operator: string, parts: readonly Term[], isOrdered = true): Term {
    const shape = { label: this.label(`${operator} ${isOrdered}`), parts, isOrdered };
    return remember(this.byKey, keyOf(shape), () => this.shapes.push(shape) - 1);
  }

  private label(text: string): number {
    return remember(this.labels, text, () => this.labels.size);
  }
}

function commutes(expression: Expression, mayRound: boolean): boolean {
  const operator = operatorOf(expression);
  return LATTICE.has(operator) || (RING.has(operator) && (mayRound || expression.type === "int"));
}

const keyOf = ({ label, parts, isOrdered }: Shape): string =>
  `${label}:${isOrdered ? parts : parts.toSorted((a, b) => a - b)}`;
