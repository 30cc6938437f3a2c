export { automaticPassage } from "./auto.js";
export { AutomaticCurve } from "./markov.js";
