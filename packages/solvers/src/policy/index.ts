export * from "./discrete.js";
export * from "./linear/index.js";
export * from "./passage/index.js";
export * from "./performability/index.js";
export * from "./scheduler.js";
export * from "./transient/index.js";
