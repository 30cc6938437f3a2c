// The two linear problems, and what a method for them looks like.
import type {
  Approximation,
  ErrorKind,
  OptionTable,
  OptionValues,
  Provenance,
  SolverOptions,
  Stats,
} from "../core/index.js";
import type { Chain, PagedVector, Relaxation } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";

export const iterationOptions = {
  stop: { type: "choice", choices: ["error", "iterates"], summary: "iterates is the classical rule of papers" },
  certify: { type: "switch", summary: "turn a steady-state estimate into a proved bound" },
} as const satisfies OptionTable;

export const relaxationOptions = {
  ...iterationOptions,
  omega: {
    type: "number",
    summary: "relaxation factor",
    rule: "above 0 and below 2",
    holds: (omega: number) => omega > 0 && omega < 2,
  },
} as const satisfies OptionTable;

export const multilevelOptions = {
  ...relaxationOptions,
  levels: {
    type: "list",
    summary: "state bits, from 1, at which to aggregate",
    rule: "whole numbers from 1",
    holds: (bit: number) => Number.isInteger(bit) && bit >= 1,
  },
} as const satisfies OptionTable;

export interface LinearOptions extends SolverOptions, OptionValues<typeof multilevelOptions> {
  /** A name in `linearMethods`; default `auto`. */
  readonly method?: string;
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
