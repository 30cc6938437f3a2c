// The two linear problems, and what a method for them looks like.
import type { Approximation, ErrorKind } from "../accuracy.js";
import type { Chain, PagedVector, Relaxation, Vector } from "../kernels/index.js";
import type { Provenance, SolverOptions, Stats } from "../solver.js";

export interface LinearOptions extends SolverOptions {
  /** A name in `linearMethods`; default `auto`. */
  readonly method?: string;
  readonly omega?: number;
  readonly levels?: readonly number[];
  readonly stop?: "error" | "iterates";
  readonly certify?: boolean;
  /** The state bits, counted from 0, at which a module begins and at which a variable begins: hints for aggregation. */
  readonly boundaries?: { readonly modules: readonly number[]; readonly variables: readonly number[] };
}

/** x Q = 0 on an irreducible chain that does not leak. */
export interface StationaryProblem {
  readonly chain: Chain;
  /** The non-negative functions whose long-run means are wanted. Epsilon applies to each. */
  readonly measures: readonly PagedVector[];
  /** A state that is likely to be typical, such as the initial one. It only speeds the solve. */
  readonly start?: number;
  /** Values to start from instead. With them, epsilon applies to each state's probability too. */
  readonly refine?: Float64Array;
  /** If given, it receives the distribution. */
  readonly distribution?: Float64Array;
}

export interface StationarySolution extends Provenance {
  readonly values: readonly Approximation[];
  readonly warnings: readonly string[];
}

/**
 * Q x + gain = 0 on a chain from which every state leaks sooner or later: x is what is gained until then. With the rate
 * into a goal as the gain, that is the probability of reaching it.
 */
export interface AbsorptionProblem {
  readonly chain: Chain;
  /** Per time unit, and non-negative. */
  readonly gain: PagedVector;
  /** The states whose values are needed; default: all. Every state must be reachable from one of them. */
  readonly wanted?: readonly number[];
}

export interface AbsorptionSolution extends Provenance {
  readonly values: Float64Array;
  /** Absolute, by state. */
  readonly errors: Float64Array;
  readonly kind: ErrorKind;
  readonly warnings: readonly string[];
}

/** Either problem, as an iteration sees it: the stationary one is on the left side and has no gain. */
export interface Equations extends Omit<Relaxation, "omega"> {
  readonly chain: Chain;
}

/** The vectors of an iteration. A step may exchange them. */
export interface Iterate {
  current: Vector;
  spare: Vector;
}

export interface Iteration {
  /**
   * Improves `iterate.current` and returns the number of sweeps of the full chain that this took. It may overwrite
   * `iterate.spare`; if `compare` is set, it leaves there what `current` was before the last of those sweeps.
   */
  step(iterate: Iterate, compare: boolean): number;
  stats?(): Stats;
}
