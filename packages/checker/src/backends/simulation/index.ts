export { readingOf, type Simulated, simulateFormula } from "./formula.js";
export { justAbove, Queries, shareOf } from "./queries.js";
export { sourcesIn } from "./sources.js";
export { inapplicable, ModelSystem, type Starts } from "./system.js";
export { type RunEvent, randomRun } from "./trace.js";
