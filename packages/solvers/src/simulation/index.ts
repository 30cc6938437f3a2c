export { simulationOptions } from "./options.js";
