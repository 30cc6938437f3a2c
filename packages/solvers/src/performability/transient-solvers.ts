import type { SolverOptions } from "../core/index.js";
import type {
  TransientProblem,
  TransientSolution,
  TransientVectorProblem,
  TransientVectorSolution,
} from "../transient/index.js";
import type { ValuesByStart } from "./problem.js";

/** They choose their own method, and so belong to a higher layer, which passes them in. */
export interface TransientSolvers {
  solveTransient(problem: TransientProblem, options: SolverOptions): TransientSolution;
  solveTransientVector(problem: TransientVectorProblem, options: SolverOptions): TransientVectorSolution;
}

/** The expected value of a function of the state, from each start. */
export function fromStarts(
  transient: TransientSolvers,
  problem: Omit<TransientVectorProblem, "side" | "wanted">,
  starts: readonly number[],
  { epsilon, absolute, monitor }: SolverOptions,
): ValuesByStart {
  const solution = transient.solveTransientVector(
    { ...problem, side: "right", wanted: starts },
    { epsilon, absolute, monitor },
  );
  const [values, errors] = [solution.values, solution.errors].map((all) => Float64Array.from(starts, (at) => all[at]));
  return { values, errors, kind: solution.kind, method: solution.method, stats: solution.stats };
}
