// Looks for a wide gap between slow transitions and fast ones that only join small blocks of states.
import { tuning } from "../../core/index.js";
import { type Chain, contractedNorm, DisjointSets } from "../../matrix/index.js";

export interface TimeScales {
  /** The least rate that counts as fast, and the greatest exit rate of the others. */
  readonly leastFast: number;
  readonly slowRate: number;
}

/** Takes the rates by falling powers of four, until their blocks grow too large. Undefined if there is no gap by then. */
export function separateTimeScales(chain: Chain): TimeScales | undefined {
  const { mostBlockStates, leastGap, leastFall } = tuning.transient.splitting;
  const blocks = new DisjointSets(chain.size);
  const slowExits = new Float64Array(chain.size);
  let best: TimeScales = { leastFast: Infinity, slowRate: chain.exitRates.maximum };
  for (let leastFast = chain.exitRates.maximum / 4; leastFast > 0; ) {
    let greatestSlow = 0;
    slowExits.fill(0);
    chain.forEachTransition((source, target, rate) => {
      if (rate >= leastFast) return void blocks.join(source, target);
      slowExits[source] += rate;
      greatestSlow = Math.max(greatestSlow, rate);
    });
    if (blocks.largest > mostBlockStates) break;
    const slowRate = contractedNorm("right", slowExits);
    if (leastFall * slowRate < best.slowRate) best = { leastFast, slowRate };
    leastFast = greatestSlow / 4;
  }
  return leastGap * best.slowRate < chain.exitRates.maximum ? best : undefined;
}
