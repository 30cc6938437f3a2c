export {
  type AbsorptionSolution,
  type LinearOptions,
  linearMethods,
  solveAbsorption,
  solveStationary,
} from "../linear/index.js";
export { faultOfLevels } from "../multilevel/index.js";
