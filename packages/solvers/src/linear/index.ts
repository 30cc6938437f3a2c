export { solveAbsorption } from "./absorption.js";
export { ABSORPTION_VECTORS } from "./absorption-bound.js";
export { linearMethods } from "./methods.js";
export type {
  AbsorptionProblem,
  AbsorptionSolution,
  LinearOptions,
  StationaryProblem,
  StationarySolution,
} from "./problem.js";
export { STATIONARY_VECTORS, solveStationary } from "./stationary.js";
