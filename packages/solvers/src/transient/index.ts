export { ExploredChain } from "../adaptive/explored-chain.js";
export type { SparseVector } from "../adaptive/explored-front.js";
export { type Exploration, type Explored, explore } from "../adaptive/exploring.js";
export { type ExponentialOptions, exponential } from "../expm/exponential.js";
export type {
  Measure,
  TransientOptions,
  TransientProblem,
  TransientSolution,
  TransientVectorProblem,
  TransientVectorSolution,
} from "./problem.js";
export { solveTransient, solveTransientVector, transientMethods } from "./solve.js";
export { PoissonSeries, type Terms, uniformize } from "./uniformization/poisson-series.js";
