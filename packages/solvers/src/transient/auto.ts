// The cost of adaptive uniformization shows only as it runs: it depends on the states that turn out to matter. So it
// begins, and hands over when what lies ahead costs more than another method would.
import { layered, uniformize } from "../adaptive/methods.js";
import { type Attempt, TRIFLE, thriftily } from "../adaptive/thrifty.js";
import { CHEBYSHEV_VECTORS, Chebyshev, type Referee } from "../expm/chebyshev.js";
import { jumpsBy, march } from "../expm/marching.js";
import { squaring, squaringWork } from "../expm/squaring.js";
import type { Chain } from "../kernels/index.js";
import { type SeriesState, STEP_COST } from "../uniformization/series.js";
import { type Evolution, latestTime, type Outcome, type TransientMethod, type TransientOptions } from "./problem.js";
import { meetsEpsilon, type Tally } from "./tally.js";

/** A method that may be much quicker than squaring, or may fail, is given this share of the time of squaring. */
const GAMBLE = 0.15;
/** On a series shorter than this, Chebyshev polynomials gain too little. */
const SHORT_SERIES = 1000;
/** They must save this factor in products, which are dearer, but may fall behind by this share of the series. */
const LEAST_GAIN = 2;
const ADVANCE = 0.01;
/** Adaptive uniformization would drop a state with less than about this share of the mass. */
const NEGLIGIBLE_MASS = 1e-14;

export const expm = squaring("expm", "uniformization");

export const auto: TransientMethod = (evolution, tally, options) => {
  const time = latestTime(tally.horizons);
  const denseWork = squaringWork(evolution.chain, tally.horizons);
  const attempt: Attempt<Outcome | undefined> = (limits, control) =>
    uniformize(evolution, tally, layered(evolution, tally, limits), { ...options, ...control });
  for (let mayExpand = chebyshevMayServe(evolution, tally, options); ; mayExpand = false) {
    let rival: SeriesState | undefined;
    const outcome = thriftily(time, attempt, (state) => {
      const { jumps, cost, work } = state;
      const ahead = jumps.remaining * (cost + STEP_COST);
      if (ahead > denseWork && work + TRIFLE > GAMBLE * denseWork) return true;
      if (mayExpand && ahead > TRIFLE && jumps.remaining > SHORT_SERIES) rival = state;
      return rival !== undefined;
    });
    if (outcome) return outcome;
    if (!rival) return expm(evolution, tally, options);
    using arena = evolution.chain.workspace.arena();
    const strider = new Chebyshev(arena, evolution, referee(evolution.chain, rival, time, GAMBLE * denseWork));
    const expanded = march(evolution, tally, strider, options);
    if (expanded && meetsEpsilon(tally, expanded)) return expanded;
  }
};

function chebyshevMayServe({ chain }: Evolution, { horizons }: Tally, { epsilon }: TransientOptions): boolean {
  const rounding = Number.EPSILON * jumpsBy(chain, latestTime(horizons));
  return chain.workspace.roomFor(chain.size) >= CHEBYSHEV_VECTORS && 4 * rounding < epsilon;
}

/** Ends an expansion that does not keep ahead of adaptive uniformization, which has got as far as `known`. */
function referee({ size, pass }: Chain, known: SeriesState, time: number, mostWork: number): Referee {
  let credit = 0;
  let greatestPace = known.rate * (known.cost + STEP_COST);
  return (front, length, work) => {
    const { rate, states } = front.survey(NEGLIGIBLE_MASS * front.norm);
    const pace = rate * ((pass.cost * states) / size + STEP_COST);
    greatestPace = Math.max(greatestPace, pace);
    credit += (pace * length) / LEAST_GAIN;
    return work <= Math.min(mostWork, credit + ADVANCE * greatestPace * time);
  };
}
