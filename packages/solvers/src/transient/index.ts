export type {
  Measure,
  TransientOptions,
  TransientProblem,
  TransientSolution,
  TransientVectorProblem,
  TransientVectorSolution,
} from "./problem.js";
export { solveTransient, solveTransientVector, transientMethods } from "./solve.js";
