import { Distinct } from "./distinct.js";
import type { Block, LabelledMatrix } from "./labelled-matrix.js";
import { PAGE_SIZE } from "./state-index.js";

/**
 * A square matrix as shared blocks. Tile `t` is `blocks[tileBlocks[t]]` with its corner at `tileRows[t]` and
 * `tileColumns[t]`. Its rows lie in one page and so do its columns; where that is the same page, it covers all of it.
 */
export interface TiledMatrix {
  /** The first state of each page, and then the number of states. */
  readonly pageStarts: Int32Array;
  readonly tileRows: Int32Array;
  readonly tileColumns: Int32Array;
  readonly tileBlocks: Int32Array;
  readonly blocks: readonly Block[];
}

export type EntryVisitor = (row: number, column: number, value: number) => void;

/** Reads the tiles off the diagram. The work grows with the tiles and the distinct blocks, not with the entries. */
export function tileDiagram(matrix: LabelledMatrix): TiledMatrix {
  const { counts, pageSize, pageStarts } = matrix.index;
  const fitsPage = (node: number): boolean =>
    counts[matrix.rows(node)] <= pageSize && counts[matrix.columns(node)] <= pageSize;

  const paths = matrix.pathCounts(fitsPage);
  const [tileRows, tileColumns, tileBlocks] = [0, 1, 2].map(() => new Int32Array(paths[matrix.root]));
  const blockNodes: number[] = [];
  const blockOf = new Int32Array(matrix.size).fill(-1);
  let tile = 0;
  matrix.forEachInBand(matrix.root, fitsPage, counts, (row, column, node) => {
    if (blockOf[node] < 0) blockOf[node] = blockNodes.push(node) - 1;
    tileRows[tile] = row;
    tileColumns[tile] = column;
    tileBlocks[tile++] = blockOf[node];
  });
  // Different nodes often have the same entries, because they code the same pattern of states with other values.
  const distinct = new Distinct<[Uint16Array, Uint16Array, Float64Array]>();
  const shared = matrix
    .blocksAt(blockNodes)
    .map(({ rows, columns, values }) => distinct.positionOf([rows, columns, values]));
  for (tile = 0; tile < tileBlocks.length; tile++) tileBlocks[tile] = shared[tileBlocks[tile]];
  const blocks = distinct.items.map(([rows, columns, values]) => ({ rows, columns, values }));
  return { pageStarts, tileRows, tileColumns, tileBlocks, blocks };
}

/**
 * Tiles a matrix that is given entry by entry, each position at most once. No block is shared. The pages are given
 * by their size or their starts.
 */
export function tileEntries(
  size: number,
  entries: (visit: EntryVisitor) => void,
  paging: number | Int32Array = PAGE_SIZE,
): TiledMatrix {
  const isEven = typeof paging === "number";
  const pageStarts = isEven
    ? Int32Array.from({ length: Math.ceil(size / paging) + 1 }, (_, page) => Math.min(page * paging, size))
    : paging;
  const pages = pageStarts.length - 1;
  const pageByState = new Int32Array(size);
  for (let page = 0; page < pages; page++) pageByState.fill(page, pageStarts[page], pageStarts[page + 1]);
  const blocks = new Map<number, Record<keyof Block, number[]>>();
  entries((row, column, value) => {
    const key = pageByState[row] * pages + pageByState[column];
    let block = blocks.get(key);
    if (!block) {
      block = { rows: [], columns: [], values: [] };
      blocks.set(key, block);
    }
    block.rows.push(row - pageStarts[pageByState[row]]);
    block.columns.push(column - pageStarts[pageByState[column]]);
    block.values.push(value);
  });
  return {
    pageStarts,
    tileRows: Int32Array.from(blocks.keys(), (key) => pageStarts[Math.floor(key / pages)]),
    tileColumns: Int32Array.from(blocks.keys(), (key) => pageStarts[key % pages]),
    tileBlocks: Int32Array.from(blocks.keys(), (_, block) => block),
    blocks: Array.from(blocks.values(), ({ rows, columns, values }) => ({
      rows: Uint16Array.from(rows),
      columns: Uint16Array.from(columns),
      values: Float64Array.from(values),
    })),
  };
}

export function forEachEntry({ tileRows, tileColumns, tileBlocks, blocks }: TiledMatrix, visit: EntryVisitor): void {
  for (let tile = 0; tile < tileBlocks.length; tile++) {
    const { rows, columns, values } = blocks[tileBlocks[tile]];
    for (let entry = 0; entry < values.length; entry++) {
      visit(tileRows[tile] + rows[entry], tileColumns[tile] + columns[entry], values[entry]);
    }
  }
}

/** The tiles in each page's rows, as linked lists: `first` by page, `next` by tile, and -1 at the end. */
export function tilesByRowPage({ pageStarts, tileRows }: TiledMatrix): { first: Int32Array; next: Int32Array } {
  const first = new Int32Array(pageStarts.length - 1).fill(-1);
  const next = new Int32Array(tileRows.length);
  for (let tile = 0; tile < tileRows.length; tile++) {
    const page = pageOf(pageStarts, tileRows[tile]);
    next[tile] = first[page];
    first[page] = tile;
  }
  return { first, next };
}

/** The page that holds a state. */
export function pageOf(pageStarts: Int32Array, state: number): number {
  let first = 0;
  let beyond = pageStarts.length - 1;
  while (beyond - first > 1) {
    const middle = (first + beyond) >> 1;
    if (pageStarts[middle] <= state) first = middle;
    else beyond = middle;
  }
  return first;
}
