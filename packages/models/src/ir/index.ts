export {
  type FilterOperator,
  type Formula,
  type Interval,
  isExpression,
  type Ltl,
  type Path,
  type Query,
  type Relation,
  type RewardPath,
} from "./formula.js";
export { MAX_SOURCE_LENGTH } from "./limits.js";
export type { DelayFamily, Expression, Model, RewardStructure, ValueType, Variable } from "./model.js";
export { listOf, suggest } from "./names.js";
export { hasNext, operandsOf, subformulasOf } from "./operands.js";
export { type BinaryOperator, binaryOperators, type UnaryOperator, unaryOperators } from "./operators.js";
export { remember } from "./remember.js";
export { type ModelType, semantics } from "./semantics.js";
export { InputError, located, type Place, type Source } from "./source.js";
export { TermTable } from "./term-table.js";
export { timeIn } from "./terms.js";
