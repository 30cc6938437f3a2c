// The distribution of accumulated reward, and what a method for it looks like.
import type { TiledMatrix } from "@sojourn/bdd";
import { type Accuracy, type ErrorKind, type Provenance, type SolverOptions, tolerance } from "../core/index.js";
import type { Chain } from "../matrix/index.js";

export interface PerformabilityOptions extends SolverOptions {
  /** A name in `performabilityMethods`; default `auto`. */
  readonly method?: string;
  /** Fixes the grid: in units of reward for `markovian`, and of time for `picard` and `discretisation`. */
  readonly step?: number;
  /** Fixes the least probability of a path that `paths` follows. */
  readonly pathWeight?: number;
}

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
  /** By state, 1 if a path may end there and else 0; default: all 1. A path that leaks never counts. */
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

export function ceilingOf({ bounds, search }: Plan): number {
  return bounds.reduce((most, bound) => Math.max(most, bound), search?.ceiling ?? -Infinity);
}

export function latestOf({ times }: Plan): number {
  return times.reduce((most, time) => Math.max(most, time), 0);
}

/** A number for each start. */
export interface ValuesByStart extends Provenance {
  readonly values: Float64Array;
  /** Absolute. */
  readonly errors: Float64Array;
  readonly kind: ErrorKind;
}

/** A grid or an inversion is held to epsilon in absolute terms. */
export function accuracyFor(kind: ErrorKind, { epsilon, absolute }: Accuracy): Accuracy {
  return { epsilon, absolute: absolute || kind !== "bound" };
}

export function meets({ values, errors, kind }: ValuesByStart, accuracy: Accuracy): boolean {
  const held = accuracyFor(kind, accuracy);
  return errors.every((error, start) => error <= tolerance(held, values[start]));
}

/**
 * P(Y(time) <= bound, and the state at that time is final), for the times and bounds of a plan. A method that refines
 * each value may stop at the absolute error `enough`, if that is given, instead of at epsilon.
 */
export type RewardDistribution = (time: number, bound: number, enough?: number) => ValuesByStart;

/** It is asked only for positive times, and bounds within the range of Y. It works when values are asked for. */
export type PerformabilityMethod<Subject = PerformabilityProblem> = (
  subject: Subject,
  plan: Plan,
  options: PerformabilityOptions,
) => RewardDistribution;
