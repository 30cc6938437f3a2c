// A matrix as a table, from R, NumPy, pandas or a spreadsheet.
import type { Listing } from "../listing.js";
import { findLayout } from "./csv-layout.js";
import { isPlaceholder } from "./csv-outline.js";
import type { ReadOptions } from "./generator.js";
import { type Input, placeOfLine } from "./lines.js";
import { MatrixReader } from "./matrix.js";
import { type Row, Table } from "./table.js";

/** The names of the states become labels. */
export function readCsv(input: Input, options: ReadOptions): Listing {
  const table = new Table(input);
  const { lines, columns, names } = findLayout(table);
  const forEachCell = (visit: (row: Row, column: number, rowState: number, columnState: number) => void): void => {
    let state = 0;
    for (const row of table.rows()) {
      if (row.line !== lines[state]) continue;
      columns.forEach((column, columnState) => {
        const cell = row.cells[column];
        // Off the diagonal, NA is a rate that is not known.
        const isNothing = columnState === state ? isPlaceholder(cell) : /^[-–—.]?$/.test(cell);
        if (cell !== "0" && !isNothing) visit(row, column, state, columnState);
      });
      state++;
    }
  };

  table.findDecimalMark(forEachCell);
  const reader = new MatrixReader(options, "matrix", lines.length);
  forEachCell((row, column, rowState, columnState) => {
    const fault = reader.add(rowState, columnState, table.number(row, column, "a rate"), row.line);
    if (fault) table.fail(fault, row, column);
  });
  const { precision } = table;
  const listing = reader.finish({ precision, firstRow: 1, placeOf: (line) => placeOfLine(input, line) });
  for (const [state, name] of names?.entries() ?? []) listing.labels.set(name.replaceAll('"', "'"), [state]);
  return listing;
}
