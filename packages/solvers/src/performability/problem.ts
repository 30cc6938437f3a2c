// The distribution of accumulated reward, and what a method for it looks like.
import type { TiledMatrix } from "@sojourn/bdd";
import {
  type Accuracy,
  type ErrorKind,
  type Method,
  type Provenance,
  type SolverOptions,
  tolerance,
} from "../core/index.js";
import type { Chain } from "../matrix/index.js";

/** Transitions that earn the same at each firing. Those between different states are also among the chain's. */
export interface Impulse {
  readonly reward: number;
  readonly rates: TiledMatrix;
}

/** Y(t) is what the chain has earned by time t. Rewards are finite, and may be negative. */
export interface PerformabilityProblem {
  readonly chain: Chain;
  /** Per time unit, by state. */
  readonly rewards: Float64Array;
  readonly impulses: readonly Impulse[];
  /** By state, 1 if a path may end there and else 0; default: all 1. A path that leaves the chain never counts. */
  readonly final?: Float64Array;
  /** The states from which the answer is wanted. */
  readonly starts: readonly number[];
}

/** What a distribution will be asked, so that a method can share its work and leave out the rest. */
export interface Plan {
  /** Finite and not negative. */
  readonly times: readonly number[];
  readonly bounds: readonly number[];
  /** A search will ask for further bounds, from `floor` to `ceiling`. */
  readonly search?: { readonly floor: number; readonly ceiling: number };
}

/** The most that any planned bound leaves to spend, beyond what the lowest reward rate earns anyway. */
export function rewardBudget({ times, bounds, search }: Plan, lowestRate: number): number {
  const ceiling = bounds.reduce((most, bound) => Math.max(most, bound), search?.ceiling ?? -Infinity);
  return times.reduce((most, time) => Math.max(most, ceiling - lowestRate * time), -Infinity);
}

/** A number for each start. */
export interface ValuesByStart extends Provenance {
  readonly values: Float64Array;
  /** Absolute. */
  readonly errors: Float64Array;
  readonly kind: ErrorKind;
  /** Whether the method can hold epsilon only in absolute terms. */
  readonly isAbsolute?: boolean;
}

/** Values that follow from the range of Y alone. */
export function exactly(values: readonly number[]): ValuesByStart {
  const errors = new Float64Array(values.length);
  return { values: Float64Array.from(values), errors, kind: "bound", method: "range", stats: {} };
}

/** The greatest ratio of an error to the one that is allowed. */
export function excessOf({ values, errors }: Pick<ValuesByStart, "values" | "errors">, accuracy: Accuracy): number {
  return errors.reduce(
    (most, error, at) => (error > 0 ? Math.max(most, error / tolerance(accuracy, values[at])) : most),
    0,
  );
}

/**
 * P(Y(time) <= bound, and the state at that time is final), for the times and bounds of a plan. A method that refines
 * each value may stop at the absolute error `enough`, if that is given, instead of at epsilon.
 */
export type RewardDistribution = (time: number, bound: number, enough?: number) => ValuesByStart;

/** A method is asked only for positive times, and bounds within the range of Y. It works when values are asked for. */
export interface PerformabilityMethod<Subject, Options = unknown>
  extends Method<(subject: Subject, plan: Plan, options: SolverOptions & Options) => RewardDistribution> {
  readonly countsImpulses: boolean;
  /** Of the first answers to a plan, where that can be told beforehand. Infinite if it does not apply or fit. */
  work?(subject: Subject, plan: Plan, options: SolverOptions): number;
}
