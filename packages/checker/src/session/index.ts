export { Analysis, type AnalysisOptions, type Summary } from "./analysis.js";
export { familiesOf, type Question } from "./question.js";
export type { TraceQuestion, TraceStep } from "./trace.js";
