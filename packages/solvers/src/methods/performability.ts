export {
  accuracyFor,
  fits,
  justBelow,
  meets,
  momentsOf,
  type PerformabilityOptions,
  type PerformabilityProblem,
  performabilityMethods,
  Quantiles,
  solvePerformability,
  type ValuesByStart,
} from "../performability/index.js";
