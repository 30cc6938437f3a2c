// Divides a chain into sets whose flow of probability rises towards one peak.
import { tuning } from "../../core/index.js";
import type { Chain } from "../../matrix/index.js";
import type { Vector, Words } from "../../runtime/index.js";
import { CouplingFlows, type FlowVisitor } from "./coupling-flows.js";

/** Writes the number of each state's set, and returns their count. `flows` is x times the exit rates. */
export function partitionByAscent(chain: Chain, x: Vector, flows: Vector, labels: Words): number {
  const { fewSets, slices } = tuning.multilevel;
  for (let state = 0; state < labels.length; state++) labels[state] = state;
  chain.workspace.kernels.steepestAscent(chain.pass, {
    pages: chain.tiles.layout("left").pages,
    x,
    flows,
    parents: labels,
  });
  let count = numberTrees(labels, (peak) => flows[peak] > 0);
  if (count <= fewSets) return count;
  const totals = new Float64Array(count);
  for (let state = 0; state < labels.length; state++) totals[labels[state]] += flows[state];
  const coupling = new CouplingFlows(chain, x, labels, count);
  const roots = Uint32Array.from(totals, (_, set) => set);
  const merge = (slice: number, stride: number): number =>
    mergeOpenRoots(roots, totals, (visit) => coupling.forSlice(visit, slice, stride));
  // A slice of the tiles gives a lower bound on what a set loses, and that mostly shows it to be open already.
  for (let slice = 0; slice < slices && count > fewSets; slice++) count -= merge(slice, slices);
  if (count > fewSets) merge(0, 1);
  count = numberTrees(roots, () => true);
  for (let state = 0; state < labels.length; state++) labels[state] = roots[labels[state]];
  return count;
}

/**
 * `roots` groups the sets. A root is open if outflow > openShare * its flow; its group then joins the one that takes its
 * largest outflow. Returns the number of joins. What the other members lose says nothing: the root may be metastable.
 */
function mergeOpenRoots(roots: Uint32Array, totals: Float64Array, forEachFlow: (visit: FlowVisitor) => void): number {
  const [outflows, largest] = [0, 1].map(() => new Float64Array(roots.length));
  const receivers = new Uint32Array(roots.length);
  forEachFlow((source, target, flow) => {
    if (roots[source] !== source || roots[target] === source) return;
    outflows[source] += flow;
    if (flow <= largest[source]) return;
    largest[source] = flow;
    receivers[source] = target;
  });
  const rootOf = (set: number): number => {
    let root = set;
    for (; roots[root] !== root; root = roots[root]) roots[root] = roots[roots[root]];
    return root;
  };
  let joined = 0;
  for (let set = 0; set < roots.length; set++) {
    if (outflows[set] <= tuning.multilevel.openShare * totals[set]) continue;
    roots[set] = rootOf(receivers[set]);
    if (roots[set] !== set) joined++;
  }
  for (let set = 0; set < roots.length; set++) roots[set] = rootOf(set);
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
