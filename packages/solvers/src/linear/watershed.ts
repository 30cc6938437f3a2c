// Divides a chain into basins: regions whose flow of probability rises towards one peak.

import type { Chain } from "../matrix/index.js";
import type { Vector, Words } from "../runtime/index.js";
import { Crossings, type CrossingVisitor } from "./crossings.js";

/** A basin that loses a larger share of its flow traps nothing: an iteration sees it fill and drain. */
const OPEN_SHARE = 0.01;
/** Up to this many basins are cheaper to solve for than to thin out. */
const FEW_BASINS = 400;
/** One slice of the tiles gives a lower bound on what a basin loses, and that mostly shows it to be open already. */
const SLICES = 11;

/** Writes the number of each state's basin, and returns their count. `flows` is x times the exit rates. */
export function findBasins(chain: Chain, x: Vector, flows: Vector, basins: Words): number {
  for (let state = 0; state < basins.length; state++) basins[state] = state;
  chain.workspace.kernels.climb(chain.pass, { pages: chain.tiles.layout("left").pages, x, flows, parents: basins });
  let count = numberTrees(basins, (peak) => flows[peak] > 0);
  if (count <= FEW_BASINS) return count;
  const totals = new Float64Array(count);
  for (let state = 0; state < basins.length; state++) totals[basins[state]] += flows[state];
  const crossings = new Crossings(chain, x, basins, count);
  const roots = Uint32Array.from(totals, (_, basin) => basin);
  const drain = (slice: number, stride: number): number =>
    drainOpenRoots(roots, totals, (visit) => crossings.forSlice(visit, slice, stride));
  for (let slice = 0; slice < SLICES && count > FEW_BASINS; slice++) count -= drain(slice, SLICES);
  if (count > FEW_BASINS) drain(0, 1);
  count = numberTrees(roots, () => true);
  for (let state = 0; state < basins.length; state++) basins[state] = roots[basins[state]];
  return count;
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
