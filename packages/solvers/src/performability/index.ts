export { type Moments, momentsOf } from "./moments.js";
export { fits, justBelow } from "./numbers.js";
export {
  accuracyFor,
  type Evaluation,
  meets,
  type PerformabilityOptions,
  type PerformabilityProblem,
} from "./problem.js";
export { Quantiles } from "./quantiles.js";
export { performabilityMethods, solvePerformability } from "./solve.js";
