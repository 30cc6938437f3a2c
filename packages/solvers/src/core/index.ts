export * from "./accuracy.js";
export * from "./method.js";
export * from "./monitor.js";
export * from "./options.js";
export * from "./poisson.js";
export * from "./refine.js";
export * from "./tuning/index.js";
export * from "./work.js";
