export { checkLists, type QuestionContext } from "./context.js";
export { type Distribution, distributions } from "./distribution.js";
export { type InitialDistribution, initialDiagram } from "./initial.js";
export {
  probabilityWithin,
  steadyProperties,
  type TransientQuestion,
  transientFormulas,
  transientProperties,
} from "./overview.js";
export { endsOf, type KnownPoint, type PassageQuestion } from "./passage/analysis.js";
export { evaluatePoints, missingPoints } from "./passage/laplace-points.js";
export { passageRows } from "./passage/rows.js";
export { earnerNamed, type PerformabilityQuestion, performabilityRows } from "./performability.js";
export { type Property, writtenProperties } from "./properties.js";
