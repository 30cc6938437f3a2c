// Methods that move a vector from time to time in strides, each with an error that is small against the whole vector.
import { OutOfReachError } from "@sojourn/bdd";

import type { Chain, Vector } from "../kernels/index.js";
import type { Stats } from "../solver.js";
import { contractedNorm } from "../transient/norm.js";
import { type Evolution, latestTime, type Outcome, type TransientOptions } from "../transient/problem.js";
import { addWhole, leastAllowance, meetsEpsilon, type Tally, termOf } from "../transient/tally.js";
import { MOST_WORK } from "../uniformization/series.js";

/** Rounding disturbs a vector by up to one unit for each jump at the greatest rate. No run aims below this share of it. */
const LEAST_TARGET = 0.01;
/** The first run takes an answer to stay above this share of what the present vector gives. */
const FIRST_TRUST = 0.1;

export interface Stride {
  /** It may be 0, after a try that failed. */
  readonly length: number;
  readonly defect: number;
}

export interface Strider {
  readonly method: string;
  readonly products: number;
  /** Besides the products and the strides. */
  readonly stats?: Stats;
  /** In multiplications, so far. */
  readonly work: number;
  /**
   * Moves x on by at most `longest`, with a defect of at most `pace` per time unit where rounding allows, and adds its
   * integral to `area`. Without a stride the method has given up.
   */
  stride(x: Vector, area: Vector | undefined, longest: number, pace: number): Stride | undefined;
}

/** At the greatest rate, and at least one. */
export function jumpsBy({ exitRates }: Chain, time: number): number {
  return Math.max(1, exitRates.maximum * time);
}

/** A bound on how far x moves in this time, as a share of its norm. The chain cannot make x Q larger. */
export function unrestOf({ chain, side }: Evolution, x: Vector, time: number): number {
  using arena = chain.workspace.arena();
  const slope = arena.vector(chain.size);
  chain.multiply(side, x, slope);
  return (time * contractedNorm(side, slope)) / contractedNorm(side, x) || 0;
}

/**
 * What rounding adds to the defect of x in a unit of time. It goes with the flow, and that of a distribution at rest can
 * be far below the greatest rate.
 */
export function roundingPace({ chain, side }: Evolution, x: Vector, unrest: number): number {
  const greatest = contractedNorm(side, x) * Math.max(0, chain.exitRates.maximum);
  const flow = side === "left" ? chain.weigh(chain.exitRates, x).magnitude : greatest;
  return Number.EPSILON * Math.min(greatest, flow + unrest * greatest);
}

/** There is no outcome if the strider gave up. */
export function march(
  evolution: Evolution,
  tally: Tally,
  strider: Strider,
  options: TransientOptions,
): Outcome | undefined {
  const norm = contractedNorm(evolution.side, evolution.start);
  const floor = LEAST_TARGET * Number.EPSILON * norm * jumpsBy(evolution.chain, latestTime(tally.horizons));
  const within = (target: number): number => Math.max(floor, Math.min(target, options.epsilon * norm));
  const first = run(evolution, tally, strider, options, (forecast) => within(FIRST_TRUST * forecast()));
  const target = leastAllowance(tally) / 2;
  if (!first || meetsEpsilon(tally, first) || target < floor / LEAST_TARGET) return first;
  return run(evolution, tally, strider, options, () => within(target));
}

function run(
  { chain, start }: Evolution,
  tally: Tally,
  strider: Strider,
  options: TransientOptions,
  target: (forecast: () => number) => number,
): Outcome | undefined {
  const { horizons } = tally;
  const latest = latestTime(horizons);
  using arena = chain.workspace.arena();
  const x = termOf(chain, arena.copyOf(start));
  const area = horizons.some(({ accumulated }) => accumulated) ? termOf(chain, arena.vector(chain.size)) : undefined;
  const defects = horizons.map(() => 0);
  let [now, defect, strides] = [0, 0, 0];
  tally.clear();
  for (const at of [...horizons.keys()].sort((a, b) => horizons[a].time - horizons[b].time)) {
    const { time, accumulated } = horizons[at];
    while (now < time) {
      options.onProgress?.({ phase: strider.method, fraction: now / latest });
      const pace = target(() => tally.forecast(x)) / latest;
      const stride = strider.stride(x.vector, area?.vector, time - now, pace);
      if (!stride) return undefined;
      now = stride.length === time - now ? time : now + stride.length;
      defect += stride.defect;
      if (++strides % 1024 === 0 && (strider.work * latest) / now > MOST_WORK) {
        throw new OutOfReachError(
          `The method ${strider.method} would take hours to reach this time. Try --method auto.`,
        );
      }
    }
    addWhole(tally, at, accumulated && area ? area : x);
    defects[at] = defect;
  }
  const { method, products, stats } = strider;
  return {
    method,
    kind: "bound",
    stats: { iterations: products, ...stats, strides },
    defects,
    relative: Number.EPSILON * (jumpsBy(chain, latest) + 4),
  };
}
