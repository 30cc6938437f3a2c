export { diagramEngine } from "./diagrams/backend.js";
export { Numerics } from "./diagrams/numerics.js";
export { openPassage } from "./diagrams/passage-region.js";
export { type Earnings, performabilityProblem } from "./diagrams/reward-chain.js";
export { requireSupport, semanticsOf } from "./diagrams/semantics.js";
export type { Engine } from "./engine.js";
export { truncationEngine } from "./truncation/backend.js";
