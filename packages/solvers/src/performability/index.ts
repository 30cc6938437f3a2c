export { type Moments, momentsOf } from "./moments.js";
export { fits, justBelow } from "./numbers.js";
export {
  accuracyFor,
  meets,
  type PerformabilityOptions,
  type PerformabilityProblem,
  type ValuesByStart,
} from "./problem.js";
export { Quantiles } from "./quantiles.js";
export { performabilityMethods, solvePerformability } from "./solve.js";
