// Methods that move a vector from time to time in strides, each with an error that is small against the whole vector.
import { OutOfReachError } from "@sojourn/bdd";
import type { Stats } from "../core/index.js";
import { type Chain, contractedNorm } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import { type Evolution, latestTime, type Outcome, type TransientOptions } from "../transient/problem.js";
import { addWhole, leastAllowance, meetsEpsilon, type Tally, termOf } from "../transient/tally.js";
import { MOST_WORK } from "../uniformization/series.js";

/** No run aims below the lesser of these shares of the greatest possible rounding and of epsilon. */
const LEAST_TARGET = 0.01;
const GREATEST_FLOOR = 1e-5;
/** The rounding of a stride is small only against the whole vector. An answer must be able to bear it this often. */
export const ROUNDING_MARGIN = 4;
/** The first run takes an answer to stay above this share of what the present vector gives. */
const FIRST_TRUST = 0.1;

export interface Stride {
  /** It may be 0, after a try that failed. */
  readonly length: number;
  readonly defect: number;
  /** As in `Outcome`. */
  readonly relative: number;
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

/** A unit of rounding for each jump at the greatest rate, and at least one. */
export function roundingBy({ exitRates }: Chain, time: number): number {
  return Number.EPSILON * Math.max(1, exitRates.maximum * time);
}

/**
 * What the rounding of x Q adds to the defect in a unit of time. It goes with the flow, and that of a distribution can be
 * far below the greatest rate.
 */
export function roundingPace({ chain, side }: Evolution, x: Vector): number {
  const { exitRates } = chain;
  const flow =
    side === "left" ? chain.dot(exitRates, x).magnitude : contractedNorm(side, x) * Math.max(0, exitRates.maximum);
  return Number.EPSILON * flow;
}

/** Each run has a strider of its own. There is no outcome if one gave up. */
export function march(
  evolution: Evolution,
  tally: Tally,
  begin: (arena: Arena) => Strider | undefined,
  options: TransientOptions,
): Outcome | undefined {
  const norm = contractedNorm(evolution.side, evolution.start);
  const rounding = roundingBy(evolution.chain, latestTime(tally.horizons));
  const floor = norm * Math.min(LEAST_TARGET * rounding, GREATEST_FLOOR * options.epsilon);
  const within = (target: number): number => Math.max(floor, Math.min(target, options.epsilon * norm));
  const first = run(evolution, tally, begin, options, (forecast) => within(FIRST_TRUST * forecast()));
  const target = leastAllowance(tally) / 2;
  if (!first || meetsEpsilon(tally, first) || target < first.relative * norm) return first;
  const second = run(evolution, tally, begin, options, () => within(target));
  const iterations = (first.stats.iterations ?? 0) + (second?.stats.iterations ?? 0);
  return second && { ...second, stats: { ...second.stats, iterations } };
}

function run(
  { chain, start }: Evolution,
  tally: Tally,
  begin: (arena: Arena) => Strider | undefined,
  options: TransientOptions,
  target: (forecast: () => number) => number,
): Outcome | undefined {
  const { horizons } = tally;
  const latest = latestTime(horizons);
  using arena = chain.workspace.arena();
  const strider = begin(arena);
  if (!strider) return undefined;
  const x = termOf(chain, arena.copyOf(start));
  const area = horizons.some(({ accumulated }) => accumulated) ? termOf(chain, arena.vector(chain.size)) : undefined;
  const defects = horizons.map(() => 0);
  let [now, defect, relative, strides] = [0, 0, 4 * Number.EPSILON, 0];
  tally.clear();
  for (const at of [...horizons.keys()].sort((a, b) => horizons[a].time - horizons[b].time)) {
    const { time, accumulated } = horizons[at];
    while (now < time) {
      options.monitor?.progress({ phase: strider.method, fraction: now / latest });
      const pace = target(() => tally.forecast(x)) / latest;
      const stride = strider.stride(x.vector, area?.vector, time - now, pace);
      if (!stride) return undefined;
      now = stride.length === time - now ? time : now + stride.length;
      defect += stride.defect;
      relative += stride.relative;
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
    relative,
  };
}
