export type { Backend, Filters, Outcome, Probability, QueryOf, Satisfying } from "./backend.js";
export { Evaluator, Undecided } from "./evaluator.js";
export { evaluateProperty, type PropertyValue } from "./property.js";
