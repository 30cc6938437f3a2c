// What `sojourn/solvers` publishes. Every name here has to keep working in later releases.
/// <reference lib="esnext.disposable" preserve="true" />

export { type ExponentialOptions, exponential } from "./expm/exponential.js";
export { Workspace, type WorkspaceOptions } from "./kernels/index.js";
export { Analysis, type AnalysisOptions, type Summary } from "./query/analysis.js";
export type { Failure, Question, Result, Row, Settings } from "./query/question.js";
export type { Progress } from "./solver.js";
