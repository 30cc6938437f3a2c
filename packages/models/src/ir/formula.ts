// A checked property. Its parts that depend on the present state alone are plain expressions.
import type { Expression, RewardStructure, ValueType } from "./model.js";
import type { BinaryOperator, UnaryOperator } from "./operators.js";
import type { Place } from "./source.js";

export type Relation = "<" | "<=" | ">=" | ">";

/** The times from `from` to `to`, which may be infinite. In a `dtmc` they are whole steps, and both ends belong to it. */
export interface Interval {
  readonly from: number;
  readonly to: number;
  /** Whether it was written with `<` or `>`. That matters where a single value has a chance of its own. */
  readonly strict?: boolean;
}

/** What a structure may have earned when the goal is reached. It starts at 0. */
export interface RewardBound {
  readonly structure: RewardStructure;
  readonly allowed: Interval;
}

/**
 * A formula of LTL whose negations lie in its atoms; its parts may be shared. `a release b` is `!(!a until !b)`. A step
 * is a transition, self-loops included, and a deadlock steps to itself.
 */
export type Ltl =
  | { readonly kind: "atom"; readonly formula: Formula }
  | { readonly kind: "and" | "or" | "next" | "until" | "release"; readonly operands: readonly Ltl[] };

/** A lone `F`, `G`, `W` or `R` is written as an until, or as the negation of one. */
export type Path = { readonly negated: boolean } & (
  | { readonly kind: "next"; readonly time: Interval; readonly goal: Formula }
  | {
      readonly kind: "until";
      readonly time: Interval;
      readonly hold: Formula;
      readonly goal: Formula;
      readonly reward: RewardBound | undefined;
    }
  | { readonly kind: "ltl"; readonly formula: Ltl }
);

export type RewardPath =
  | { readonly kind: "longRun" | "total" }
  | { readonly kind: "accumulated" | "instantaneous"; readonly time: number }
  | { readonly kind: "reach"; readonly goal: Formula }
  /** Until the state is entered that completes the formula, which has no release. */
  | { readonly kind: "coSafe"; readonly formula: Ltl };

// biome-ignore format: one list
export const filterOperators = [
  "min", "max", "count", "sum", "avg", "first", "range", "forall", "exists", "state", "argmin", "argmax", "print",
  "printall",
] as const;
export type FilterOperator = (typeof filterOperators)[number];

export type Query = { readonly type: ValueType; readonly place: Place } & (
  | { readonly kind: "probability"; readonly path: Path }
  | { readonly kind: "steady"; readonly states: Formula }
  | { readonly kind: "reward"; readonly structure: RewardStructure; readonly path: RewardPath }
  | { readonly kind: "threshold"; readonly measure: Formula; readonly relation: Relation; readonly bound: number }
  | { readonly kind: "exists"; readonly path: Path }
  | { readonly kind: "filter"; readonly operator: FilterOperator; readonly operand: Formula; readonly states: Formula }
  /** An operator of the expression language, with a query among its operands. */
  | {
      readonly kind: "combination";
      readonly operator: UnaryOperator | BinaryOperator | "conditional";
      readonly operands: readonly Formula[];
    }
);

export type Formula = Expression | Query;

const expressionKinds = new Set(["literal", "variable", "builtInLabel", "unary", "binary", "conditional"]);

export function isExpression(formula: Formula): formula is Expression {
  return expressionKinds.has(formula.kind);
}
