export * from "./discrete.js";
export * from "./families.js";
export * from "./linear.js";
export * from "./passage.js";
export * from "./performability.js";
export * from "./transient.js";
