export { Explorer } from "./explicit/explorer.js";
export { rewardCeiling } from "./explicit/magnitudes.js";
export { type ChainEntries, chainOfEntries } from "./formats/entries.js";
export { companionsOf, isChainFile } from "./formats/file-names.js";
export { type ImportOptions, importChain } from "./formats/import.js";
export { refuseForeignFormat } from "./formats/read/foreign.js";
export type { ByteSource } from "./formats/read/lines.js";
export { isNumeral, type Row, Table } from "./formats/read/table.js";
export { checkExportName, exportFiles } from "./formats/write/export.js";
export {
  type FilterOperator,
  type Formula,
  type Interval,
  isExpression,
  type Path,
  type Query,
  type Relation,
  type RewardPath,
} from "./ir/formula.js";
export type { DelayFamily, Expression, Model, RewardStructure, ValueType, Variable } from "./ir/model.js";
export { listOf, suggest } from "./ir/names.js";
export { type BinaryOperator, binaryOperators, type UnaryOperator, unaryOperators } from "./ir/operators.js";
export { type ModelType, semantics } from "./ir/semantics.js";
export { InputError, located, type Place, type Source } from "./ir/source.js";
export { checkModel } from "./prism/check-model.js";
export { checkProperties, checkStates, type Property } from "./prism/check-properties.js";
export { definedConstants, evaluateConstant, undefinedConstants } from "./prism/constants.js";
export { decodeSource } from "./prism/decode.js";
export { MAX_SOURCE_LENGTH } from "./prism/limits.js";
export { parseModel, parseProperties } from "./prism/parse.js";
export type { Constants, GivenConstants } from "./prism/scope.js";
export type { ModelSyntax, PropertiesSyntax } from "./prism/syntax.js";
export { type BuildOptions, buildStateSpace } from "./symbolic/build.js";
export { UnboundedError } from "./symbolic/exploration.js";
export type { Delay, Graph, RateRows, Rewards, StateSpace } from "./symbolic/state-space.js";
