// Where the entries of a tiled matrix lie, without a list of them all.
import { pageOf, type TiledMatrix } from "@sojourn/bdd";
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

/** The most entries in a row or a column. */
export function greatestDegree(matrix: TiledMatrix): number {
  const { tileRows, tileColumns, blocks } = matrix;
  const [inRows, inColumns] = [blocks.map(({ rows }) => tally(rows)), blocks.map(({ columns }) => tally(columns))];
  return Math.max(greatestCount(matrix, tileRows, inRows), greatestCount(matrix, tileColumns, inColumns));
}

/** How often each index occurs. */
function tally(indices: ArrayLike<number>): Int32Array {
  let length = 0;
  for (let entry = 0; entry < indices.length; entry++) length = Math.max(length, indices[entry] + 1);
  const counts = new Int32Array(length);
  for (let entry = 0; entry < indices.length; entry++) counts[indices[entry]]++;
  return counts;
}

/** A page is added up only if the peaks of its blocks together could beat the greatest count so far. */
function greatestCount({ pageStarts, tileBlocks }: TiledMatrix, corners: Int32Array, tallies: Int32Array[]): number {
  const peakOf = (counts: Int32Array): number => counts.reduce((most, count) => Math.max(most, count), 0);
  const peaks = tallies.map(peakOf);
  const pageCount = pageStarts.length - 1;
  const { starts, members } = groupedBy(
    corners.map((corner) => pageOf(pageStarts, corner)),
    pageCount,
  );
  let [greatest, draft] = [0, new Int32Array(0)];
  for (let page = 0; page < pageCount; page++) {
    let ceiling = 0;
    for (let at = starts[page]; at < starts[page + 1]; at++) ceiling += peaks[tileBlocks[members[at]]];
    if (ceiling <= greatest) continue;
    const length = pageStarts[page + 1] - pageStarts[page];
    if (draft.length < length) draft = new Int32Array(length);
    draft.fill(0, 0, length);
    for (let at = starts[page]; at < starts[page + 1]; at++) {
      const counts = tallies[tileBlocks[members[at]]];
      const corner = corners[members[at]] - pageStarts[page];
      for (let index = 0; index < counts.length; index++) draft[corner + index] += counts[index];
    }
    for (let index = 0; index < length; index++) if (draft[index] > greatest) greatest = draft[index];
  }
  return greatest;
}
