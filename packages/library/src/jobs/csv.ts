import Papa from "papaparse";

export type Cell = string | number | bigint | boolean | undefined;

/**
 * All text is quoted, so that a spreadsheet which splits at semicolons finds no cell of its own in it. Text that
 * would start a formula gets an apostrophe.
 */
const style = { quotes: (cell: Cell) => typeof cell === "string", escapeFormulae: /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/ };

export function csvLine(cells: readonly Cell[]): string {
  return Papa.unparse([cells], style);
}
