import { Buckets, type Chain } from "../../matrix/index.js";

/** The memory of the search, in bytes. */
export const bytesForDistances = ({ size, transitions }: Chain): number => 4 * transitions + 12 * size;

/** Fills `distances` with the fewest transitions from each state to `target`, by a breadth-first search backward. */
export function findDistances(chain: Chain, target: number, distances: Float64Array): void {
  using arena = chain.workspace.arena();
  const into = new Buckets(chain.size, (count) => chain.forEachTransition((_, state) => count(state)));
  const sources = arena.words(chain.transitions);
  chain.forEachTransition((source, state) => {
    sources[into.place(state)] = source;
  });
  const { starts } = into;
  const queue = arena.words(chain.size);
  distances.fill(-1)[target] = 0;
  queue[0] = target;
  for (let head = 0, tail = 1; head < tail; head++) {
    const state = queue[head];
    for (let at = starts[state]; at < starts[state + 1]; at++) {
      if (distances[sources[at]] >= 0) continue;
      distances[sources[at]] = distances[state] + 1;
      queue[tail++] = sources[at];
    }
  }
}
