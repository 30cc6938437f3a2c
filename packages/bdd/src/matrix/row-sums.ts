import { Distinct } from "./distinct.js";
import type { Block } from "./labelled-matrix.js";
import type { PagedValues } from "./state-index.js";
import { type TiledMatrix, tilesByRowPage } from "./tiles.js";
import { TripleTable } from "./triple-table.js";

/** `base` plus the row sums of a matrix, with equal pages shared. */
export function rowSums(matrix: TiledMatrix, base: PagedValues): PagedValues {
  const { pageStarts, tileRows, tileBlocks, blocks } = matrix;
  const { first, next } = tilesByRowPage(matrix);
  const blockSums = blocks.map(sumRows);
  const distinct = new Distinct<[Float64Array]>();
  let draft = new Float64Array(0);
  const sumPage = (page: number, length: number): number => {
    if (draft.length < length) draft = new Float64Array(length);
    const sums = draft.subarray(0, length);
    sums.set(base.pool.subarray(base.offsets[page], base.offsets[page] + length));
    for (let tile = first[page]; tile >= 0; tile = next[tile]) {
      const part = blockSums[tileBlocks[tile]];
      const corner = tileRows[tile] - pageStarts[page];
      for (let row = 0; row < part.length; row++) sums[corner + row] += part[row];
    }
    return distinct.positionOf([sums], () => [sums.slice()]);
  };

  // Most pages repeat the base and the blocks of an earlier one. A trie of those lists finds them without adding up.
  const trie = new TripleTable();
  let nodes = 0;
  const child = (node: number, a: number, b: number): number => trie.get(node, a, b) ?? trie.set(node, a, b, nodes++);
  const positions = first.map((firstTile, page) => {
    const length = pageStarts[page + 1] - pageStarts[page];
    let node = child(-1, base.offsets[page], length);
    for (let tile = firstTile; tile >= 0; tile = next[tile]) {
      node = child(node, tileBlocks[tile], tileRows[tile] - pageStarts[page]);
    }
    return trie.get(node, -1, 0) ?? trie.set(node, -1, 0, sumPage(page, length));
  });

  const starts = [0];
  for (const [sums] of distinct.items) starts.push(starts[starts.length - 1] + sums.length);
  const pool = new Float64Array(starts[distinct.items.length]);
  for (const [position, [sums]] of distinct.items.entries()) pool.set(sums, starts[position]);
  return { offsets: positions.map((position) => starts[position]), pool };
}

function sumRows({ rows, values }: Block): Float64Array {
  let height = 0;
  for (let entry = 0; entry < rows.length; entry++) height = Math.max(height, rows[entry] + 1);
  const sums = new Float64Array(height);
  for (let entry = 0; entry < values.length; entry++) sums[rows[entry]] += values[entry];
  return sums;
}
