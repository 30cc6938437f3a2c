export { type ChainEntries, chainOfEntries } from "./entries.js";
export { companionsOf, isChainFile } from "./file-names.js";
export { type ImportOptions, importChain } from "./import.js";
export { refuseForeignFormat } from "./read/foreign.js";
export type { ByteSource } from "./read/lines.js";
export { isNumeral, type Row, Table } from "./read/table.js";
export { checkExportName, exportFiles, exportModel } from "./write/export.js";
export { type Drawing, drawingOf } from "./write/writers.js";
