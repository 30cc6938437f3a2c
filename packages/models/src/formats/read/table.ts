// CSV and TSV as people save them. Papa Parse splits the cells; the delimiter and the decimal mark are found here.
import Papa from "papaparse";
import { InputError, type Place } from "../../ir/source.js";
import { type Input, lineBatches, placeIn } from "./lines.js";
import { numberRule, Precision } from "./precision.js";

/** In the order of preference. A space stands for any run of them, as `numpy.savetxt` and MATLAB write. */
const DELIMITERS = ["\t", ";", ",", "|", " "];
/** The records from which the delimiter is told. */
const SAMPLE_RECORDS = 40;
/** A quote that is still open after this many lines does not begin a cell. */
const MOST_LINES_IN_RECORD = 20;

/** Digits, perhaps in groups of three, with a fraction after the mark and an exponent. */
const decimal = (mark: string, group: string): string =>
  String.raw`(?:(?:\d+|[1-9]\d{0,2}(?:[${group}'’\s]\d{3})+)(?:[${mark}]\d*)?|[${mark}]\d+)(?:[eE][+-]?\d+)?`;
const numeral = (mark: string, group: string): RegExp =>
  new RegExp(`^[+-]?${decimal(mark, group)}(?:/${decimal(mark, group)})?$`);
const NUMERALS = { ".": numeral(".", ","), ",": numeral(",", ".") };
type Mark = keyof typeof NUMERALS;

export interface Row {
  /** Trimmed. */
  readonly cells: readonly string[];
  readonly line: number;
  readonly text: string;
}

/** A cell without what spreadsheets put around a number: `="5"`, `'5`, and `(5)` or a dash for a minus. */
function bare(cell: string): string {
  if (/^[\d.+-]/.test(cell) && !cell.endsWith("-")) return cell;
  return cell
    .replace(/^="(.*)"$|^'(.*?)'?$/, "$1$2")
    .replace(/^\((.*)\)$|^(.+)-$/, "-$1$2")
    .replace(/^[−–]/, "-");
}

export function isNumeral(cell: string): boolean {
  const text = bare(cell);
  return NUMERALS["."].test(text) || NUMERALS[","].test(text);
}

const isValue = (cell: string): boolean => isNumeral(cell.replace(/\s*%$/, "")) || /^(true|false)$/i.test(cell);

/** The rows of a file of delimited cells. It is read anew for each pass, and never held. */
export class Table {
  /** Of what `number` has read. */
  readonly precision = new Precision();
  private readonly delimiter: string;
  private mark: Mark | undefined;

  constructor(readonly input: Input) {
    this.delimiter = this.findDelimiter();
  }

  /** Empty lines are left out, but not rows of empty cells. */
  *rows(): Generator<Row> {
    for (const { text, line } of this.records()) {
      if (!/^"?sep=.?"?$/i.test(text)) yield { cells: split(text, this.delimiter), line, text };
    }
  }

  /** Settles the decimal mark from the cells that are to be read as numbers, and refuses if they leave it open. */
  findDecimalMark(forEachCell: (visit: (row: Row, column: number) => void) => void): void {
    const witnesses: Partial<Record<Mark | "either", [Row, number]>> = {};
    forEachCell((row, column) => {
      if (!/[.,]/.test(row.cells[column])) return;
      const text = bare(row.cells[column]);
      const [isPoint, isComma] = [NUMERALS["."].test(text), NUMERALS[","].test(text)];
      if (isPoint !== isComma) witnesses[isPoint ? "." : ","] ??= [row, column];
      // Only where semicolons part the cells may a point stand for thousands.
      else if (isPoint && (text.includes(",") || this.delimiter === ";")) witnesses.either ??= [row, column];
    });
    const { ".": point, ",": comma, either } = witnesses;
    if (point && comma) {
      const other = `${point[0].cells[point[1]]} in line ${point[0].line}`;
      this.fail(`this number has a decimal comma, but ${other} has a decimal point`, ...comma);
    }
    if (either && !point && !comma) {
      const cell = either[0].cells[either[1]];
      const advice = `write ${cell}0 for a fraction, or ${cell.replace(/[.,]/, "")} for thousands`;
      this.fail(`no number in the file shows whether this one has a decimal mark or thousands; ${advice}`, ...either);
    }
    this.mark = comma ? "," : ".";
  }

