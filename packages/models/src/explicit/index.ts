export { Explorer } from "./explorer.js";
export { earningRange, type Range, rewardCeiling } from "./magnitudes.js";
