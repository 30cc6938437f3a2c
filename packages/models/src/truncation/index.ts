export { buildGuided } from "../symbolic/build.js";
export { BudgetError, type BuildBudget } from "../symbolic/exploration.js";
