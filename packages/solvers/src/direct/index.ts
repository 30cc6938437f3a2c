export { ComplexElimination } from "./complex.js";
export { type Eliminated, eliminate } from "./eliminate.js";
export { Factors } from "./factors.js";
export { type EliminationPlan, leastEliminationWork, planElimination, refuseElimination } from "./plan.js";
