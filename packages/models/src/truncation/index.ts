export { buildGuided } from "../symbolic/build.js";
export { BudgetError, type BuildBudget } from "../symbolic/exploration.js";
export { solutionsOf } from "../symbolic/first-guess.js";
export { type Box, Boxes, type BoxTruncation, type Face } from "./boxes.js";
export { builtInLabelsIn, greatestComparand } from "./conditions.js";
export { type Confinement, confine } from "./confinement.js";
export { frozen, idleCounters } from "./counters.js";
export { ExploredSet, type ExploredTruncation } from "./explored-set.js";
export { overriding, type Truncation, type TruncationOptions } from "./truncation.js";
