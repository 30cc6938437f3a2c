import type { LabelledMatrix } from "./labelled-matrix.js";
import { PAGE_SIZE } from "./state-index.js";

/** A sparse submatrix of at most a page by a page, stored once however often it occurs. */
export interface Block {
  readonly rows: number[];
  readonly columns: number[];
  readonly values: number[];
}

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
  const { counts, pageSize, pageStarts, bits } = matrix.index;
  const fitsPage = (node: number): boolean =>
    counts[matrix.rows(node)] <= pageSize && counts[matrix.columns(node)] <= pageSize;
  const isEntry = (node: number): boolean => matrix.bit(node) === bits;

  let tiles = 0;
  matrix.forEachInBand(matrix.root, fitsPage, counts, () => tiles++);
  const [tileRows, tileColumns, tileBlocks] = [0, 1, 2].map(() => new Int32Array(tiles));
  const blocks: Block[] = [];
  const blockOf = new Int32Array(matrix.size).fill(-1);
  let tile = 0;
  matrix.forEachInBand(matrix.root, fitsPage, counts, (tileRow, tileColumn, node) => {
    if (blockOf[node] < 0) {
      const block = emptyBlock();
      matrix.forEachInBand(node, isEntry, counts, (row, column, entry) => add(block, row, column, matrix.value(entry)));
      blockOf[node] = blocks.push(block) - 1;
    }
    tileRows[tile] = tileRow;
    tileColumns[tile] = tileColumn;
    tileBlocks[tile++] = blockOf[node];
  });
  return { pageStarts, tileRows, tileColumns, tileBlocks, blocks };
}

/** Tiles a matrix that is given entry by entry, each position at most once. No block is shared. */
export function tileEntries(size: number, entries: (visit: EntryVisitor) => void, pageSize = PAGE_SIZE): TiledMatrix {
  const pages = Math.ceil(size / pageSize);
  const blocks = new Map<number, Block>();
  entries((row, column, value) => {
    const key = Math.floor(row / pageSize) * pages + Math.floor(column / pageSize);
    let block = blocks.get(key);
    if (!block) {
      block = emptyBlock();
      blocks.set(key, block);
    }
    add(block, row % pageSize, column % pageSize, value);
  });
  return {
    pageStarts: Int32Array.from({ length: pages + 1 }, (_, page) => Math.min(page * pageSize, size)),
    tileRows: Int32Array.from(blocks.keys(), (key) => Math.floor(key / pages) * pageSize),
    tileColumns: Int32Array.from(blocks.keys(), (key) => (key % pages) * pageSize),
    tileBlocks: Int32Array.from(blocks.keys(), (_, block) => block),
    blocks: [...blocks.values()],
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

function emptyBlock(): Block {
  return { rows: [], columns: [], values: [] };
}

function add(block: Block, row: number, column: number, value: number): void {
  block.rows.push(row);
  block.columns.push(column);
  block.values.push(value);
}
