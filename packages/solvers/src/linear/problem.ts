// The two linear problems, their options, and what solving them by iteration needs from above.
import { OutOfReachError } from "@sojourn/bdd";
import type { Approximation, ErrorKind, OptionTable, OptionValues, Provenance, SolverOptions } from "../core/index.js";
import type { LinearSystem, SolverStrategy } from "../iterative/index.js";
import type { Chain, PagedVector } from "../matrix/index.js";
import type { Boundaries } from "../multilevel/index.js";
import type { Vector } from "../runtime/index.js";

export const iterationOptions = {
  stop: { type: "choice", choices: ["error", "iterates"], summary: "iterates is the classical rule of papers" },
  certify: { type: "switch", summary: "refuse a steady state that cannot be proved; turned off, skip the proof" },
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
  /** Hints for aggregation. */
  readonly boundaries?: Boundaries;
}

/** x Q = 0 on an irreducible chain without absorption. */
export interface StationaryProblem {
  readonly chain: Chain;
  /** The functions whose long-run means are wanted. Epsilon applies to each. */
  readonly measures: readonly PagedVector[];
  /** A state that is likely to be typical, such as the initial one. It only speeds the solve. */
  readonly start?: number;
  /** Values to start from instead. With them, epsilon applies to each state's probability too. */
  readonly guess?: Float64Array;
  /** If given, it receives the distribution x. The error of the mean of r then also covers the sum of |r| |x - pi|. */
  readonly distribution?: Float64Array;
}

export interface StationarySolution extends Provenance {
  readonly values: readonly Approximation[];
  /** Whether each element of the distribution has no greater relative error than a mean has. */
  readonly isElementwise?: boolean;
  readonly warnings: readonly string[];
}

/**
 * Q x + b = 0 on a chain that is absorbed from every state sooner or later: x is the reward that is earned until then, at
 * the rate b. With the rate into a goal as b, that is the probability of reaching it.
 */
export interface AbsorptionProblem {
  readonly chain: Chain;
  /** The right-hand side, which is non-negative. */
  readonly b: PagedVector;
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

/** The refusal of a solve that has proved something. The errors of its solution are wide, and may be infinite. */
export class Unfinished<Solution> extends OutOfReachError {
  constructor(
    refusal: OutOfReachError,
    readonly solution: Solution,
  ) {
    super(refusal.message, refusal.refusal);
  }
}

/** A problem may need several systems solved, one after the other. */
export type MakeStrategy = (system: LinearSystem, options: LinearOptions) => SolverStrategy;
export type SolveStationary = (problem: StationaryProblem, options: LinearOptions) => StationarySolution;

export interface Subsolvers {
  /** For the problem itself, and for a system that only serves its error. */
  readonly strategy: MakeStrategy;
  readonly auxiliaryStrategy: MakeStrategy;
  /** For aggregated chains. */
  readonly stationary: SolveStationary;
}

/** The means of the measures under x, which need not sum to 1. */
export function meansUnder(
  { chain, measures }: StationaryProblem,
  x: Vector,
  norm = chain.workspace.norm(x),
): number[] {
  return measures.map((measure) => chain.dot(measure, x).sum / norm);
}

export function storeDistribution({ chain, distribution }: StationaryProblem, x: Vector): void {
  if (!distribution) return;
  const total = chain.workspace.norm(x);
  for (let state = 0; state < x.length; state++) distribution[state] = x[state] / total;
}

/** For a solve that serves another. It reports its progress, but not its choices. */
export function unexplained(options: LinearOptions): LinearOptions {
  const { monitor } = options;
  return { ...options, monitor: monitor && { progress: (progress) => monitor.progress(progress), explain() {} } };
}
