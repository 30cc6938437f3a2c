export { proveAbsorption, worstWanted } from "./absorption.js";
export { eliminateAbsorption, eliminateStationary } from "./elimination.js";
export * from "./occupancy.js";
export * from "./problem.js";
export { findRegenerationState, regenerate } from "./regeneration.js";
export { canRestart, solveByRestarts } from "./restart.js";
export { aggregatedSolver, iterateStationary, STATIONARY_VECTORS } from "./stationary.js";
