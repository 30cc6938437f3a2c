export { keyOf } from "./code.js";
export { type DistanceOptions, distanceTo, levelsOf } from "./distance.js";
export { disjunction, isState, negation } from "./expressions.js";
export { compileProgram } from "./program.js";
export { stateNamedBy } from "./start.js";
