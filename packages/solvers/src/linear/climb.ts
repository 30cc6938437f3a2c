import { type TiledMatrix, tilesByRowPage } from "@sojourn/bdd";
import type { Chain, Vector } from "../kernels/index.js";

/** A transition with a smaller share of its source's exit rate joins no basins. */
const STRONG_SHARE = 0.01;

/**
 * Points each state at a neighbour with more flow, across a strong transition either way. A peak points at itself.
 * `flows` is x times the exit rates. A state is done with its first such neighbour, so most entries are never read.
 */
export function climb({ matrix }: Chain, x: Vector, flows: Vector, parents: Uint32Array): void {
  const { pageStarts, tileRows, tileColumns, blocks } = matrix;
  const transposed = {
    ...matrix,
    tileRows: tileColumns,
    tileColumns: tileRows,
    blocks: blocks.map(({ rows, columns, values }) => ({ rows: columns, columns: rows, values })),
  };
  const ways = [new Neighbours(matrix, true), new Neighbours(transposed, false)];
  let peaks = new Int32Array(0);
  for (let page = 0; page + 1 < pageStarts.length; page++) {
    let count = pageStarts[page + 1] - pageStarts[page];
    if (peaks.length < count) peaks = new Int32Array(count);
    for (let at = 0; at < count; at++) peaks[at] = pageStarts[page] + at;
    for (const way of ways) count = way.lift(page, peaks, count, x, flows, parents);
    for (let at = 0; at < count; at++) parents[peaks[at]] = peaks[at];
  }
}

/** The entries of a matrix by row. */
class Neighbours {
  private readonly tiles: { first: Int32Array; next: Int32Array };
  /** By block, as linked lists: `first` by row, `next` by entry, and -1 at the end. */
  private readonly entries: { first: Int32Array; next: Int32Array }[];

  /** `outward` says that the rows are the sources of the transitions. */
  constructor(
    private readonly matrix: TiledMatrix,
    private readonly outward: boolean,
  ) {
    this.tiles = tilesByRowPage(matrix);
    this.entries = matrix.blocks.map(({ rows }) => listByRow(rows));
  }

  /** Finds parents for the first `count` of `peaks`, which lie in one page. Keeps those without, and returns their number. */
  lift(page: number, peaks: Int32Array, count: number, x: Vector, flows: Vector, parents: Uint32Array): number {
    const { tileRows, tileColumns, tileBlocks, blocks } = this.matrix;
    let left = count;
    for (let tile = this.tiles.first[page]; tile >= 0 && left > 0; tile = this.tiles.next[tile]) {
      const { first, next } = this.entries[tileBlocks[tile]];
      const { columns, values } = blocks[tileBlocks[tile]];
      const corner = tileRows[tile];
      const column = tileColumns[tile];
      let kept = 0;
      for (let at = 0; at < left; at++) {
        const state = peaks[at];
        const flow = flows[state];
        let entry = state >= corner && state - corner < first.length ? first[state - corner] : -1;
        for (; entry >= 0; entry = next[entry]) {
          const other = column + columns[entry];
          if (!(flows[other] > flow || (flows[other] === flow && other < state))) continue;
          const source = this.outward ? state : other;
          if (values[entry] * x[source] < STRONG_SHARE * flows[source]) continue;
          parents[state] = other;
          break;
        }
        if (entry < 0) peaks[kept++] = state;
      }
      left = kept;
    }
    return left;
  }
}

function listByRow(rows: Uint16Array): { first: Int32Array; next: Int32Array } {
  let height = 0;
  for (let entry = 0; entry < rows.length; entry++) height = Math.max(height, rows[entry] + 1);
  const first = new Int32Array(height).fill(-1);
  const next = new Int32Array(rows.length);
  for (let entry = 0; entry < rows.length; entry++) {
    next[entry] = first[rows[entry]];
    first[rows[entry]] = entry;
  }
  return { first, next };
}
