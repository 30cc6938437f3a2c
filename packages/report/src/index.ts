// What the command and the page both show.
export { type Panel, panelsOf } from "./plot/panels.js";
export * from "./plot/trace-panels.js";
export * from "./results/csv.js";
export * from "./results/plan.js";
export * from "./results/progress.js";
export * from "./results/remarks.js";
export * from "./results/report.js";
export * from "./results/sizes.js";
export * from "./results/tables.js";
export * from "./results/trace.js";
export * from "./words/advice.js";
export * from "./words/numbers.js";
export * from "./words/printable.js";
export * from "./words/values.js";

/** The library that draws is large, so it is loaded only when it is used. */
export const loadFigures = (): Promise<typeof import("./plot/figure.js")> => import("./plot/figure.js");
