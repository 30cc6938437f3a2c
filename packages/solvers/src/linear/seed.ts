import { pageOf } from "@sojourn/bdd";
import type { Chain } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";
import { BOTH_WAYS } from "./scout.js";

/** The share of the probability that is spread over all states, so that a basin far from the start is seen. */
const BACKGROUND = 1e-10;

/**
 * Fills x with a distribution around one state, which spares an iteration the draining of all the unlikely ones. A sweep
 * may overwrite a lone element before anything has read it, so the state is made a source instead. Returns the sweeps.
 */
export function seed(chain: Chain, state: number, x: Vector): number {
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
  const gain = chain.paged(arena, { offsets, pool });
  x.fill(BACKGROUND / chain.size);
  for (const direction of BOTH_WAYS) chain.sweep({ side: "left", b: gain }, direction, x);
  return BOTH_WAYS.length;
}
