export { autoTransient } from "./auto.js";
export { autoMeasures } from "./measures.js";
