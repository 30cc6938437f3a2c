export { blockAggregation, MetastableSets, RATE_TO_HEAVIEST, type SolveAggregated } from "./block/metastable-sets.js";
export { PairwiseCycles } from "./pairwise/cycles.js";
export { SymbolicCycles } from "./symbolic/cycles.js";
export { type Boundaries, faultOfLevels } from "./symbolic/levels.js";
