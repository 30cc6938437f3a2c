import { pageOf } from "@sojourn/bdd";
import { tuning } from "../core/index.js";
import { gaussSeidel, SYMMETRIC } from "../iterative/index.js";
import type { Chain } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";

/**
 * Fills x with a distribution around one state, which spares an iteration the draining of all the unlikely ones. A sweep
 * may overwrite a lone element before anything has read it, so the state is made a source instead. Returns the sweeps.
 */
export function initialGuess(chain: Chain, state: number, x: Vector): number {
  using arena = chain.workspace.arena();
  const { pageStarts } = chain;
  const page = pageOf(pageStarts, state);
  // Two pages' worth of values: zeros for all other pages, and then the page of the state.
  const longest = pageStarts.reduce(
    (most, start, index) => Math.max(most, start - pageStarts[Math.max(0, index - 1)]),
    0,
  );
  const pool = new Float64Array(2 * longest);
  pool[longest + state - pageStarts[page]] = chain.exitRates.maximum;
  const offsets = new Int32Array(pageStarts.length - 1).fill(longest, page, page + 1);
  const b = chain.paged(arena, { offsets, pool });
  x.fill(tuning.linear.background / chain.size);
  return gaussSeidel({ chain, side: "left", b }, SYMMETRIC).step({ current: x, spare: x });
}
