// A table's rows in outline, and which of them is its header. The cells of a large matrix would not fit in memory.
import { InputError } from "../../ir/source.js";
import { placeIn, placeOfLine } from "./lines.js";
import { isNumeral, type Table } from "./table.js";

/** Titles, units and the like are not looked through further than this for the header. */
const MOST_HEADERS = 5;

export interface Line {
  readonly line: number;
  readonly width: number;
  /** The first and the last column that is not empty, or -1, and their cells. */
  readonly first: number;
  readonly last: number;
  readonly firstCell: string;
  readonly lastCell: string;
  /** How many cells are numbers, and how many are other text. */
  readonly numbers: number;
  readonly words: number;
}

/** What stands for "nothing here", in R, NumPy, pandas and by hand. */
export const isPlaceholder = (cell: string): boolean => /^(|[-–—*.]|na|n\/a|nan|null|none)$/i.test(cell);

/** Whether the cells count up from 0 or 1. */
export const isIndex = (cells: readonly string[]): boolean =>
  /^[01]$/.test(cells[0]) && cells.every((cell, at) => cell === String(Number(cells[0]) + at));

/** A slice of a string would keep the whole of it alive. */
const copyOf = (cell = ""): string => [...cell].join("");

export class Outline {
  /** The line that names the columns, and its cells. */
  readonly header: (Line & { readonly cells: readonly string[] }) | undefined;
  /** The lines after the header or the title. */
  readonly below: readonly Line[];
  /** By column, the last line that has a number there. */
  private readonly lastNumbers: number[] = [];

  constructor(private readonly table: Table) {
    const lines = Array.from(table.rows(), ({ cells, line }) => this.outline(cells, line));
    const data = lines.filter(({ numbers }) => numbers > 0);
    if (data.length === 0) {
      throw new InputError("the file has no row of numbers, so it holds no matrix", placeIn(table.input, 1, ""));
    }
    const widest = data.reduce((most, { last }) => Math.max(most, last), 0);
    // A line such as "Year,2024" is a title too, if it is narrower than the matrix.
    const matrix = data.filter(({ width, words }, at) => width > widest || words === 0 || at >= data.length / 2);
    const middle = matrix[matrix.length >> 1];
    const candidates = lines
      .filter(
        ({ line, numbers, words, last }) => line < middle.line && numbers === 0 && words > 1 && last >= widest - 1,
      )
      .slice(-MOST_HEADERS)
      .map((line) => this.withCells(line));
    this.header =
      candidates.findLast(({ cells }) => [middle.firstCell, middle.lastCell].some((name) => cells.includes(name))) ??
      candidates.at(-1) ??
      this.numericHeader(matrix);
    const start = this.header ? this.header.line + 1 : 0;
    this.below = lines.filter((line) => line.line >= start && (line.line >= matrix[0].line || line.numbers === 0));
  }

  hasNumbers(column: number): boolean {
    return this.lastNumbers[column] > (this.header?.line ?? 0);
  }

  /** The last column that has a number below the header. */
  get lastColumn(): number {
    return this.lastNumbers.findLastIndex((_, column) => this.hasNumbers(column));
  }

  fail(cause: string, { line }: Line): never {
    throw new InputError(cause, placeOfLine(this.table.input, line));
  }

  private outline(cells: readonly string[], line: number): Line {
    let [numbers, words] = [0, 0];
    cells.forEach((cell, column) => {
      if (isNumeral(cell)) {
        numbers++;
        this.lastNumbers[column] = line;
      } else if (!isPlaceholder(cell)) words++;
    });
    const [first, last] = [cells.findIndex(Boolean), cells.findLastIndex(Boolean)];
    const [firstCell, lastCell] = [copyOf(cells[first]), copyOf(cells[last])];
    return { line, width: cells.length, first, last, firstCell, lastCell, numbers, words };
  }

  private withCells(line: Line): Line & { cells: readonly string[] } {
    for (const row of this.table.rows()) if (row.line === line.line) return { ...line, cells: row.cells };
    return { ...line, cells: [] };
  }

  /** The first row, if it is one too many and counts the columns, or if it repeats the first column: pandas writes both. */
  private numericHeader([top, ...rest]: readonly Line[]): Outline["header"] {
    if (rest.length === 0) return undefined;
    const header = this.withCells(top);
    const names = header.cells.slice(top.first, top.last + 1).slice(-rest.length);
    const hasCorner = top.last - rest[0].first === rest.length;
    if (names.length < rest.length || rest.some(({ last }) => last > top.last + 1)) return undefined;
    if (!rest.every(({ firstCell }, at) => firstCell === names[at]) || !hasCorner) {
      const isOneTooMany = top.numbers === rest.length && top.width !== rest.length + 1;
      return isOneTooMany && isIndex(header.cells.slice(top.first, top.last + 1)) ? header : undefined;
    }
    // A symmetric matrix repeats its first row in its first column too. Its corner is a number, or all its diagonal is empty.
    const corner = header.cells[rest[0].first];
    if (!isPlaceholder(corner)) return isNumeral(corner) ? undefined : header;
    if (!isPlaceholder(this.withCells(rest[0]).cells[rest[0].first + 1] ?? "")) return header;
    if (!isIndex(names)) return undefined;
    return this.fail(
      "this row may hold rates or number the states; write a word in its corner for numbers, or 0 for rates",
      top,
    );
  }
}
