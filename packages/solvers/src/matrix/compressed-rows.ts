import type { EntryVisitor } from "@sojourn/bdd";
import type { Arena, Vector, Words } from "../runtime/index.js";
import { Buckets } from "./sorting.js";

/** Lists the entries of a matrix. It is called more than once, and must list the same each time. */
export type Entries = (visit: EntryVisitor) => void;

/** A sparse matrix in compressed rows (CSR): row i has the entries from `starts[i]` up to `starts[i + 1]`. */
export interface CompressedRows {
  readonly starts: Words;
  readonly columns: Words;
  readonly values: Vector;
}

/** The entries of a row keep the order in which they are listed. */
export function compressRows(arena: Arena, rows: number, entries: Entries): CompressedRows {
  const buckets = new Buckets(rows, (count) => entries(count));
  const starts = arena.wordsOf(buckets.starts);
  const [columns, values] = [arena.words(starts[rows]), arena.vector(starts[rows])];
  entries((row, column, value) => {
    const at = buckets.place(row);
    columns[at] = column;
    values[at] = value;
  });
  return { starts, columns, values };
}

export function entriesOf({ starts, columns, values }: CompressedRows): Entries {
  return (visit) => {
    for (let row = 0; row + 1 < starts.length; row++) {
      for (let at = starts[row]; at < starts[row + 1]; at++) visit(row, columns[at], values[at]);
    }
  };
}

export function transposed(entries: Entries): Entries {
  return (visit) => entries((row, column, value) => visit(column, row, value));
}
