// A checked property. Its parts that depend on the present state alone are plain expressions.
import type { Expression, RewardStructure, ValueType } from "./model.js";
import type { BinaryOperator, UnaryOperator } from "./operators.js";
import type { Place } from "./source.js";

export type Relation = "<" | "<=" | ">=" | ">";

/** The times from `from` to `to`, which may be infinite. */
export interface Interval {
  readonly from: number;
  readonly to: number;
  /** Whether it was written with `<` or `>`. That matters where a single value has a chance of its own. */
  readonly strict?: boolean;
}

/** `F`, `G`, `W` and `R` are written as an until, or as the negation of one. */
export type Path = { readonly negated: boolean; readonly time: Interval; readonly goal: Formula } & (
  | { readonly kind: "next" }
  | {
      readonly kind: "until";
      readonly hold: Formula;
      /** What a structure may have earned when the goal is reached. It starts at 0. */
      readonly reward: { readonly structure: RewardStructure; readonly allowed: Interval } | undefined;
    }
);

export type RewardPath =
  | { readonly kind: "longRun" | "total" }
  | { readonly kind: "accumulated" | "instantaneous"; readonly time: number }
  | { readonly kind: "reach"; readonly goal: Formula };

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
