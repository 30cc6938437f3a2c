export { automaticPassage } from "./auto.js";
