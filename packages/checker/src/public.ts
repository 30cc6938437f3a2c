// What `sojourn/solvers` publishes. Every name here has to keep working in later releases.
/// <reference lib="esnext.disposable" preserve="true" />

export {
  type Explanation,
  type ExponentialOptions,
  exponential,
  type Progress,
  Workspace,
  type WorkspaceOptions,
} from "@sojourn/solvers";
export { Analysis, type AnalysisOptions, type Summary } from "./query/analysis.js";
export type { Failure, Question, Result, Row, Settings } from "./query/question.js";
