import { pageOf } from "@sojourn/bdd";
import type { Chain } from "../matrix/index.js";
import type { Vector, Words } from "../runtime/index.js";

/** The most parts of the matrix that are summed side by side. */
const MOST_PARTS = 32;

/** Takes some of the flow from one basin to another. It may hear of a pair many times. */
export type CrossingVisitor = (source: number, target: number, flow: number) => void;

/** The transitions that lead from one basin to another. */
export class Crossings {
  /** By page, its one basin, or -1. Most tiles lie within a basin, and need not be read. */
  private wholes: Int32Array | undefined;

  constructor(
    private readonly chain: Chain,
    private readonly x: Vector,
    private readonly basins: Words,
    private readonly count: number,
  ) {}

  /** Visits all their flow. If `scratch` can hold a number for each pair of basins, the threads first add it up there. */
  forAll(visit: CrossingVisitor, scratch: Vector): void {
    const { chain, x, basins, count } = this;
    const pairs = count * count;
    const parts = Math.min(MOST_PARTS, Math.floor(scratch.length / pairs));
    if (parts === 0) {
      this.forSlice(visit, 0, 1);
      return;
    }
    const { pages, pageCount } = chain.tiles.layout("left");
    const sums = scratch.subarray(0, parts * pairs).fill(0);
    const job = { units: parts, cost: chain.cost };
    chain.workspace.kernels.sumCrossings(job, {
      pages,
      pageCount,
      partLength: Math.ceil(pageCount / parts),
      x,
      basins,
      count,
      matrices: sums,
    });
    for (let pair = 0; pair < pairs; pair++) {
      let flow = 0;
      for (let at = pair; at < sums.length; at += pairs) flow += sums[at];
      if (flow > 0) visit(Math.floor(pair / count), pair % count, flow);
    }
  }

  /** Visits their flows in every `stride`th tile from `firstTile` on. */
  forSlice(visit: CrossingVisitor, firstTile: number, stride: number): void {
    const { x, basins } = this;
    const { pageStarts, tileRows, tileColumns, tileBlocks, blocks } = this.chain.tiles.matrix;
    this.wholes ??= wholesOf(pageStarts, basins);
    const { wholes } = this;
    for (let tile = firstTile; tile < tileBlocks.length; tile += stride) {
      const row = tileRows[tile];
      const column = tileColumns[tile];
      const whole = wholes[pageOf(pageStarts, row)];
      if (whole >= 0 && whole === wholes[pageOf(pageStarts, column)]) continue;
      const { rows, columns, values } = blocks[tileBlocks[tile]];
      for (let entry = 0; entry < values.length; entry++) {
        const source = basins[row + rows[entry]];
        const target = basins[column + columns[entry]];
        if (source !== target) visit(source, target, values[entry] * x[row + rows[entry]]);
      }
    }
  }
}

function wholesOf(pageStarts: Int32Array, basins: Words): Int32Array {
  return pageStarts.slice(1).map((end, page) => {
    let state = pageStarts[page] + 1;
    while (state < end && basins[state] === basins[state - 1]) state++;
    return state === end ? basins[end - 1] : -1;
  });
}
