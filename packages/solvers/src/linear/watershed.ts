// Divides a chain into basins: regions whose flow of probability rises towards one peak.
import { pageOf } from "@sojourn/bdd";
import type { Chain, Vector } from "../kernels/index.js";
import { climb } from "./climb.js";

/** A basin that loses a larger share of its flow traps nothing: an iteration sees it fill and drain. */
const OPEN_SHARE = 0.01;
/** Up to this many basins are cheaper to solve for than to thin out. */
const FEW_BASINS = 400;
/** One slice of the tiles gives a lower bound on what a basin loses, and that mostly shows it to be open already. */
const SLICES = 11;

type CrossingVisitor = (source: number, target: number, flow: number) => void;

/** Writes the number of each state's basin, and returns their count. `flows` is x times the exit rates. */
export function findBasins(chain: Chain, x: Vector, flows: Vector, basins: Uint32Array): number {
  climb(chain, x, flows, basins);
  let count = numberTrees(basins, (peak) => flows[peak] > 0);
  if (count <= FEW_BASINS) return count;
  const totals = new Float64Array(count);
  for (let state = 0; state < basins.length; state++) totals[basins[state]] += flows[state];
  const crossings = new Crossings(chain, x, basins);
  const roots = Uint32Array.from(totals, (_, basin) => basin);
  const drain = (slice: number, stride: number): number =>
    drainOpenRoots(roots, totals, (visit) => crossings.forEach(visit, slice, stride));
  for (let slice = 0; slice < SLICES && count > FEW_BASINS; slice++) count -= drain(slice, SLICES);
  if (count > FEW_BASINS) drain(0, 1);
  count = numberTrees(roots, () => true);
  for (let state = 0; state < basins.length; state++) basins[state] = roots[basins[state]];
  return count;
}

/** The transitions that lead from one basin to another. */
export class Crossings {
  /** By page, its one basin, or -1. Most tiles lie within a basin, and need not be read. */
  private readonly wholes: Int32Array;

  constructor(
    private readonly chain: Chain,
    private readonly x: Vector,
    private readonly basins: Uint32Array,
  ) {
    const { pageStarts } = chain.matrix;
    this.wholes = pageStarts.slice(1).map((end, page) => {
      let state = pageStarts[page] + 1;
      while (state < end && basins[state] === basins[state - 1]) state++;
      return state === end ? basins[end - 1] : -1;
    });
  }

  /** Visits their flows, in every `stride`th tile from `firstTile` on. */
  forEach(visit: CrossingVisitor, firstTile = 0, stride = 1): void {
    const { x, basins, wholes } = this;
    const { pageStarts, tileRows, tileColumns, tileBlocks, blocks } = this.chain.matrix;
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

/**
 * `roots` groups the basins so that each drains into its root. Joins a group to where the largest outflow of its root goes,
 * if that root is open, and returns the number of joins. What the other members lose says nothing: the root may be a trap.
 */
function drainOpenRoots(
  roots: Uint32Array,
  totals: Float64Array,
  forEachCrossing: (visit: CrossingVisitor) => void,
): number {
  const [outflows, largest] = [0, 1].map(() => new Float64Array(roots.length));
  const drains = new Uint32Array(roots.length);
  forEachCrossing((source, target, flow) => {
    if (roots[source] !== source || roots[target] === source) return;
    outflows[source] += flow;
    if (flow <= largest[source]) return;
    largest[source] = flow;
    drains[source] = target;
  });
  const rootOf = (basin: number): number => {
    let root = basin;
    for (; roots[root] !== root; root = roots[root]) roots[root] = roots[roots[root]];
    return root;
  };
  let joined = 0;
  for (let basin = 0; basin < roots.length; basin++) {
    if (outflows[basin] <= OPEN_SHARE * totals[basin]) continue;
    roots[basin] = rootOf(drains[basin]);
    if (roots[basin] !== basin) joined++;
  }
  for (let basin = 0; basin < roots.length; basin++) roots[basin] = rootOf(basin);
  return joined;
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
