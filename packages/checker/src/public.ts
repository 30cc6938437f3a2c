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
export type { Failure, Result, Row, Settings } from "./core/index.js";
export { Analysis, type AnalysisOptions, type Question, type Summary } from "./session/index.js";
