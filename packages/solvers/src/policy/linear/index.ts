export { autoAbsorption } from "./absorption.js";
export { autoOccupancy, autoStationary, autoSubsolvers } from "./stationary.js";
