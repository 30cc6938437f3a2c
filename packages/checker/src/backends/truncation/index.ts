export { canTruncate, truncationEngine } from "./engine.js";
export { countersBeside, type Grown, Growth } from "./growth.js";
export { leafMeasure, type Measure } from "./measure.js";
export { cannotGive, isLongRun, type Leaf } from "./split.js";
export { soleStartOf, startsNamed } from "./starts.js";
