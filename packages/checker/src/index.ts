export {
  accuracyOf,
  checkSettings,
  type Failure,
  generalOptions,
  type Result,
  type Row,
  roundedOutwards,
  type Settings,
} from "./core/index.js";
export type { Distribution, InitialDistribution, KnownPoint, PassageQuestion } from "./measures/index.js";
export {
  Analysis,
  type AnalysisOptions,
  familiesOf,
  type Question,
  type Summary,
  type TraceQuestion,
  type TraceStep,
} from "./session/index.js";
