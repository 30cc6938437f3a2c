export { copiesIn, count } from "./counting.js";
export { SLACK } from "./equality.js";
export { type Cone, Influence } from "./influence.js";
export { lump } from "./lumping.js";
export type { Observation } from "./observation.js";
export { type Blocks, Quotient, wholeOf } from "./quotient.js";
export { slice } from "./slicing.js";
export type { Limits } from "./temporary-manager.js";
export { Terms } from "./terms.js";
