// Results for a spreadsheet: one line for each row, with every digit.
import { stringify } from "csv-stringify/sync";
import { axisOf, type Entry, type Report, rowAxes } from "./report.js";
import { sizeTable } from "./sizes.js";

type Cell = string | number | bigint | boolean | undefined;

/**
 * All text is quoted, so that a spreadsheet which splits at semicolons finds no cell of its own in it. Text that
 * would start a formula gets an apostrophe.
 */
function csvOf(lines: readonly (readonly Cell[])[]): string {
  const text = stringify([...lines], {
    record_delimiter: "windows",
    quoted_string: true,
    cast: { boolean: String, string: (cell) => cell.replace(/^(?=\s*[=+\-@＝＋－＠]|[\t\r\n])/, "'") },
  });
  // Excel reads UTF-8 only after a byte-order mark, which other readers dislike: add it only where it matters.
  return /[^\p{ASCII}]/u.test(text) ? `\ufeff${text}` : text;
}

export function formatCsv({ entries, swept }: Report): string {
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
  return csvOf([columns.map(([heading]) => heading), ...entries.map((entry) => columns.map(([, of]) => of(entry)))]);
}

export function formatSizesCsv(report: Report): string {
  const { headings, lines } = sizeTable(report);
  const causes = report.entries.length > 0;
  return csvOf([
    causes ? [...headings, "failure"] : headings,
    ...lines.map(({ at, counts, failure }) => [...at, ...counts, ...(causes ? [failure?.split("\n")[0]] : [])]),
  ]);
}
