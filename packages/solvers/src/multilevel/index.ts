export { FlowCycles } from "./flow-cycles.js";
export { faultOfLevels } from "./levels.js";
export { SymbolicCycles } from "./symbolic-cycles.js";
