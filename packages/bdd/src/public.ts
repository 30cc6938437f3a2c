// What `sojourn/bdd` publishes. Every name here has to keep working in later releases.

export type { Entry } from "./diagram/inspection.js";
export { Manager, type ManagerOptions } from "./diagram/manager.js";
export { type Diagram, ONE, ZERO } from "./diagram/node-table.js";
export type { Partition } from "./diagram/partition.js";
export { OutOfReachError, type Refusal, type RefusalReason } from "./errors.js";
