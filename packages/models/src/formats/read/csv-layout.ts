// Where the matrix lies in a table: below any title, beside any names, and above any notes. Only what holds no number is
// passed over, so a row or a column that does not fit is an error.
import { InputError } from "../../ir/source.js";
import { isIndex, isPlaceholder, type Line, type Outline, outlinesOf } from "./csv-outline.js";
import { isNumeral, type Table } from "./table.js";

/** By state: the line of its row, the position of its column, and its name. */
export interface Layout {
  readonly lines: readonly number[];
  readonly columns: readonly number[];
  readonly names: readonly string[] | undefined;
}

const isWord = (cell: string): boolean => !isPlaceholder(cell) && !isNumeral(cell);

/** If no way to read the table fits, the error is that of the first. */
export function findLayout(table: Table): Layout {
  let refusal: InputError | undefined;
  for (const outline of outlinesOf(table)) {
    refuseList(outline);
    try {
      return layoutOf(outline);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal ??= error;
    }
  }
  throw refusal;
}

function refuseList(outline: Outline): void {
  const { header } = outline;
  if (header && /^(from|source|src|i)\W+(to|target|dest\w*|dst|j)\W+\w+$/i.test(header.cells.filter(Boolean).join())) {
    outline.fail(
      "this is a list of transitions, which goes into a .tra or .mtx file; a table holds the square matrix",
      header,
    );
  }
}

function layoutOf(outline: Outline): Layout {
  const { below } = outline;
  const data = below.filter(({ numbers }) => numbers > 0);
  const left = data.reduce((least, { first }) => Math.min(least, first), Infinity);
  const nameColumn = findNameColumn(outline, data, left);
  const nameOf = ({ first, wordColumn, firstCell, word }: Line): string =>
    first === nameColumn ? firstCell : wordColumn === nameColumn ? word : "";

  const headed = headedColumns(outline, data, nameColumn);
  const filled = below.filter((row) => row.numbers > 0 || headed?.has(nameOf(row)));
  let given = headed ? [...headed.values()] : range(nameColumn === left ? left + 1 : left, outline.lastColumn + 1);
  if (nameColumn !== undefined) {
    const names = filled.map(nameOf);
    const faulty = names.includes("") ? names.indexOf("") : firstRepeated(names);
    if (faulty >= 0)
      outline.fail(names[faulty] ? `two rows are called '${names[faulty]}'` : "this row has no name", filled[faulty]);
    if (headed) given = matchColumns(outline, filled, names, headed);
  }
  if (nameColumn === undefined && isWord(data[0].firstCell)) {
    outline.fail(`this row starts with '${data[0].firstCell}', but the others have no names`, data[0]);
  }
  const { rows, columns } = squared(outline, filled, given, nameColumn !== undefined);
  // The names of the rows come before R's V1 and V2 for the columns, unless they only count.
  const names = [nameColumn === undefined ? undefined : rows.map(nameOf), headed && [...headed.keys()]];
  return { lines: rows.map(({ line }) => line), columns, names: names.find((names) => names && !isIndex(names)) };
}

/** One whose words repeat the header; or the first, if it has words, or is one too many and numbers the rows. */
function findNameColumn({ header, lastColumn }: Outline, data: readonly Line[], left: number): number | undefined {
  const named = new Set(header?.cells);
  const [{ wordColumn }] = data;
  if (wordColumn >= 0 && data.every((row) => row.wordColumn === wordColumn && named.has(row.word))) return wordColumn;
  const leads = data.map(({ first, firstCell }) => (first === left ? firstCell : ""));
  const numbersRows = isIndex(leads) || leads.every((lead) => lead && named.has(lead));
  return 2 * leads.filter(isWord).length > data.length || (lastColumn - left === data.length && numbersRows)
    ? left
    : undefined;
}

