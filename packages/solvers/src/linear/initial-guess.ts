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
  const b = chain.absorptionRates.map(arena, () => 0, { state, value: chain.exitRates.maximum });
  x.fill(tuning.linear.background / chain.size);
  return gaussSeidel({ chain, side: "left", b }, SYMMETRIC).step({ current: x, spare: x });
}
