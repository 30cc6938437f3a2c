// What the command line and the page build on. `public.ts` has what is published.
export { WorkerRunner } from "./browser/workers.js";
export { unlessAborted } from "./jobs/abort.js";
export { type Cell, csvLine } from "./jobs/csv.js";
export { errorOf, faultOf, faultsIn, locationIn } from "./jobs/faults.js";
export type { Fault, Finding, Job, Observer, Outline, Resources, Runner } from "./jobs/job.js";
export { ModelText, without } from "./jobs/model-text.js";
export { checkJob } from "./jobs/schema.js";
export { MAX_POINTS, type Outcome, type Plan, planSweep, pointsOf, runSweep, type Sweep } from "./jobs/sweep.js";
export { diskError, onDisk, readModel, readSource, writeLines } from "./node/files.js";
export { startEngine } from "./node/start-engine.js";
export { ThreadRunner } from "./node/threads.js";
