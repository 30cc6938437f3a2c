export { simulationOptions } from "./options.js";
export { batchKernel } from "./runs/batch.js";
export type { Levels } from "./runs/experiment.js";
export type { Measure } from "./runs/measures.js";
export { Process, type Program, type Start } from "./runs/process.js";
export type { Division, Pending, SamplerOptions } from "./sampler.js";
export { type Estimate, type Estimator, errorOf, type System } from "./series.js";
export { DEFAULT_SEED, Simulation } from "./simulation.js";
export type { Prospect } from "./switching.js";
