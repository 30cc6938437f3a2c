export { autoAbsorption } from "./absorption.js";
export { autoStationary, autoSubsolvers } from "./stationary.js";
