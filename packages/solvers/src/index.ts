export * from "./core/index.js";
export { type Chain, CompressedChain, type PagedVector, TiledChain } from "./matrix/index.js";
export * from "./methods/index.js";
export * from "./runtime/index.js";
export * from "./simulation/index.js";
