export { Analysis, type AnalysisOptions, familiesOf, type Summary } from "./query/analysis.js";
export { type Distribution, distributionsOf } from "./query/distribution.js";
export type { Failure, KnownPoint, PassageQuestion, Question, Result, Row, Settings } from "./query/question.js";
export { accuracyOf, checkSettings } from "./query/settings.js";
