export { faultOfLevels } from "./levels.js";
export { SymbolicCycles } from "./symbolic.js";
