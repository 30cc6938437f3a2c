export { Factors } from "./factors.js";
export { type Eliminated, eliminate } from "./gth.js";
export { leastEliminationWork, refuseElimination } from "./reduction.js";
