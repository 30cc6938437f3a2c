// Tables as text, in aligned columns.
import {
  COLUMN_GAP,
  headingOf,
  printable,
  type Report,
  sizesOf,
  type Table,
  tablesOf,
  traceTable,
  widthsOf,
} from "@sojourn/report";

/** A wider table is split by measure. The width is fixed so that a terminal and a pipe get the same text. */
const WIDTH = 80;

/** Lays out the tables of one output. A table with the headings of the one before it goes on with that one. */
export class TableLayout {
  private last: { readonly headings?: string; readonly widths: readonly number[] } | undefined;

  /** The heading is left out after the first call. */
  *linesOf(heading: string, tables: readonly Table[]): Generator<string> {
    if (!this.last)
      yield `${printable(heading)}
`;
    for (const [index, table] of tables.entries())
      for (const line of this.align(table, index === 0))
        yield `${printable(line)}
`;
  }

  /** It goes through the lines twice, so that they need not be kept. */
  private *align({ caption, headings, lines }: Table, mayGoOn: boolean): Generator<string> {
    function* rows(withHeadings: boolean) {
      if (headings && withHeadings) yield headings;
      for (const { cells, failure = "" } of lines) yield [...cells, failure];
    }
    const own = caption === undefined ? headings?.join() : undefined;
    const before = mayGoOn && own !== undefined && own === this.last?.headings ? this.last.widths : undefined;
    const widths = widthsOf(rows(true)).map((width, column) => Math.max(width, before?.[column] ?? 0));
    this.last = { headings: own, widths };
    if (!before) yield "";
    if (caption !== undefined) yield caption;
    for (const cells of rows(!before)) {
      yield cells.reduce((line, cell, column) => line + cell.padEnd(widths[column] ?? 0) + COLUMN_GAP, "").trimEnd();
    }
  }
}

export function formatTables(report: Report, layout = new TableLayout()): Iterable<string> {
  return layout.linesOf(headingOf(report), report.trace ? [traceTable(report.trace)] : tablesOf(report, WIDTH));
}

export function formatSizes(report: Report): Iterable<string> {
  return new TableLayout().linesOf(`${report.name}: ${report.models[0].summary.type}`, [sizesOf(report)]);
}
