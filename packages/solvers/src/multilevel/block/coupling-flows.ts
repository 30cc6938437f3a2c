import { pageOf } from "@sojourn/bdd";
import { tuning } from "../../core/index.js";
import type { Chain } from "../../matrix/index.js";
import type { Vector, Words } from "../../runtime/index.js";

/** Takes some of the flow from one set to another. It may hear of a pair many times. */
type FlowVisitor = (source: number, target: number, flow: number) => void;

/** The flow along the transitions that lead from one set of a partition to another. */
export class CouplingFlows {
  constructor(
    private readonly chain: Chain,
    private readonly x: Vector,
    private readonly labels: Words,
    private readonly count: number,
  ) {}

  /** Visits all their flow. If `scratch` can hold a number for each pair of sets, the threads first add it up there. */
  forAll(visit: FlowVisitor, scratch: Vector): void {
    const { chain, x, labels, count } = this;
    const pairs = count * count;
    const parts = Math.min(tuning.multilevel.mostParts, Math.floor(scratch.length / pairs));
    if (parts === 0) {
      this.forEach(visit);
      return;
    }
    const { pages, pageCount } = chain.tiles.layout("left");
    const sums = scratch.subarray(0, parts * pairs).fill(0);
    const job = { units: parts, cost: chain.cost };
    chain.workspace.kernels.sumCouplingFlows(job, {
      pages,
      pageCount,
      partLength: Math.ceil(pageCount / parts),
      x,
      labels,
      count,
      matrices: sums,
    });
    for (let pair = 0; pair < pairs; pair++) {
      let flow = 0;
      for (let at = pair; at < sums.length; at += pairs) flow += sums[at];
      if (flow > 0) visit(Math.floor(pair / count), pair % count, flow);
    }
  }

  /** Visits the flow along each of them. */
  forEach(visit: FlowVisitor): void {
    const { x, labels } = this;
    const { pageStarts, tileRows, tileColumns, tileBlocks, blocks } = this.chain.tiles.matrix;
    // Most tiles lie within a set, and need not be read.
    const pageSets = setsOfPages(pageStarts, labels);
    for (let tile = 0; tile < tileBlocks.length; tile++) {
      const row = tileRows[tile];
      const column = tileColumns[tile];
      const set = pageSets[pageOf(pageStarts, row)];
      if (set >= 0 && set === pageSets[pageOf(pageStarts, column)]) continue;
      const { rows, columns, values } = blocks[tileBlocks[tile]];
      for (let entry = 0; entry < values.length; entry++) {
        const source = labels[row + rows[entry]];
        const target = labels[column + columns[entry]];
        if (source !== target) visit(source, target, values[entry] * x[row + rows[entry]]);
      }
    }
  }
}

/** By page, its one set, or -1. */
function setsOfPages(pageStarts: Int32Array, labels: Words): Int32Array {
  return pageStarts.slice(1).map((end, page) => {
    let state = pageStarts[page] + 1;
    while (state < end && labels[state] === labels[state - 1]) state++;
    return state === end ? labels[end - 1] : -1;
  });
}
