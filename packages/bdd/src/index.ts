export { sourceLevel, sourceLevels, targetLevel, targetLevels } from "./diagram/levels.js";
export { Manager } from "./diagram/manager.js";
export { type Diagram, ONE, ZERO } from "./diagram/node-table.js";
export { OutOfReachError } from "./errors.js";
