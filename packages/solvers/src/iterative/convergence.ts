// When an iteration ends, and why.
import { tuning, UNDERFLOW } from "../core/index.js";
import { elementwise, type Vector, type Workspace } from "../runtime/index.js";
import type { LinearSystem } from "./iteration.js";
import type { IterationScheme, Step } from "./scheme.js";

/** The relative error that rounding leaves in an element after a sweep. */
export const ROUNDING_LEVEL = 4 * Number.EPSILON;

/** Why an iterate that no longer changes is not the solution: it cycles, or metastable sets are out of balance. */
export type FalseConvergence = "oscillation" | "metastability";
export type Failure = FalseConvergence | "diverged" | "stagnated" | "too slow";
export type ConvergedReason = "converged" | Failure;
export type Verdict = "converged" | "iterating" | FalseConvergence;

/** How far a step is from passing a test. */
export interface Distance {
  /** What the iteration drives down, and the error that follows from it, both in units of what is allowed. */
  readonly residual: number;
  readonly error: number;
  /** The relative change of the step, where it matters to the test. */
  readonly change: number;
}

/** What a test sees of a solver. It writes to none of the vectors. */
export interface SolverState {
  readonly system: LinearSystem;
  readonly scheme: IterationScheme;
  readonly current: Vector;
  /** What the last step changed. */
  readonly change: Vector;
  /** The residual over the exit rates, which is what a Jacobi step would change. It is valid until the next call or step. */
  residual(): Vector;
}

export interface ConvergenceTest {
  /** For reports of progress. */
  readonly phase: string;
  /** Called after each step, so it takes no product. */
  measure(solver: SolverState, step: Step): Distance;
  /** The test on the true residual, made once the measured error is at most 1. */
  confirm(solver: SolverState): Verdict;
}

/** The weights max(values, floor) of a maximum norm. The floor is positive. */
export interface NormWeights {
  readonly values: Vector;
  readonly floor: number;
}

/** The greatest |x| / weight. */
export function weightedMaxNorm(workspace: Workspace, x: Vector, { values, floor }: NormWeights): number {
  return workspace.kernels.weightedMaxNorm(elementwise(x), { x, weights: values, floor }).maximum();
}

/** The greatest relative change of an element in the last step. */
export function elementwiseChange({ system, current, change }: SolverState): number {
  return weightedMaxNorm(system.chain.workspace, change, { values: current, floor: UNDERFLOW });
}

/** Passes once |residual| <= target * weight in every state. The weights may follow the iterate. */
export function residualTest(phase: string, target: number, weights: () => NormWeights): ConvergenceTest {
  const norm = ({ system }: SolverState, x: Vector): number => weightedMaxNorm(system.chain.workspace, x, weights());
  return {
    phase,
    measure(solver, { sweeps }) {
      // The change per sweep is close enough to the residual to tell when that is worth computing.
      const residual = norm(solver, solver.change) / target;
      return { residual, error: residual / sweeps, change: elementwiseChange(solver) };
    },
    confirm(solver) {
      const residual = norm(solver, solver.residual());
      if (residual <= target) return "converged";
      const change = norm(solver, solver.change) + Number.EPSILON;
      return residual > tuning.linear.oscillation.residualPerChange * change ? "oscillation" : "iterating";
    },
  };
}
