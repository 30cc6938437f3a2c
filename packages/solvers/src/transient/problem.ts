// The two transient problems, and what a method reports.
import type { Approximation, ErrorKind, Provenance, SolverOptions } from "../core/index.js";
import type { Chain, PagedVector, Side } from "../matrix/index.js";

export interface TransientOptions extends SolverOptions {
  /** A name in `transientMethods`; default `auto`. */
  readonly method?: string;
  /** Adds the operations, the storage and the rounding error to the stats. */
  readonly instrument?: boolean;
}

/** x(t) = start exp(Q t) on the left side, and exp(Q t) start on the right. Q may be a subgenerator. */
export interface Evolution {
  readonly chain: Chain;
  readonly side: Side;
  /** One value for each state, none negative. It is not changed. */
  readonly start: ArrayLike<number>;
}

/** The sum of `weights * x(t)`; if `accumulated`, its integral over [0, t]. */
export interface Measure {
  /** None is negative. */
  readonly weights: PagedVector;
  readonly accumulated?: boolean;
  /** A smaller value is sought only with the error that this one may have. */
  readonly floor?: number;
}

/** Every measure at every time. Epsilon applies to each. */
export interface TransientProblem extends Evolution {
  /** Finite and not negative, in any order. */
  readonly times: readonly number[];
  readonly measures: readonly Measure[];
}

export interface TransientSolution extends Provenance {
  /** By time, then by measure. */
  readonly values: readonly (readonly Approximation[])[];
  /** As in `Outcome`. If so, a solve without a `floor` costs little more. */
  readonly isElementwise: boolean;
  readonly warnings: readonly string[];
}

/** x(t) itself; if `accumulated`, its integral over [0, t]. */
export interface Horizon {
  readonly time: number;
  readonly accumulated?: boolean;
}

export function latestTime(horizons: readonly Horizon[]): number {
  return horizons.reduce((latest, { time }) => Math.max(latest, time), 0);
}

export interface TransientVectorProblem extends Evolution, Horizon {
  /** The states to which epsilon applies; default: all. The others get a value too, with the error that it has. */
  readonly wanted?: readonly number[];
}

export interface TransientVectorSolution extends Provenance {
  readonly values: Float64Array;
  /** Absolute, by state. */
  readonly errors: Float64Array;
  readonly kind: ErrorKind;
  readonly warnings: readonly string[];
}

/** How far the vectors that a method has summed up may be from the true ones. */
export interface Outcome extends Provenance {
  readonly kind: ErrorKind;
  /**
   * By horizon: the sums are exact for a process that was disturbed by this much in all, before that time. The norm is
   * the one that the chain cannot increase: the 1-norm on the left side, the maximum on the right.
   */
  readonly defects: readonly number[];
  /** A further error, relative to the answer: mostly that of rounding. */
  readonly relative: number;
  /**
   * A relative error d in the rate of a decay exp(-L) changes it by d L. So a value of exp(-L) times the greatest possible
   * one has at least L times this as its relative error. Default: 0, where `relative` grows with the time anyway.
   */
  readonly rateError?: number;
  /** Whether the method rounds each element relative to itself, and so can keep the digits of a tiny answer. */
  readonly isElementwise: boolean;
}

/** The allowance for the rounding of a sum of products of one sign, relative to the sum. */
export function roundingOfSum(terms: number): number {
  return (Math.sqrt(terms) + 16) * Number.EPSILON;
}

/** The allowance for the elements below 1e-300, which the kernels flush to 0: a defect of 1e10 of them. */
export const UNDERFLOW_DEFECT = 1e-290;
