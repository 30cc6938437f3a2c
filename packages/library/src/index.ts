// What the command line builds on. `public.ts` has what is published.
export { unlessAborted } from "./jobs/abort.js";
export { errorOf, faultOf, faultsIn, locationIn } from "./jobs/faults.js";
export type { Fault, Finding, Job, Observer, Outline, Resources, Runner } from "./jobs/job.js";
export { checkJob } from "./jobs/schema.js";
export { MAX_POINTS, type Outcome, type Plan, planSweep, pointsOf, runSweep, type Sweep } from "./jobs/sweep.js";
export { Draft, readModel, readSource, writeLines } from "./node/files.js";
export { startEngine } from "./node/start-engine.js";
export { ThreadRunner } from "./node/threads.js";
