export { formatBytes } from "./kernels/heap.js";
export { Chain, Workspace, type WorkspaceOptions } from "./kernels/index.js";
export type { LaplacePoint } from "./passage/index.js";
export { Analysis, type AnalysisOptions, familiesOf, type Summary } from "./query/analysis.js";
export { type Distribution, distributionsOf } from "./query/distribution.js";
export type { Failure, KnownPoint, PassageQuestion, Question, Result, Row, Settings } from "./query/question.js";
export { accuracyOf, checkSettings, type Family, methodFamilies } from "./query/settings.js";
export type { Progress } from "./solver.js";
