// A checked model: names resolved, types checked, constants folded, formulas and renamings expanded.

import type { BinaryOperator, UnaryOperator } from "./operators.js";
import type { ModelType } from "./semantics.js";
import type { Place } from "./source.js";

export type ValueType = "bool" | "int" | "double";

/** A function of the state. The uses of a formula share one object, so a walk must remember what it has visited. */
export type Expression = { readonly type: ValueType; readonly place: Place } & (
  | { readonly kind: "literal"; readonly value: number }
  | { readonly kind: "variable"; readonly index: number }
  /** `init`, `deadlock`, or a label whose states a file lists. */
  | { readonly kind: "builtInLabel"; readonly name: string }
  | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: Expression }
  /** Two or more operands, combined from the left, so that a long sum is not a deep tree. */
  | { readonly kind: "binary"; readonly operator: BinaryOperator; readonly operands: readonly Expression[] }
  | {
      readonly kind: "conditional";
      readonly condition: Expression;
      readonly ifTrue: Expression;
      readonly ifFalse: Expression;
    }
);

export interface Variable {
  readonly name: string;
  readonly type: "bool" | "int";
  /** The declared range; infinite for `x : int`. */
  readonly low: number;
  readonly high: number;
  /** Unused when the model has `init ... endinit`. */
  readonly initial: number;
  /** Index of the declaring module; undefined for a global. */
  readonly module: number | undefined;
  readonly place: Place;
}

export type DelayFamily = "exp" | "erlang" | "gamma" | "uniform" | "det" | "weibull" | "lognormal" | "immediate";

export type DelayExpression = { readonly place: Place } & (
  | { readonly family: DelayFamily; readonly parameters: readonly Expression[] }
  | { readonly family: "mix"; readonly parts: readonly { probability: Expression; delay: DelayExpression }[] }
);

export interface Assignment {
  readonly variable: number;
  readonly value: Expression;
  readonly place: Place;
}

export interface Update {
  /** The rate in a `ctmc`, the probability in a `dtmc`, the weight in an `smp`. */
  readonly rate: Expression;
  readonly assignments: readonly Assignment[];
  readonly delay: DelayExpression | undefined;
}

export interface Command {
  /** Empty for `[]`. */
  readonly action: string;
  readonly guard: Expression;
  readonly priority: Expression | undefined;
  readonly updates: readonly Update[];
  /** What must sum to 1 where the guard holds, in a model of any type. In a `dtmc` the default is the updates' rates. */
  readonly probabilities?: readonly Expression[];
  readonly place: Place;
}

export interface Module {
  readonly name: string;
  readonly commands: readonly Command[];
}

/** How the modules run together. Without `system ... endsystem` all of them synchronise on common actions. */
export type Composition =
  | { readonly kind: "module"; readonly index: number }
  | { readonly kind: "parallel"; readonly parts: readonly Composition[]; readonly on: "common" | readonly string[] }
  | { readonly kind: "hide"; readonly inner: Composition; readonly actions: readonly string[] }
  | { readonly kind: "rename"; readonly inner: Composition; readonly actions: ReadonlyMap<string, string> };

export interface RewardItem {
  /** Undefined for a state reward, empty for `[]`. */
  readonly action: string | undefined;
  readonly guard: Expression;
  readonly value: Expression;
  readonly place: Place;
}

export interface RewardStructure {
  readonly name: string | undefined;
  readonly items: readonly RewardItem[];
  readonly place: Place;
}

export interface Model {
  readonly type: ModelType;
  readonly variables: readonly Variable[];
  readonly modules: readonly Module[];
  readonly composition: Composition;
  /** The condition of `init ... endinit`. */
  readonly initialStates: Expression | undefined;
  readonly labels: ReadonlyMap<string, Expression>;
  readonly rewards: readonly RewardStructure[];
  /** The constants and formulas, which properties may name. */
  readonly definitions: ReadonlyMap<string, Expression>;
}
