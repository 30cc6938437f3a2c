export { Chain, type Relaxation } from "./chain.js";
export { formatBytes, OutOfMemoryError } from "./heap.js";
export { PagedVector } from "./paged-vector.js";
export { type Direction, mostPlanBytes } from "./sweep-plan.js";
export type { Job } from "./team.js";
export type { Side } from "./tile-layout.js";
export { type Arena, elementwise, type Vector, Workspace, type WorkspaceOptions } from "./workspace.js";
