export { autoTransient } from "./auto.js";
export { type Exploration, type Explored, explore } from "./exploration.js";
