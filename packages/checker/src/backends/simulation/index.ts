export { readingOf, type Simulated, simulateFormula } from "./formula.js";
export { justAbove, Queries } from "./queries.js";
export { canSimulate, inapplicable } from "./scope.js";
export { sourcesIn } from "./sources.js";
export { ModelSystem, type Starts } from "./system.js";
export { type RunEvent, randomRun } from "./trace.js";