/** The columns of rates, by the names in the header. */
function headedColumns(
  outline: Outline,
  data: readonly Line[],
  nameColumn: number | undefined,
): Map<string, number> | undefined {
  const { header, below } = outline;
  if (!header) return undefined;
  // R's write.table leaves out the corner.
  const shift = Number(nameColumn === header.first && data.every(({ width }) => width === header.width + 1));
  const rowNames = new Set(below.flatMap(({ firstCell, word }) => [firstCell, word]));
  const columns = new Map<string, number>();
  for (let column = 0; column <= Math.max(header.last + shift, outline.lastColumn); column++) {
    const name = header.cells[column - shift] ?? "";
    const isRemark = columns.size >= data.length && !rowNames.has(name);
    // A data frame with a column of names has its own numbers for the rows before that.
    if (name === "" && nameColumn === column + 1 && isIndex(data.map(({ firstCell }) => firstCell))) continue;
    if (column === nameColumn || (!outline.hasNumbers(column) && (name === "" || isRemark))) continue;
    if (name === "") outline.fail(`column ${column + 1} holds numbers, but has no name in this header`, header);
    if (columns.has(name)) outline.fail(`two columns are called '${name}'`, header);
    columns.set(name, column);
  }
  return columns;
}

/** The column of each row. Names that all differ, or differ in the same places, count by their positions. */
function matchColumns(
  outline: Outline,
  rows: readonly Line[],
  rowNames: readonly string[],
  headed: Map<string, number>,
): number[] {
  const positions = [...headed.values()];
  // R makes `a.b` of `a b`, and people change the case.
  const loosely = (name: string): string => name.toLowerCase().replace(/[\s._-]/g, "");
  const loose = new Map([...headed].map(([name, column]) => [loosely(name), column]));
  const isLoose = loose.size === headed.size && firstRepeated(rowNames.map(loosely)) < 0;
  const byName = rowNames.map((name) => (isLoose ? loose.get(loosely(name)) : headed.get(name)));
  if (byName.every((column) => column === undefined)) return positions;
  if (rows.length === headed.size && byName.every((column, at) => (column ?? positions[at]) === positions[at]))
    return positions;
  const columns = byName.map(
    (column, at) => column ?? outline.fail(`the row '${rowNames[at]}' has no column of that name`, rows[at]),
  );
  const used = new Set(columns);
  for (const [name, column] of headed) {
    if (!used.has(column)) outline.fail(`the column '${name}' has no row of that name`, outline.header ?? rows[0]);
  }
  return columns;
}

/** A state that is never left may have an empty row, and one that is never entered an empty column. */
function squared(
  outline: Outline,
  filled: readonly Line[],
  given: readonly number[],
  isNamed: boolean,
): { rows: readonly Line[]; columns: number[] } {
  const end = given[given.length - 1] + 1;
  const { width } = filled[0];
  const withEmpty = outline.below.filter((row) => row.numbers > 0 || (row.width >= end && row.last < given[0]));
  const rows = filled.length < given.length && withEmpty.length === given.length ? withEmpty : filled;
  const fillsWidth =
    !outline.header &&
    given.length < rows.length &&
    (width - rows.length === given[0] || (width === rows.length && !isNamed));
  const columns = fillsWidth ? range(width - rows.length, width) : [...given];
  if (rows.length !== columns.length) {
    outline.fail(
      `a generator must be square, but the rates from here on are ${rows.length} by ${columns.length}`,
      rows[0],
    );
  }
  // Empty rows and columns around a matrix that starts with its diagonal are a margin. Else they may be states.
  const [{ first, firstCell }] = filled;
  const hasCorner = first === columns[0] && /^([-−(]|0$)/.test(firstCell);
  if (!outline.header && rows.length < width && withEmpty.length === width && !hasCorner && !isNamed) {
    outline.fail(
      "the empty rows and columns around here may be states or a margin; write 0 on the diagonal",
      filled[0],
    );
  }
  const needed = columns.reduce((most, column) => Math.max(most, column + 1), 0);
  const short = rows.find((row) => row.width < needed);
  if (short) outline.fail(`this row has ${short.width} of its ${needed} cells; it may have been cut short`, short);
  return { rows, columns };
}

function range(first: number, end: number): number[] {
  return Array.from({ length: end - first }, (_, at) => first + at);
}

function firstRepeated(names: readonly string[]): number {
  const seen = new Set<string>();
  return names.findIndex((name) => seen.size === seen.add(name).size);
}
