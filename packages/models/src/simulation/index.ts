export { disjunction, isState, negation } from "../ir/expressions.js";
export { type DistanceOptions, distanceTo, levelsOf } from "./distance.js";
export { compileProgram } from "./program.js";
export { stateNamedBy } from "./start.js";
