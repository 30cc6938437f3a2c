// Reads a distribution to start from: the file that vector.ts writes, also after a spreadsheet, R or pandas saved it.
import type { InitialDistribution } from "@sojourn/checker";
import { InputError, listOf, type Row, type Source, Table, type Variable } from "@sojourn/models";

/** Probabilities that were rounded to six digits may miss their sum by this. */
const SUM_TOLERANCE = 1e-5;
/** A method that subtracts can write a value so far below 0. */
const NEGLIGIBLE = 1e-9;

const isProbability = (heading: string) => heading.toLowerCase() === "probability";
const isBlank = ({ cells, text }: Row) => cells.every((cell) => cell === "") || text.startsWith("#");

interface Columns {
  readonly headings: Row;
  readonly variables: readonly number[];
  readonly probability: number;
  readonly time: number;
}

/** A variable may be called `time` or `probability`, and then stands between the columns of those names. */
function columnsOf(headings: Row, variables: readonly Variable[]): Columns {
  const probability = headings.cells.findLastIndex(isProbability);
  const others = headings.cells.map((heading, at) => (at === probability ? "" : heading));
  const isTaken = (heading: string) => variables.some(({ name }) => name === heading);
  const columns = variables.map(({ name }) =>
    others.includes(name)
      ? others.lastIndexOf(name)
      : others.findLastIndex((heading) => heading.toLowerCase() === name.toLowerCase() && !isTaken(heading)),
  );
  const time = others.findIndex((heading, at) => heading.toLowerCase() === "time" && !columns.includes(at));
  return { headings, variables: columns, probability, time };
}

/** A title may stand above the headings. */
function findColumns(table: Table, variables: readonly Variable[]): Columns {
  for (const row of table.rows()) {
    if (!row.cells.some(isProbability) || row.cells.filter(Boolean).length < 2) continue;
    const columns = columnsOf(row, variables);
    const missing = variables.filter((_, at) => columns.variables[at] < 0).map(({ name }) => name);
    return missing.length === 0 ? columns : table.fail(`there is no column for ${listOf(missing, "and")}`, row);
  }
  const wanted = [...variables.map(({ name }) => name), "probability"].join();
  throw new InputError(`${table.input.name} needs a line of headings, as in ${wanted}, and then a line for each state`);
}

/** Without the sign of a percentage, and with the factor that it stands for. */
function* statesOf(table: Table, { headings, probability }: Columns): Generator<Row & { factor: number }> {
  for (const row of table.rows()) {
    if (row.line <= headings.line || isBlank(row)) continue;
    if (row.cells.slice(headings.cells.length).some(Boolean))
      table.fail("this line has more cells than there are headings", row);
    const cells = headings.cells.map((_, at) => row.cells[at] ?? "");
    const isPercentage = cells[probability].endsWith("%");
    yield {
      ...row,
      cells: isPercentage ? cells.with(probability, cells[probability].slice(0, -1).trim()) : cells,
      factor: isPercentage ? 0.01 : 1,
    };
  }
}

function valueIn(table: Table, row: Row, column: number, { name, type }: Variable): number {
  const word = ["false", "true"].indexOf(row.cells[column].toLowerCase());
  if (type === "bool" && word >= 0) return word;
  if (type === "bool" && !/^[01]([.,]0*)?$/.test(row.cells[column]))
    table.fail(`${name} must be true or false`, row, column);
  const value = table.number(row, column, name);
  return Number.isSafeInteger(value) ? value : table.fail(`${name} must be a whole number`, row, column);
}

/** The analysis refuses a state that is listed twice or not reached. */
export function readInitial(source: Source, variables: readonly Variable[]): InitialDistribution {
  const table = new Table(source);
  const columns = findColumns(table, variables);
  table.findDecimalMark((visit) => {
    for (const row of statesOf(table, columns))
      for (const at of [...columns.variables, columns.probability]) visit(row, at);
  });
  const states: InitialDistribution["states"][number][] = [];
  let time: string | undefined;
  for (const row of statesOf(table, columns)) {
    time ??= row.cells[columns.time];
    if (row.cells[columns.time] !== time)
      table.fail("the file has several times; keep the lines of one", row, columns.time);
    const values = variables.map((variable, at) => valueIn(table, row, columns.variables[at], variable));
    const probability = row.factor * table.number(row, columns.probability, "a probability");
    if (probability < -NEGLIGIBLE || probability > 1 + SUM_TOLERANCE)
      table.fail("a probability must lie between 0 and 1", row, columns.probability);
    if (probability > 0) states.push({ values, probability, line: row.line });
  }
  const sum = states.reduce((sum, { probability }) => sum + probability, 0);
  if (Math.abs(sum - 1) <= SUM_TOLERANCE) return { name: source.name, states };
  throw new InputError(`the probabilities in ${source.name} add up to ${Number(sum.toPrecision(9))}, not to 1`);
}
