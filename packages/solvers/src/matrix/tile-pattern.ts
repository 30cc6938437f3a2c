// Where the entries of a tiled matrix lie, without a list of them all.
import { pageOf, rowSums, type TiledMatrix } from "@sojourn/bdd";
import type { Predecessors } from "./chain.js";
import { groupedBy } from "./sorting.js";

/** It indexes the tiles by the page of their columns, and each distinct block by column. */
export function predecessorsOf({ pageStarts, tileRows, tileColumns, tileBlocks, blocks }: TiledMatrix): Predecessors {
  const tiles = groupedBy(
    tileColumns.map((column) => pageOf(pageStarts, column)),
    pageStarts.length - 1,
  );
  const byColumn = blocks.map(({ rows, columns }) => {
    const width = 1 + columns.reduce((most, column) => Math.max(most, column), 0);
    const { starts, members } = groupedBy(columns, width);
    return { starts, rows: members.map((entry) => rows[entry]) };
  });
  return (state, visit) => {
    const page = pageOf(pageStarts, state);
    for (let at = tiles.starts[page]; at < tiles.starts[page + 1]; at++) {
      const tile = tiles.members[at];
      const { starts, rows } = byColumn[tileBlocks[tile]];
      const column = state - tileColumns[tile];
      if (column < 0 || column + 1 >= starts.length) continue;
      for (let entry = starts[column]; entry < starts[column + 1]; entry++) visit(tileRows[tile] + rows[entry], state);
    }
  };
}

/** The most entries in a row or a column. They are the sums of the matrix's pattern, so the work goes with its tiles. */
export function greatestDegree(matrix: TiledMatrix): number {
  const { pageStarts, tileRows, tileColumns } = matrix;
  const longest = pageStarts.reduce(
    (most, start, page) => Math.max(most, start - pageStarts[Math.max(0, page - 1)]),
    0,
  );
  const zero = { offsets: new Int32Array(pageStarts.length - 1), pool: new Float64Array(longest) };
  const ones = new Float64Array(matrix.blocks.reduce((most, { values }) => Math.max(most, values.length), 0)).fill(1);
  const blocks = matrix.blocks.map((block) => ({ ...block, values: ones.subarray(0, block.values.length) }));
  const turned = blocks.map((block) => ({ ...block, rows: block.columns, columns: block.rows }));
  const patterns = [
    { ...matrix, blocks },
    { ...matrix, tileRows: tileColumns, tileColumns: tileRows, blocks: turned },
  ];
  return Math.max(...patterns.map((one) => rowSums(one, zero).pool.reduce((most, sum) => Math.max(most, sum), 0)));
}
