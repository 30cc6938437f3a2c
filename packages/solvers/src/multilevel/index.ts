export { blockAggregation, MetastableSets, type SolveAggregated } from "./block/metastable-sets.js";
export { Coarsening } from "./pairwise/coarsening.js";
export { LeftCycles } from "./pairwise/left-cycles.js";
export { RightCycles } from "./pairwise/right-cycles.js";
export { SymbolicCycles } from "./symbolic/cycles.js";
export { type Boundaries, faultOfLevels } from "./symbolic/levels.js";
