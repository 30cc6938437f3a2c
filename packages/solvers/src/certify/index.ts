export { boundAbsorption } from "./absorption.js";
export { boundByHittingTimes, type HittingTimes, type WeightedTimes } from "./hitting-times.js";
export type { MeansBound } from "./means.js";
export { Residuals } from "./residuals.js";
export { BYTES_PER_FLOW, boundBySpanningTree } from "./spanning-tree.js";
