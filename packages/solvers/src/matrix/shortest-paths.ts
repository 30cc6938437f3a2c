// Shortest and longest paths by Bellman and Ford. An entry (v, w, length) is an edge from v to w.
import type { Entries } from "./compressed-rows.js";

/**
 * The greatest d with d(v) <= ends(v), and d(v) <= length + d(w) for each edge. So `ends` is what it costs to stop at a
 * vertex, and infinite where a path cannot stop. Undefined if a cycle of negative length leaves no such d, or if
 * `mostPasses` over the edges do not find it. Edges that are listed from the ends backward need the fewest passes.
 */
export function shortestPaths(edges: Entries, ends: Float64Array, mostPasses = Infinity): Float64Array | undefined {
  const distances = ends.slice();
  // A path that is improved by as many edges as there are vertices holds a negative cycle.
  const edgeCounts = new Int32Array(ends.length);
  let [hasChanged, hasCycle] = [true, false];
  for (let pass = 0; hasChanged; pass++) {
    if (hasCycle || pass > mostPasses) return undefined;
    hasChanged = false;
    edges((source, target, length) => {
      if (!(length + distances[target] < distances[source])) return;
      distances[source] = length + distances[target];
      edgeCounts[source] = edgeCounts[target] + 1;
      hasChanged = true;
      hasCycle ||= edgeCounts[source] >= ends.length;
    });
  }
  return distances;
}

/** The mirror image: `ends` is minus infinity where a path cannot stop, and a cycle of positive length has no answer. */
export function longestPaths(edges: Entries, ends: Float64Array): Float64Array | undefined {
  const negated: Entries = (visit) => edges((source, target, length) => visit(source, target, -length));
  const opposite = (length: number): number => 0 - length;
  return shortestPaths(negated, ends.map(opposite))?.map(opposite);
}
