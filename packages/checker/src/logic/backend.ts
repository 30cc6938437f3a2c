// What the formula evaluator needs of a way to represent and solve a chain.
import type { Expression, FilterOperator, Formula, Query } from "@sojourn/models";
import type { Deferred, Operator, Reading, Result } from "../core/index.js";

export type QueryOf<Kind extends Query["kind"]> = Extract<Query, { kind: Kind }>;

/** Gives the states of `within` that satisfy an operand. The back end knows where it needs one; the evaluator, how. */
export type Satisfying<States> = (formula: Formula, within: States) => States;

/**
 * `States` is a set of states, and equal sets are `===`. `Values` is a number and its error for each state; those that
 * are asked for in `wanted` are 0 elsewhere. What a back end cannot do, it refuses with the reason `inapplicable`.
 */
export interface Backend<States, Values> {
  readonly none: States;
  readonly initial: States;
  and(a: States, b: States): States;
  or(a: States, b: States): States;
  without(a: States, b: States): States;

  constant(value: number): Values;
  indicator(states: States): Values;
  /** The states whose value is not 0. */
  support(values: Values): States;
  /** Of two functions whose supports are disjoint. */
  merge(a: Values, b: Values): Values;
  /** A unary operator ignores `b`. */
  calculate(operator: Operator, a: Values, b: Values, wanted: States): Outcome<Values>;
  /** The value in a single state, or the least and the greatest in several. */
  range(values: Values, states: States): Reading[];

  expression(expression: Expression, wanted: States): Values;
  probability(
    query: QueryOf<"probability" | "steady">,
    wanted: States,
    operand: Satisfying<States>,
  ): Probability<Values>;
  reward(query: QueryOf<"reward">, wanted: States, operand: Satisfying<States>): Deferred<Values>;
  somePath(query: QueryOf<"exists">, wanted: States, operand: Satisfying<States>): States;
  filters(): Filters<States, Values>;

  /**
   * From an initial distribution, a measure is its mean under that. Operands and filters need the value in each state
   * all the same, and get it from this back end.
   */
  readonly stateWise?: Backend<States, Values>;
  /** The same back end, with its tolerance divided by a factor. */
  tightened(factor: number): Backend<States, Values>;
}

/** The values, unless the errors leave the result open in a wanted state, or it is undefined in one. */
export type Outcome<Values> =
  | { readonly values: Values }
  | { readonly fault: "open" | "undefined"; readonly where: string; readonly operands: readonly Reading[] };

export interface Probability<Values> {
  /** Of the event or of its complement, with a relative error: enough to compare it with a threshold up to 1/2. */
  side(complement: boolean): Deferred<Values>;
  /** The same for the user to read: near 1, its error is relative to its distance from 1. */
  value(complement: boolean): Deferred<Values>;
  /** From the graph alone: 0, 1, or 1/2 for any probability between them. */
  qualitative?(): Values;
}

/** What needs the whole state space. */
export interface Filters<States, Values> {
  readonly reachable: States;
  /** The state whose variables, in the order of their declaration, are least. */
  first(states: States): States;
  count(states: States): bigint;
  /** The value of a filter in the wanted states. `values` is 0 outside `states`, which is not empty. */
  reduce(
    operator: Exclude<FilterOperator, "range" | "print" | "printall">,
    values: Values,
    states: States,
    wanted: States,
  ): Values;
  list(values: Values, states: States, isBoolean: boolean): Result["states"];
  vector(values: Values, isBoolean: boolean): Result["vector"];
}
