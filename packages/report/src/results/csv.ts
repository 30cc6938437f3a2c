// Results for a spreadsheet: one line for each row, with every digit.

import { type Cell, csvLine } from "@sojourn/library";
import { axisOf, type Entry, type Report, rowAxes } from "./report.js";
import { sizeTable } from "./sizes.js";
import { traceColumns } from "./trace.js";

function* csvOf<Line>(
  headings: string[],
  lines: readonly Line[],
  cellsOf: (line: Line, index: number) => Cell[],
): Generator<string> {
  // Excel reads UTF-8 only after a byte-order mark, which other readers dislike: add it only where it matters.
  const isForeign = (cell: Cell) => typeof cell === "string" && /[^\p{ASCII}]/u.test(cell);
  if (lines.some((line, index) => cellsOf(line, index).some(isForeign))) yield "\ufeff";
  yield `${csvLine(headings)}\r\n`;
  for (const [index, line] of lines.entries()) yield `${csvLine(cellsOf(line, index))}\r\n`;
}

export function formatCsv({ entries, swept, trace }: Report): Iterable<string> {
  if (trace) {
    const { headings, cellsOf } = traceColumns(trace);
    return csvOf(headings, trace, cellsOf);
  }
  const ends = (entry: Entry) => ("value" in entry ? [entry.value].flat() : []);
  const result = (entry: Entry) => ("value" in entry ? entry : undefined);
  const always: [string, (entry: Entry) => Cell][] = [
    ["measure", ({ measure }) => measure],
    ["value", (entry) => ends(entry)[0]],
    ["error", (entry) => (result(entry)?.error?.kind === "unknown" ? undefined : result(entry)?.error?.size)],
    ["error kind", (entry) => result(entry)?.error?.kind],
    ["method", (entry) => result(entry)?.method],
    ["seconds", (entry) => result(entry)?.seconds],
  ];
  const used = (columns: typeof always) => columns.filter(([, of]) => entries.some((entry) => of(entry) !== undefined));
  const columns = [
    ...used([...swept.map(axisOf), ...rowAxes].map((axis) => [axis, ({ at }) => at.get(axis)])),
    ...always,
    ...used([
      ["greatest value", (entry) => ends(entry)[1]],
      ["asked", ({ asked }) => asked],
      ["failure", (entry) => ("failure" in entry ? entry.failure.message.split("\n")[0] : undefined)],
    ]),
  ];
  return csvOf(
    columns.map(([heading]) => heading),
    entries,
    (entry) => columns.map(([, of]) => of(entry)),
  );
}

export function formatSizesCsv(report: Report): Iterable<string> {
  const { headings, lines } = sizeTable(report);
  const causes = report.entries.length > 0;
  return csvOf(causes ? [...headings, "failure"] : headings, lines, ({ at, counts, failure }) => [
    ...at,
    ...counts,
    ...(causes ? [failure?.split("\n")[0]] : []),
  ]);
}
