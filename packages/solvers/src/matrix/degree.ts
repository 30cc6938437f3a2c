import { rowSums, type TiledMatrix } from "@sojourn/bdd";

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