  number(row: Row, column: number, what: string): number {
    const { mark = "." } = this;
    const text = bare(row.cells[column]);
    const digits = text.replace(mark === "." ? /[,'’\s]/g : /[.'’\s]/g, "").replaceAll(",", ".");
    const value = NUMERALS[mark].test(text) ? this.precision.read(digits) : Number.NaN;
    if (Number.isFinite(value)) return value;
    return this.fail(
      `${what} must be ${numberRule(digits)}, and this is '${row.cells[column].slice(0, 40)}'`,
      row,
      column,
    );
  }

  place({ cells, line, text }: Row, column?: number): Place {
    if (column === undefined) return placeIn(this.input, line, text);
    let [start, end] = [0, 0];
    for (const cell of cells.slice(0, column + 1)) {
      start = Math.max(end, text.indexOf(cell, end));
      end = start + cell.length;
    }
    return placeIn(this.input, line, text, start, end);
  }

  fail(cause: string, row: Row, column?: number): never {
    throw new InputError(cause, this.place(row, column));
  }

  /** The lines, joined where a quoted cell runs over several. */
  private *records(): Generator<{ text: string; line: number }> {
    let open: string[] = [];
    let line = 0;
    function* singly(): Generator<{ text: string; line: number }> {
      for (const [at, text] of open.entries()) if (text.trim()) yield { text, line: line - open.length + 1 + at };
    }
    for (const lines of lineBatches(this.input)) {
      for (const text of lines) {
        line++;
        const togglesQuote = text.includes('"') && text.split('"').length % 2 === 0;
        open.push(text);
        if (open.length === 1 && togglesQuote && /(^|[\t;,| ])"([^"]|"")*$/.test(text)) continue;
        if (open.length > 1 && !togglesQuote && open.length < MOST_LINES_IN_RECORD) continue;
        if (open.length > 1 && togglesQuote) yield { text: open.join(" "), line: line - open.length + 1 };
        else if (open.length === 1 && text.includes("\t")) yield { text, line };
        else yield* singly();
        open = [];
      }
    }
    yield* singly();
  }

  /** The one that Excel's `sep=` names, or else the one that makes the most values and the fewest other cells. */
  private findDelimiter(): string {
    const sample: string[] = [];
    for (const { text } of this.records()) if (sample.push(text) === SAMPLE_RECORDS) break;
    const declared = /^"?sep=(.)"?$/i.exec(sample[0] ?? "")?.[1];
    if (declared) return declared;
    const scores = DELIMITERS.map((delimiter) => {
      const rows = sample.map((text) => split(text, delimiter)).filter((cells) => cells.length > 1);
      const scoreOf = (cells: string[]): number =>
        cells.reduce((score, cell, at) => score + (cell === "" || isValue(cell) ? 1 : at > 0 ? -1 : 0), 0);
      return rows.reduce((sum, cells) => sum + (cells.some(isValue) ? Math.max(0, scoreOf(cells)) : 0), 0);
    });
    // Spaces also part thousands and words, so they count only where nothing else does.
    const best = Math.max(...scores.slice(0, -1)) || scores[scores.length - 1];
    return DELIMITERS[scores.indexOf(best)];
  }
}

function split(record: string, delimiter: string): string[] {
  // NumPy writes its header as a comment.
  const line = record.replace(/^#\s+/, "");
  const text = delimiter === " " ? line.trim().replace(/("[^"]*")|\s+/g, (_, quoted) => quoted ?? " ") : line;
  const [cells = []] = Papa.parse<string[]>(text, { delimiter, newline: "\n" }).data;
  // After a space, a quote is not one to the parser.
  return cells.map((cell) =>
    cell
      .trim()
      .replace(/^"(.*)"$/, "$1")
      .trim(),
  );
}
