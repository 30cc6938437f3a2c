// Divides a chain into basins: regions whose flow of probability rises towards one peak.
import { pageOf } from "@sojourn/bdd";
import type { Chain, Vector } from "../kernels/index.js";

/** A transition with a smaller share of its source's exit rate joins no basins. */
const STRONG_SHARE = 0.01;
/** A basin that loses a larger share of its flow traps nothing: an iteration sees it fill and drain. */
const OPEN_SHARE = 0.01;
/** Up to this many basins are cheaper to solve for than to thin out. */
const FEW_BASINS = 400;

/** Writes the number of each state's basin, and returns their count. `flows` is x times the exit rates. */
export function findBasins(chain: Chain, x: Vector, flows: Vector, basins: Uint32Array): number {
  climb(chain, x, flows, basins);
  const count = numberTrees(basins, (peak) => flows[peak] > 0);
  if (count <= FEW_BASINS) return count;
  const merged = drainOpenBasins(chain, x, flows, basins, count);
  const remaining = numberTrees(merged, () => true);
  for (let state = 0; state < chain.size; state++) basins[state] = merged[basins[state]];
  return remaining;
}

/** Visits the flows of the transitions that lead from one basin to another. */
export function forEachCrossing(
  { matrix }: Chain,
  x: Vector,
  basins: Uint32Array,
  visit: (source: number, target: number, flow: number) => void,
): void {
  const { pageStarts, tileRows, tileColumns, tileBlocks, blocks } = matrix;
  // By page, its one basin, or -1. Most tiles lie within a basin, and need not be read.
  const wholes = pageStarts.slice(1).map((end, page) => {
    let state = pageStarts[page] + 1;
    while (state < end && basins[state] === basins[state - 1]) state++;
    return state === end ? basins[end - 1] : -1;
  });
  for (let tile = 0; tile < tileBlocks.length; tile++) {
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

/** Points each state at a neighbour with more flow, across a strong transition either way. A peak points at itself. */
function climb({ matrix, size }: Chain, x: Vector, flows: Vector, parents: Uint32Array): void {
  const { pageStarts, tileRows, tileColumns, tileBlocks, blocks } = matrix;
  for (let state = 0; state < size; state++) parents[state] = state;
  const peaks = pageStarts.slice(1).map((end, page) => end - pageStarts[page]);
  // The tiles inside pages settle most states, and the others can be skipped wherever two pages have no peak left.
  for (const inner of [true, false]) {
    for (let tile = 0; tile < tileBlocks.length; tile++) {
      const row = tileRows[tile];
      const column = tileColumns[tile];
      if ((row === column) !== inner) continue;
      const sourcePage = pageOf(pageStarts, row);
      const targetPage = pageOf(pageStarts, column);
      const { rows, columns, values } = blocks[tileBlocks[tile]];
      for (let entry = 0; entry < values.length && peaks[sourcePage] + peaks[targetPage] > 0; entry++) {
        const source = row + rows[entry];
        const target = column + columns[entry];
        if (parents[source] !== source && parents[target] !== target) continue;
        const uphill = flows[source] < flows[target] || (flows[source] === flows[target] && source > target);
        const lower = uphill ? source : target;
        if (parents[lower] !== lower || values[entry] * x[source] < STRONG_SHARE * flows[source]) continue;
        parents[lower] = uphill ? target : source;
        peaks[uphill ? sourcePage : targetPage]--;
      }
    }
  }
}

/** A forest over the basins, in which each open one is joined to where its largest outflow goes. */
function drainOpenBasins(chain: Chain, x: Vector, flows: Vector, basins: Uint32Array, count: number): Uint32Array {
  const [totals, outflows, largest] = [0, 1, 2].map(() => new Float64Array(count));
  const drains = new Uint32Array(count);
  for (let state = 0; state < chain.size; state++) totals[basins[state]] += flows[state];
  forEachCrossing(chain, x, basins, (source, target, flow) => {
    outflows[source] += flow;
    if (flow <= largest[source]) return;
    largest[source] = flow;
    drains[source] = target;
  });
  const parents = drains.map((_, basin) => basin);
  for (let basin = 0; basin < count; basin++) {
    if (outflows[basin] <= OPEN_SHARE * totals[basin]) continue;
    let root = drains[basin];
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]];
    parents[basin] = root;
  }
  return parents;
}

/** Replaces the parents in a forest by numbers for its trees, and returns their count. A root that is not `kept` gets 0. */
function numberTrees(parents: Uint32Array, kept: (root: number) => boolean): number {
  // While the work goes on, a tree's number is told from a parent by having the length added.
  const { length } = parents;
  let count = 0;
  for (let node = 0; node < length; node++) {
    if (parents[node] === node) parents[node] = length + (kept(node) ? count++ : 0);
  }
  for (let node = 0; node < length; node++) {
    let label = parents[node];
    while (label < length) label = parents[label];
    for (let at = node; at < length; ) {
      const next = parents[at];
      parents[at] = label;
      at = next;
    }
  }
  for (let node = 0; node < length; node++) parents[node] -= length;
  return count;
}
