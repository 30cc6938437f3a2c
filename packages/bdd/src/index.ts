export { OutOfReachError } from "./errors.js";
