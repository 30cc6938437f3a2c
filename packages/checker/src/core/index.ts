export * from "./deferred.js";
export * from "./reading.js";
export * from "./rows.js";
export * from "./settings.js";
export * from "./smaller-side.js";
export * from "./solve-log.js";
