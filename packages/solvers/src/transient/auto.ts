// The cost of adaptive uniformization shows only as it runs: it depends on the states that turn out to matter. So it
// begins, and hands over when what lies ahead costs more than another method would.
import { SOME_DIGITS } from "../accuracy.js";
import { layered, uniformize } from "../adaptive/methods.js";
import { type Attempt, TRIFLE, thriftily } from "../adaptive/thrifty.js";
import { CHEBYSHEV_VECTORS, Chebyshev, type Referee } from "../expm/chebyshev.js";
import { krylovFits, krylovStrideWork } from "../expm/krylov.js";
import { march, roundingBy, roundingPace } from "../expm/marching.js";
import { squaring, squaringWork } from "../expm/squaring.js";
import type { Chain } from "../kernels/index.js";
import { type SeriesState, STEP_COST } from "../uniformization/series.js";
import { type Evolution, latestTime, type Outcome, type TransientMethod, type TransientOptions } from "./problem.js";
import { type Course, isWorthLegs, Relay } from "./relay.js";
import { meetsEpsilon, type Tally, type Term } from "./tally.js";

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
/** Rather than wait for this many multiplications, a quarter of an hour, an answer may miss epsilon. */
const ENDLESS_WORK = 1e12;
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
  const attempt: Attempt<Outcome | undefined, Term> = (limits, control) =>
    uniformize(evolution, tally, layered(evolution, tally, limits), { ...options, ...control });
  const stops = new Set(tally.horizons.map((horizon) => horizon.time)).size;
  const rounding = roundingBy(chain, time);
  const isPrecise = options.epsilon > ROUNDING_MARGIN * rounding;
  let [krylovServes, latitude, nextLook] = [false, 1, krylovStrideWork(chain)];

  function look(term: Term, seriesWork: number): void {
    // A vector that loses mass cannot settle, so the series would have to run to its end.
    const isLeaking = evolution.side === "left" && term.weigh(chain.leakRates) * time > options.epsilon;
    const isLastResort = isLeaking && Math.min(seriesWork, denseWork) > ENDLESS_WORK;
    latitude = isLastResort ? Math.max(1, SOME_DIGITS / options.epsilon) : 1;
    const bearable = latitude * tally.forecast(term);
    krylovServes = krylovFits(chain) && bearable > ROUNDING_MARGIN * roundingPace(evolution, term.vector) * time;
  }

  function turnAt(state: SeriesState<Term>, open: Turn | undefined): Turn | undefined {
    const { term, jumps, cost, work } = state;
    const stepWork = cost + STEP_COST;
    if (jumps.remaining * stepWork > denseWork && work + TRIFLE > GAMBLE * denseWork) return "square";
    // Where the remaining epochs are improbable, slow ones fill most of the time, and the series has passed those.
    const steps = jumps.tails[last] * jumps.remaining;
    if (mayDecline && steps > ENDLESS_SERIES && denseWork > HEAVY_SQUARING) return "decline";
    if (open === "relay")
      return work < GAMBLE * steps * stepWork && isWorthLegs(chain, stops, steps * stepWork) ? open : undefined;
    if (open && work > nextLook) {
      nextLook = 2 * work;
      look(term, steps * stepWork);
    }
    if (!isPrecise) return krylovServes ? open : undefined;
    const hadItsChance = steps < LONG_SERIES || krylovServes || work > SETTLING_CHANCE * Math.sqrt(steps) * stepWork;
    return steps > SHORT_SERIES && steps * stepWork > TRIFLE && hadItsChance ? open : undefined;
  }

  const mayMarch = chain.workspace.roomFor(chain.size) >= CHEBYSHEV_VECTORS;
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
    const mostWork = seriesWork > denseWork ? GAMBLE * denseWork : Infinity;
    const course = { time, stops, seriesWork, mostWork, latitude };
    const opening =
      turn === "expand" ? new Chebyshev(arena, evolution, referee(chain, rate, course, options.epsilon)) : undefined;
    const marched = march(evolution, tally, new Relay(arena, evolution, opening, course), options);
    if (marched && meetsEpsilon(tally, marched, latitude) && 2 * marched.relative <= latitude * options.epsilon)
      return marched;
    // The first steps of a series are cheap, so it may yet turn out to be long enough.
    open = opening && !marched && !isWorthLegs(chain, stops, course.seriesWork) ? "relay" : undefined;
  }
}

/**
 * Ends an expansion that does not keep ahead of adaptive uniformization, whose rate has reached `greatestRate`, or whose
 * rounding would come near epsilon.
 */
function referee(chain: Chain, greatestRate: number, course: Course, epsilon: number): Referee {
  const { size, pass } = chain;
  const { time } = course;
  let [credit, free, covered] = [0, 0, 0];
  return (front, { length, products, work }, next) => {
    if (ROUNDING_MARGIN * roundingBy(chain, length + (next?.length ?? 0)) > epsilon) return false;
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
