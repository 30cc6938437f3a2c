import { type ChainEntries, InputError } from "@sojourn/models";

/** All rows in full, or the entries that are not 0. States count from 0, and the diagonal of rates may be left at 0. */
export type RateMatrix =
  | readonly ArrayLike<number>[]
  | { readonly size: number; readonly entries: Iterable<readonly [from: number, to: number, rate: number]> };

export interface MatrixOptions {
  /** With `dtmc` the entries are probabilities, and each row must sum to 1. By default they are rates. */
  readonly type?: "ctmc" | "dtmc";
  /** State 0 by default. */
  readonly initial?: number;
  /** The states of each label. */
  readonly labels?: Readonly<Record<string, Iterable<number>>>;
  /** For each reward structure, what each state earns per time unit or step. */
  readonly rewards?: Readonly<Record<string, ArrayLike<number>>>;
}

function* nonZerosOf(rows: readonly ArrayLike<number>[]): Generator<readonly [number, number, number]> {
  for (const [from, row] of rows.entries()) {
    if (row?.length !== rows.length) {
      throw new InputError(`the matrix has ${rows.length} rows, but row ${from} has ${row?.length ?? "no"} entries`);
    }
    for (let to = 0; to < row.length; to++) if (row[to] !== 0) yield [from, to, row[to]];
  }
}

/** Text that spells a number counts as that number. Anything else is none, where `Number` would make 0 of it. */
const numberOf = (value: unknown) =>
  ["number", "bigint", "string"].includes(typeof value) && value !== "" ? Number(value) : Number.NaN;

/** A copy that can cross to a thread. The engine checks its values. */
export function entriesOf(matrix: RateMatrix, { initial = 0, labels = {}, rewards = {} }: MatrixOptions): ChainEntries {
  const { size, entries } = "size" in matrix ? matrix : { size: matrix.length, entries: nonZerosOf(matrix) };
  const columns: number[][] = [[], [], []];
  for (const entry of entries) for (const [index, column] of columns.entries()) column.push(numberOf(entry[index]));
  const [from, to, rates] = columns.map((column) => Float64Array.from(column));
  const copies = (lists: Readonly<Record<string, Iterable<number> | ArrayLike<number>>>) =>
    Object.fromEntries(Object.entries(lists).map(([name, list]) => [name, Array.from(list, numberOf)]));
  return { size, from, to, rates, initial: numberOf(initial), labels: copies(labels), rewards: copies(rewards) };
}
