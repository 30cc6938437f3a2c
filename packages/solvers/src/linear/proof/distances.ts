import type { Chain } from "../../matrix/index.js";

/** Fills `distances` with the fewest transitions from each state to `target`, by a breadth-first search backward. */
export function findDistances(chain: Chain, target: number, distances: Float64Array): void {
  const forEachSource = chain.predecessors();
  using arena = chain.workspace.arena();
  const queue = arena.words(chain.size);
  distances.fill(-1)[target] = 0;
  queue[0] = target;
  let tail = 1;
  const reach = (source: number, state: number): void => {
    if (distances[source] >= 0) return;
    distances[source] = distances[state] + 1;
    queue[tail++] = source;
  };
  for (let head = 0; head < tail; head++) forEachSource(queue[head], reach);
}
