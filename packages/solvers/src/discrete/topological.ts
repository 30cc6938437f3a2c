// An absorption problem, component by component from the last to the first, so that an acyclic chain takes one sweep.
import { componentsOf, OutOfReachError } from "@sojourn/bdd";
import { type Monitor, tuning } from "../core/index.js";
import type { AbsorptionProblem, AbsorptionSolution } from "../linear/index.js";
import { type Chain, CompressedChain, type CompressedRows, compressRows } from "../matrix/index.js";
import type { Arena } from "../runtime/index.js";
import { Sweep } from "./sweep.js";

/** Solves a component that is one of so many on which elimination is not tried, with a relative error in each state. */
export type ComponentSolver = (problem: AbsorptionProblem, among: number) => AbsorptionSolution;

const COMPONENTS_PER_REPORT = 2 ** 12;

/** Refuses where sweeps over the whole chain promise more. An error is infinite where none is proved. */
export function solveTopologically(
  problem: AbsorptionProblem,
  solveComponent: ComponentSolver,
  monitor?: Monitor,
): AbsorptionSolution {
  const { chain } = problem;
  const { mostSmall, mostShare, leastDepth } = tuning.discrete.components;
  using arena = chain.workspace.arena();
  const rows = rowsOf(arena, chain);
  // The search keeps six words for each state, and the sweep two vectors.
  chain.workspace.require(5, chain.size);
  const components = componentsOf(rows, (fraction) => monitor?.progress({ phase: "finding components", fraction }));
  const { order, ends } = components;
  let [largest, large, inLarge] = [0, 0, 0];
  for (let at = 0, first = 0; at < ends.length; first = ends[at++]) {
    const size = ends[at] - first;
    largest = Math.max(largest, size);
    if (size > mostSmall) [large, inLarge] = [large + 1, inLarge + size];
  }
  const stats = { components: ends.length, largestComponent: largest };
  if (inLarge > mostShare * chain.size && (large < leastDepth || depthOf(rows, components) < leastDepth)) {
    const message = `${inLarge} states lie in large components, of which few follow one another.`;
    throw new OutOfReachError(message, { reason: "inapplicable" });
  }

  const sweep = new Sweep(problem, rows, Math.min(largest, mostSmall));
  for (let at = 0, first = 0; at < ends.length; first = ends[at++]) {
    if (at % COMPONENTS_PER_REPORT === 0)
      monitor?.progress({ phase: "solving components", fraction: first / chain.size });
    if (ends[at] === first + 1) {
      sweep.solveState(order[first]);
      continue;
    }
    const members = order.subarray(first, ends[at]);
    if (members.length <= mostSmall && sweep.solveSmall(members)) continue;
    sweep.solveLarge(members.sort(), (part) => solveComponent(part, Math.max(1, large)));
  }
  const { values, errors } = sweep;
  for (let state = 0; state < errors.length; state++) if (Number.isNaN(errors[state])) errors[state] = Infinity;
  return { values, errors, kind: "bound", method: "topological", stats: { iterations: 1, ...stats }, warnings: [] };
}

function rowsOf(arena: Arena, chain: Chain): CompressedRows {
  if (chain instanceof CompressedChain) return chain.rows("right");
  return compressRows(arena, chain.size, (visit) => chain.forEachTransition(visit));
}

/** The most components that are not small on any one path. */
function depthOf({ starts, columns }: CompressedRows, { order, ends }: ReturnType<typeof componentsOf>): number {
  const depths = new Uint32Array(order.length);
  let deepest = 0;
  for (let at = 0, first = 0; at < ends.length; first = ends[at++]) {
    let depth = 0;
    for (let member = first; member < ends[at]; member++) {
      const state = order[member];
      for (let entry = starts[state]; entry < starts[state + 1]; entry++)
        depth = Math.max(depth, depths[columns[entry]]);
    }
    if (ends[at] - first > tuning.discrete.components.mostSmall) deepest = Math.max(deepest, ++depth);
    for (let member = first; member < ends[at]; member++) depths[order[member]] = depth;
  }
  return deepest;
}
