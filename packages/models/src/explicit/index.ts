export { Explorer } from "./explorer.js";
export { rewardCeiling } from "./magnitudes.js";
