// What `sojourn/bdd` publishes. Every name here has to keep working in later releases.
export { OutOfReachError } from "./errors.js";
