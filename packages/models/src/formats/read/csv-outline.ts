// A table's rows in outline, and which of them is its header. The cells of a large matrix would not fit in memory.
import { InputError } from "../../ir/source.js";
import { placeIn, placeOfLine } from "./lines.js";
import { isNumeral, type Row, type Table } from "./table.js";

/** The header is not looked for beyond so many lines of titles, units and the like. */
const MOST_TITLE_LINES = 30;

export interface Line {
  readonly line: number;
  readonly width: number;
  /** The first and the last column that is not empty, and the first that has a word; or -1. */
  readonly first: number;
  readonly last: number;
  readonly wordColumn: number;
  readonly firstCell: string;
  readonly word: string;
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

/** The ways to read a table: whole, and then without each further line that may be a title. */
export function* outlinesOf(table: Table): Generator<Outline> {
  const lastNumbers: number[] = [];
  const lines = Array.from(table.rows(), (row) => lineOf(row, lastNumbers));
  const data = lines.filter(({ numbers }) => numbers > 0);
  if (data.length === 0) {
    throw new InputError("the file has no row of numbers, so it holds no matrix", placeIn(table.input, 1, ""));
  }
  const widest = data.reduce((most, { last }) => Math.max(most, last), 0);
  for (let start = 0; start < MOST_TITLE_LINES; ) {
    const outline = new Outline(table, lines.slice(start), lastNumbers, widest);
    yield outline;
    const top = lines.findIndex(({ first }, at) => at >= start && first >= 0);
    const { line, last, numbers, words } = lines[top];
    // "Year,2024" may be a title, but not a header that names the rows, nor a row that is as long as the others.
    const isTitle = numbers > 0 ? words > 0 && last < widest : !(outline.namesRows && outline.header?.line === line);
    if (!isTitle || lines[top] === data.at(-1)) return;
    start = top + 1;
  }
}

function lineOf({ cells, line }: Row, lastNumbers: number[]): Line {
  let [numbers, words, wordColumn] = [0, 0, -1];
  cells.forEach((cell, column) => {
    if (isNumeral(cell)) {
      numbers++;
      lastNumbers[column] = line;
    } else if (!isPlaceholder(cell) && words++ === 0) wordColumn = column;
  });
  const [first, last] = [cells.findIndex(Boolean), cells.findLastIndex(Boolean)];
  const [firstCell, word] = [copyOf(cells[first]), copyOf(cells[wordColumn])];
  return { line, width: cells.length, first, last, wordColumn, firstCell, word, numbers, words };
}

export class Outline {
  /** The line that names the columns, and its cells. */
  readonly header: (Line & { readonly cells: readonly string[] }) | undefined;
  /** Whether the rows repeat words of the header. */
  readonly namesRows: boolean;
  /** The lines after the header. */
  readonly below: readonly Line[];

  /** `lastNumbers` has for each column the last line with a number there. `widest` is the last column of any row. */
  constructor(
    private readonly table: Table,
    lines: readonly Line[],
    private readonly lastNumbers: readonly number[],
    widest: number,
  ) {
    const data = lines.filter(({ numbers }) => numbers > 0);
    const middle = data[data.length >> 1];
    const candidates = lines
      .slice(0, MOST_TITLE_LINES)
      .filter(
        ({ line, numbers, words, last }) => line < middle.line && numbers === 0 && words > 1 && last >= widest - 1,
      )
      .map((line) => this.withCells(line));
    const names = new Set(data.flatMap(({ firstCell, word }) => [firstCell, word]));
    const naming = candidates.findLast(({ cells }) => cells.some((cell) => !isPlaceholder(cell) && names.has(cell)));
    this.namesRows = naming !== undefined;
    this.header = naming ?? candidates.at(-1) ?? this.numericHeader(data, lines);
    this.below = lines.filter(({ line }) => line > (this.header?.line ?? 0));
  }

  hasNumbers(column: number): boolean {
    return this.lastNumbers[column] >= (this.below[0]?.line ?? Infinity);
  }

  /** The last column that has a number below the header. */
  get lastColumn(): number {
    return this.lastNumbers.findLastIndex((_, column) => this.hasNumbers(column));
  }

  fail(cause: string, { line }: Line): never {
    throw new InputError(cause, placeOfLine(this.table.input, line));
  }

  private withCells(line: Line): Line & { cells: readonly string[] } {
    for (const row of this.table.rows()) if (row.line === line.line) return { ...line, cells: row.cells };
    return { ...line, cells: [] };
  }

  /** The first row, if it repeats the first column, or if it is one too many and counts the columns: pandas writes both. */
  private numericHeader([top, ...rest]: readonly Line[], lines: readonly Line[]): Outline["header"] {
    if (rest.length === 0) return undefined;
    const header = this.withCells(top);
    const refuse = (): never =>
      this.fail("this row may hold rates or number the states; name the states by words, or fill in every cell", top);
    const filled = header.cells.slice(top.first, top.last + 1);
    const names = filled.slice(-rest.length);
    const corner = header.cells[rest[0].first] ?? "";
    const isRepeated = top.last - rest[0].first === rest.length && rest.every((row, at) => row.firstCell === names[at]);
    if (isRepeated && !isNumeral(corner)) {
      // A symmetric matrix without its diagonal looks the same.
      if (!isPlaceholder(corner)) return header;
      if (!isPlaceholder(this.withCells(rest[0]).cells[rest[0].first + 1] ?? "")) return header;
      return isIndex(names) ? refuse() : undefined;
    }
    if (filled.length < 2 || !isIndex(filled)) return undefined;
    // Empty cells may make it a row of a square matrix too, and empty rows may make it one too many.
    const isOneTooMany = filled.length === rest.length;
    const emptyRows = lines.filter(
      ({ line, first, width }) => line > top.line && first < 0 && width >= top.width,
    ).length;
    if (isOneTooMany) return top.width === rest.length + 1 ? refuse() : header;
    if (filled.length !== rest.length + emptyRows) return undefined;
    return filled.length === rest.length + 1 ? refuse() : header;
  }
}
