// The cost of adaptive uniformization shows only as it runs: it depends on the states that turn out to matter. So it
// begins, and hands over when what lies ahead costs more than another method would.
import { layered, uniformize } from "../adaptive/methods.js";
import { type Attempt, TRIFLE, thriftily } from "../adaptive/thrifty.js";
import { CHEBYSHEV_VECTORS, Chebyshev, type Referee } from "../expm/chebyshev.js";
import { krylovFits, krylovStrideWork } from "../expm/krylov.js";
import { jumpsBy, march } from "../expm/marching.js";
import { squaring, squaringWork } from "../expm/squaring.js";
import type { Chain } from "../kernels/index.js";
import { type SeriesState, STEP_COST } from "../uniformization/series.js";
import { type Evolution, latestTime, type Outcome, type TransientMethod, type TransientOptions } from "./problem.js";
import { type Course, isWorthLegs, Relay } from "./relay.js";
import { meetsEpsilon, type Tally } from "./tally.js";

/** A method that may be much quicker than squaring, or may fail, is given this share of the time of squaring. */
const GAMBLE = 0.15;
/** On a series shorter than this, Chebyshev polynomials gain too little. */
const SHORT_SERIES = 1000;
/** Both they and Krylov leave a rounding error that is small only against the whole vector. It must fit this often. */
const ROUNDING_MARGIN = 4;
/** A long series may settle. Unless Krylov can profit from that, it first gets this many steps for each root of its length. */
const LONG_SERIES = 1e5;
const SETTLING_CHANCE = 10;
/** Beyond this many steps, and multiplications for squaring, no method is quick unless the chain settles. */
const ENDLESS_SERIES = 1e7;
const HEAVY_SQUARING = 1e10;
/** The polynomials must save this factor in products, which are dearer. */
const LEAST_GAIN = 1.5;
/** Their first strides are the hardest, so this share of the series is free, up to so many products. */
const GRACE_SHARE = 0.04;
const LONGEST_GRACE = 500;
/** Adaptive uniformization would drop a state with less than about this share of the mass. */
const NEGLIGIBLE_MASS = 1e-18;

/** `expand` is a relay that opens with Chebyshev polynomials. */
type Turn = "square" | "expand" | "relay" | "decline";

export const expm = squaring("expm", "uniformization");

export const auto: TransientMethod = (evolution, tally, options) => choose(evolution, tally, options, false) as Outcome;

/** If it `mayDecline`, there is no outcome where the only hope is that the chain settles. */
export function choose(
  evolution: Evolution,
  tally: Tally,
  options: TransientOptions,
  mayDecline: boolean,
): Outcome | undefined {
  const { chain } = evolution;
  const time = latestTime(tally.horizons);
  const last = tally.horizons.findIndex((horizon) => horizon.time === time);
  const denseWork = squaringWork(chain, tally.horizons);
  const attempt: Attempt<Outcome | undefined> = (limits, control) =>
    uniformize(evolution, tally, layered(evolution, tally, limits), { ...options, ...control });
  const stops = new Set(tally.horizons.map((horizon) => horizon.time)).size;
  const rounding = Number.EPSILON * jumpsBy(chain, time);
  let krylovServes: boolean | undefined;

  function turnAt(state: SeriesState, open: Turn | undefined): Turn | undefined {
    const { jumps, cost, work, forecast } = state;
    const stepWork = cost + STEP_COST;
    if (jumps.remaining * stepWork > denseWork && work + TRIFLE > GAMBLE * denseWork) return "square";
    // Where the remaining epochs are improbable, slow ones fill most of the time, and the series has passed those.
    const steps = jumps.tails[last] * jumps.remaining;
    if (mayDecline && steps > ENDLESS_SERIES && denseWork > HEAVY_SQUARING) return "decline";
    if (open === "relay")
      return work < GAMBLE * steps * stepWork && isWorthLegs(chain, stops, steps * stepWork) ? open : undefined;
    if (work > krylovStrideWork(chain)) krylovServes ??= krylovFits(chain) && forecast() > ROUNDING_MARGIN * rounding;
    const hadItsChance = steps < LONG_SERIES || krylovServes || work > SETTLING_CHANCE * Math.sqrt(steps) * stepWork;
    return steps > SHORT_SERIES && steps * stepWork > TRIFLE && hadItsChance ? open : undefined;
  }

  const mayMarch =
    chain.workspace.roomFor(chain.size) >= CHEBYSHEV_VECTORS && options.epsilon > ROUNDING_MARGIN * rounding;
  for (let open: Turn | undefined = mayMarch ? "expand" : undefined; ; ) {
    let stop: { readonly turn: Turn; readonly rate: number; readonly seriesWork: number } | undefined;
    const outcome = thriftily(time, attempt, (state) => {
      const { rate, work, cost, jumps } = state;
      const turn = turnAt(state, open);
      stop = turn && { turn, rate, seriesWork: work + jumps.remaining * (cost + STEP_COST) };
      return turn !== undefined;
    });
    if (!stop || stop.turn === "decline") return outcome;
    const { turn, rate, seriesWork } = stop;
    if (turn === "square") return expm(evolution, tally, options);
    using arena = chain.workspace.arena();
    const course = { time, stops, seriesWork, mostWork: seriesWork > denseWork ? GAMBLE * denseWork : Infinity };
    const opening = turn === "expand" ? new Chebyshev(arena, evolution, referee(chain, rate, course)) : undefined;
    const marched = march(evolution, tally, new Relay(arena, evolution, opening, course), options);
    if (marched && meetsEpsilon(tally, marched)) return marched;
    // The first steps of a series are cheap, so it may yet turn out to be long enough.
    open = opening && !marched && !isWorthLegs(chain, stops, course.seriesWork) ? "relay" : undefined;
  }
}

/** Ends an expansion that does not keep ahead of adaptive uniformization, whose rate has reached `greatestRate`. */
function referee({ size, pass }: Chain, greatestRate: number, course: Course): Referee {
  const { time } = course;
  let [credit, free, covered] = [0, 0, 0];
  return (front, { length, products, work }, next) => {
    const { rate, states } = front.survey(NEGLIGIBLE_MASS * front.norm);
    const workRate = rate * ((pass.cost * states) / size + STEP_COST);
    course.seriesWork = Math.max(course.seriesWork, workRate * time);
    credit += (workRate * (length - covered)) / LEAST_GAIN;
    covered = length;
    if (products <= Math.min(LONGEST_GRACE, GRACE_SHARE * Math.max(greatestRate, rate) * time)) free = work;
    // Strides gain as they grow, and what is spent cannot be saved any more.
    return work <= credit + free || (next !== undefined && next.work <= workRate * next.length);
  };
}
