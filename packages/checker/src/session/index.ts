export { Analysis, type AnalysisOptions, distributionsOf, type Summary } from "./analysis.js";
export { familiesOf, type Question } from "./question.js";
