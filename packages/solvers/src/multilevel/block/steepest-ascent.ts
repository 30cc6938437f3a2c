// Divides a chain into sets whose flow of probability rises towards one peak.
import { tuning } from "../../core/index.js";
import type { Chain } from "../../matrix/index.js";
import type { Vector, Words } from "../../runtime/index.js";
import { CouplingFlows } from "./coupling-flows.js";

/** Writes the number of each state's set, and returns their count. `flows` is x times the exit rates. */
export function partitionByAscent(chain: Chain, x: Vector, flows: Vector, labels: Words): number {
  for (let state = 0; state < labels.length; state++) labels[state] = state;
  chain.workspace.kernels.steepestAscent(chain.pass, {
    pages: chain.tiles.layout("left").pages,
    x,
    flows,
    parents: labels,
  });
  let count = numberTrees(labels, (peak) => flows[peak] > 0);
  if (count <= tuning.multilevel.fewSets) return count;
  const totals = new Float64Array(count);
  for (let state = 0; state < labels.length; state++) totals[labels[state]] += flows[state];
  const roots = mergeOpenSets(totals, new CouplingFlows(chain, x, labels, count));
  count = numberTrees(roots, () => true);
  for (let state = 0; state < labels.length; state++) labels[state] = roots[labels[state]];
  return count;
}

/**
 * A set is open if outflow > openShare * its flow, and then joins the set that takes its largest outflow. Gives each set's
 * parent. A merged set is not judged again: what its members lose says nothing, as its root may be metastable.
 */
function mergeOpenSets(totals: Float64Array, coupling: CouplingFlows): Uint32Array {
  const roots = Uint32Array.from(totals, (_, set) => set);
  const [outflows, largest] = [0, 1].map(() => new Float64Array(roots.length));
  const receivers = new Uint32Array(roots.length);
  coupling.forEach((source, target, flow) => {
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
  for (let set = 0; set < roots.length; set++) {
    if (outflows[set] > tuning.multilevel.openShare * totals[set]) roots[set] = rootOf(receivers[set]);
  }
  return roots;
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
