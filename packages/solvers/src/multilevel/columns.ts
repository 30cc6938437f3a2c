import type { Chain } from "../matrix/index.js";
import type { Arena, Vector, Words } from "../runtime/index.js";

/** Rates in compressed columns: the entries from `firsts[j]` up to `firsts[j + 1]` lead into state j. */
export interface Columns {
  readonly firsts: Words;
  readonly sources: Words;
  readonly rates: Vector;
}

export function columnsOf(arena: Arena, chain: Chain): Columns {
  const firsts = arena.words(chain.size + 1);
  const sources = arena.words(chain.transitions);
  const rates = arena.vector(chain.transitions);
  chain.forEachTransition((_, target) => firsts[target + 1]++);
  for (let state = 0; state < chain.size; state++) firsts[state + 1] += firsts[state];
  const next = firsts.slice();
  chain.forEachTransition((source, target, rate) => {
    sources[next[target]] = source;
    rates[next[target]++] = rate;
  });
  return { firsts, sources, rates };
}
