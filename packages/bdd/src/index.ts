export { sourceLevel, sourceLevels, targetLevel, targetLevels } from "./diagram/levels.js";
export { Manager } from "./diagram/manager.js";
export { forEachMinterm, minterm } from "./diagram/minterms.js";
export { type Diagram, ONE, ZERO } from "./diagram/node-table.js";
export type { Partition } from "./diagram/partition.js";
export { type TransferOptions, transfer } from "./diagram/transfer.js";
export { Interruption, OutOfReachError, type Refusal, type RefusalReason } from "./errors.js";
export { componentsOf } from "./matrix/components.js";
export { type Block, LabelledMatrix } from "./matrix/labelled-matrix.js";
export { rowSums } from "./matrix/row-sums.js";
export { PAGE_SIZE, type PagedValues, StateIndex } from "./matrix/state-index.js";
export {
  type EntryVisitor,
  forEachEntry,
  pageOf,
  type TiledMatrix,
  tileDiagram,
  tileEntries,
  tilesByRowPage,
} from "./matrix/tiles.js";
export { TripleTable } from "./matrix/triple-table.js";
