export { browserHost, type ThreadRequest } from "./browser-host.js";
export { formatBytes } from "./heap.js";
export type { Host, WorkerData } from "./host.js";
export { MOST_ITEMS, serve } from "./job-control.js";
export { machineLimits } from "./node-limits.js";
export { type Job, serial } from "./thread-pool.js";
export {
  Arena,
  elementwise,
  type Records,
  type Vector,
  type Words,
  Workspace,
  type WorkspaceOptions,
} from "./workspace.js";
