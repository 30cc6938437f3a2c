import type { PagedValues } from "./state-index.js";
import { type Block, type TiledMatrix, tilesByRowPage } from "./tiles.js";
import { TripleTable } from "./triple-table.js";

/** `base` plus the row sums of a matrix, with equal pages shared. */
export function rowSums(matrix: TiledMatrix, base: PagedValues): PagedValues {
  const { pageStarts, tileRows, tileBlocks, blocks } = matrix;
  const pages = pageStarts.length - 1;
  const { first, next } = tilesByRowPage(matrix);
  const blockSums = blocks.map(sumRows);
  const pool = new PagePool();
  const offsets = new Int32Array(pages);
  for (let page = 0; page < pages; page++) {
    const from = base.offsets[page];
    const sums = pool.draft(base.pool.subarray(from, from + pageStarts[page + 1] - pageStarts[page]));
    for (let tile = first[page]; tile >= 0; tile = next[tile]) {
      const part = blockSums[tileBlocks[tile]];
      const corner = tileRows[tile] - pageStarts[page];
      for (let row = 0; row < part.length; row++) sums[corner + row] += part[row];
    }
    offsets[page] = pool.commit(sums);
  }
  return { offsets, pool: pool.values };
}

function sumRows({ rows, values }: Block): Float64Array {
  const sums = new Float64Array(rows.reduce((most, row) => Math.max(most, row + 1), 0));
  for (let entry = 0; entry < values.length; entry++) sums[rows[entry]] += values[entry];
  return sums;
}

/** Distinct pages, one after the other. A page is drafted past their end, and kept there only if it is new. */
class PagePool {
  private buffer = new Float64Array(1024);
  private length = 0;
  private readonly known = new TripleTable();

  get values(): Float64Array {
    return this.buffer.subarray(0, this.length);
  }

  draft(initial: Float64Array): Float64Array {
    if (this.length + initial.length > this.buffer.length) {
      const larger = new Float64Array(2 * (this.length + initial.length));
      larger.set(this.values);
      this.buffer = larger;
    }
    this.buffer.set(initial, this.length);
    return this.buffer.subarray(this.length, this.length + initial.length);
  }

  /** The offset of the draft, or of an equal page. */
  commit(draft: Float64Array): number {
    const words = new Int32Array(draft.buffer, draft.byteOffset, 2 * draft.length);
    let hash = 0;
    for (let word = 0; word < words.length; word++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[word], 0x9e3779b1);
    const offset = this.known.get(hash, draft.length, 0);
    if (offset === undefined) this.known.set(hash, draft.length, 0, this.length);
    else if (this.holds(offset, draft)) return offset;
    this.length += draft.length;
    return this.length - draft.length;
  }

  private holds(offset: number, page: Float64Array): boolean {
    for (let row = 0; row < page.length; row++) if (this.buffer[offset + row] !== page[row]) return false;
    return true;
  }
}
