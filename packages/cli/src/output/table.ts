// Tables as text, in aligned columns.
import {
  COLUMN_GAP,
  headingOf,
  printable,
  type Report,
  sizesOf,
  type Table,
  tablesOf,
  widthsOf,
} from "@sojourn/report";

/** A wider table is split by measure. The width is fixed so that a terminal and a pipe get the same text. */
const WIDTH = 80;

/** It goes through the lines twice, so that they need not be kept. */
function* align({ caption, headings, lines }: Table): Generator<string> {
  function* rows() {
    if (headings) yield headings;
    for (const { cells, failure = "" } of lines) yield [...cells, failure];
  }
  const widths = widthsOf(rows());
  if (caption !== undefined) yield caption;
  for (const cells of rows()) {
    yield cells.reduce((line, cell, column) => line + cell.padEnd(widths[column] ?? 0) + COLUMN_GAP, "").trimEnd();
  }
}

function* join(heading: string, tables: readonly Table[]): Generator<string> {
  yield `${printable(heading)}\n`;
  for (const table of tables) {
    yield "\n";
    for (const line of align(table)) yield `${printable(line)}\n`;
  }
}

export function formatTables(report: Report): Iterable<string> {
  return join(headingOf(report), tablesOf(report, WIDTH));
}

export function formatSizes(report: Report): Iterable<string> {
  return join(`${report.name}: ${report.models[0].summary.type}`, [sizesOf(report)]);
}
