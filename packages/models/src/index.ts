export { Explorer } from "./explicit/explorer.js";
export { rewardCeiling } from "./explicit/magnitudes.js";
export { checkExportName, exportFiles } from "./formats/export.js";
export { companionsOf, isChainFile } from "./formats/file-names.js";
export { importChain } from "./formats/import.js";
export { checkModel, undefinedConstants } from "./language/check-model.js";
export { checkProperties, checkStates, type Property } from "./language/check-properties.js";
export { decodeSource } from "./language/decode.js";
export {
  type FilterOperator,
  type Formula,
  type Interval,
  isExpression,
  type Path,
  type Query,
  type RewardPath,
} from "./language/formula.js";
export { MAX_SOURCE_LENGTH } from "./language/limits.js";
export type { DelayFamily, Expression, Model, RewardStructure, ValueType, Variable } from "./language/model.js";
export { listOf, suggest } from "./language/names.js";
export { type BinaryOperator, binaryOperators, type UnaryOperator, unaryOperators } from "./language/operators.js";
export { parseModel, parseProperties } from "./language/parse.js";
export type { Constants } from "./language/scope.js";
export { InputError, located, type Place, type Source } from "./language/source.js";
export type { ModelSyntax, PropertiesSyntax, Relation } from "./language/syntax.js";
export { type BuildOptions, buildStateSpace } from "./symbolic/build.js";
export { UnboundedError } from "./symbolic/exploration.js";
export type { Delay, Graph, Rewards, StateSpace } from "./symbolic/state-space.js";
