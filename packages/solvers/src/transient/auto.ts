// The cost of adaptive uniformization shows only as it runs: it depends on the states that turn out to matter. So it
// begins, and hands over when what lies ahead costs more than another method would.

import { layered, uniformize } from "../adaptive/methods.js";
import { type Attempt, TRIFLE, thriftily } from "../adaptive/thrifty.js";
import { SOME_DIGITS } from "../core/index.js";
import { CHEBYSHEV_VECTORS, Chebyshev } from "../expm/chebyshev.js";
import { krylovFits, krylovStrideWork } from "../expm/krylov.js";
import { march, ROUNDING_MARGIN, roundingBy, roundingPace } from "../expm/marching.js";
import { squaring, squaringWork } from "../expm/squaring.js";
import type { Arena, Vector } from "../runtime/index.js";
import { type SeriesState, STEP_COST } from "../uniformization/series.js";
import { type Evolution, latestTime, type Outcome, type TransientMethod, type TransientOptions } from "./problem.js";
import { referee } from "./referee.js";
import { type Course, isWorthLegs, Relay } from "./relay.js";
import { meetsEpsilon, type Tally, type Term } from "./tally.js";
import { ResolventTrials } from "./trials.js";

/** A method that may be much quicker than another, or may fail, is given this share of the other's time. */
const GAMBLE = 0.15;
/** The resolvent seldom fails, and gets this share. */
const SAFE_GAMBLE = 0.5;
/** On a series shorter than this, Chebyshev polynomials gain too little. */
const SHORT_SERIES = 1000;
/** A long series may settle. Unless Krylov can profit from that, it first gets this many steps for each root of its length. */
const LONG_SERIES = 1e5;
const SETTLING_CHANCE = 10;
/** Beyond this many steps, and multiplications for squaring, no method is quick unless the chain settles. */
const ENDLESS_SERIES = 1e7;
const HEAVY_SQUARING = 1e10;
/** Rather than a quarter of an hour, epsilon is given up for the digits that are sure. First an elimination gets a share. */
const LAST_RESORT_WORK = 1e12;
const LAST_TRIAL_SHARE = 0.002;

/** `expand` is a relay that opens with Chebyshev polynomials. */
type Turn = "square" | "expand" | "relay" | "resolve" | "decline";

/** Where a series was interrupted. */
interface Stop {
  readonly turn: Turn;
  readonly rate: number;
  readonly seriesWork: number;
}

export const expm = squaring("expm", "uniformization");

export const auto: TransientMethod = (evolution, tally, options) => choose(evolution, tally, options, false) as Outcome;

/** If it `mayDecline`, there is no outcome where the only hope is that the chain settles. */
export function choose(
  evolution: Evolution,
  tally: Tally,
  options: TransientOptions,
  mayDecline: boolean,
): Outcome | undefined {
  return new Chooser(evolution, tally, options, mayDecline).solve();
}

class Chooser {
  private readonly time: number;
  /** The horizon at that time, and the number of different times. */
  private readonly last: number;
  private readonly stops: number;
  private readonly denseWork: number;
  private readonly trials: ResolventTrials;
  /** The relay and the resolvent each run once. */
  private relay: "expand" | "relay" | undefined;
  private mayResolve: boolean;
  /** From the last look at the vector: Krylov's rounding, in units of what the answers can bear. */
  private krylovExcess = Infinity;
  /** The last of `Course.latitude`. */
  private latitude = 1;
  private nextLook: number;

  constructor(
    private readonly evolution: Evolution,
    private readonly tally: Tally,
    private readonly options: TransientOptions,
    private readonly mayDecline: boolean,
  ) {
    const { chain } = evolution;
    const { horizons } = tally;
    this.time = latestTime(horizons);
    this.last = horizons.findIndex(({ time }) => time === this.time);
    this.stops = new Set(horizons.map(({ time }) => time)).size;
    this.denseWork = squaringWork(chain, horizons);
    this.trials = new ResolventTrials(evolution, options);
    this.mayResolve = chain.workspace.roomFor(chain.size) >= CHEBYSHEV_VECTORS;
    this.relay = this.mayResolve ? "expand" : undefined;
    this.nextLook = krylovStrideWork(chain);
  }

  solve(): Outcome | undefined {
    const { evolution, tally, options } = this;
    const attempt: Attempt<Outcome | undefined, Term> = (limits, control) =>
      uniformize(evolution, tally, layered(evolution, tally, limits), { ...options, ...control });
    for (;;) {
      let stop: Stop | undefined;
      const outcome = thriftily(this.time, attempt, (state) => {
        const { rate, work, cost, jumps } = state;
        const turn = this.turnAt(state);
        stop = turn && { turn, rate, seriesWork: work + jumps.remaining * (cost + STEP_COST) };
        return turn !== undefined;
      });
      if (!stop || stop.turn === "decline") return outcome;
      if (stop.turn === "square") return expm(evolution, tally, options);
      const marched = stop.turn === "resolve" ? this.resolve(stop) : this.runRelay(stop);
      if (marched && this.accepts(marched)) return marched;
    }
  }

  private accepts(marched: Outcome): boolean {
    const { tally, latitude, options } = this;
    // The series in one piece would have the same rounding as its legs.
    const bearsRounding = marched.method === "lu" || 2 * marched.relative <= latitude * options.epsilon;
    return bearsRounding && meetsEpsilon(tally, marched, latitude);
  }

  private turnAt({ term, jumps, cost, work }: SeriesState<Term>): Turn | undefined {
    const { denseWork, relay } = this;
    const { chain } = this.evolution;
    const stepWork = cost + STEP_COST;
    if (jumps.remaining * stepWork > denseWork && work + TRIFLE > GAMBLE * denseWork) return "square";
    // Where the remaining epochs are improbable, slow ones fill most of the time, and the series has passed those.
    const steps = jumps.tails[this.last] * jumps.remaining;
    const workAhead = steps * stepWork;
    if (this.mayDecline && steps > ENDLESS_SERIES && denseWork > HEAVY_SQUARING) return "decline";
    if (work > this.nextLook) {
      this.nextLook = 2 * work;
      this.look(term, workAhead);
    }
    const krylovServes = relay === "expand" && this.krylovExcess < 1;
    if (!krylovServes && steps >= LONG_SERIES && this.canResolve(work, workAhead)) return "resolve";
    if (relay === "relay")
      return work < GAMBLE * workAhead && isWorthLegs(chain, this.stops, workAhead) ? relay : undefined;
    if (steps <= SHORT_SERIES || workAhead <= TRIFLE) return undefined;
    if (this.krylovExcess < this.latitude) return relay;
    const hadItsChance = steps < LONG_SERIES || work > SETTLING_CHANCE * Math.sqrt(steps) * stepWork;
    return hadItsChance && ROUNDING_MARGIN * roundingBy(chain, this.time) < this.options.epsilon ? relay : undefined;
  }

  private look(term: Term, workAhead: number): void {
    const { evolution, time } = this;
    this.reviewLatitude(term.vector, workAhead);
    const rounding = ROUNDING_MARGIN * roundingPace(evolution, term.vector) * time;
    this.krylovExcess = krylovFits(evolution.chain) ? rounding / this.tally.forecast(term) : Infinity;
  }

  private reviewLatitude(x: Vector, seriesWork: number): number {
    const { chain, side } = this.evolution;
    const { epsilon } = this.options;
    if (side === "right" || Math.min(seriesWork, this.denseWork) <= LAST_RESORT_WORK) return this.latitude;
    // A vector that loses mass cannot settle, so the series would have to run to its end.
    if (chain.dot(chain.absorptionRates, x).sum * this.time > epsilon)
      this.latitude = Math.max(1, SOME_DIGITS / epsilon);
    return this.latitude;
  }

  private canResolve(work: number, workAhead: number): boolean {
    const allowance = Math.max(work, this.latitude > 1 ? LAST_TRIAL_SHARE * LAST_RESORT_WORK : 0);
    if (!this.mayResolve || !this.trials.isDue(allowance, Math.min(workAhead, this.denseWork))) return false;
    using arena = this.evolution.chain.workspace.arena();
    return this.trials.attempt(arena, { age: 0, allowance, mostWork: 0 }) !== undefined;
  }

  private resolve({ seriesWork }: Stop): Outcome | undefined {
    this.mayResolve = false;
    const start = { age: 0, allowance: Infinity, mostWork: SAFE_GAMBLE * Math.min(seriesWork, this.denseWork) };
    return march(this.evolution, this.tally, (arena) => this.trials.attempt(arena, start), this.options);
  }

  private runRelay({ turn, rate, seriesWork }: Stop): Outcome | undefined {
    const { evolution, options, time, stops, denseWork } = this;
    const { chain } = evolution;
    const mostWork = seriesWork > denseWork ? GAMBLE * denseWork : Infinity;
    const mostResolventWork = SAFE_GAMBLE * denseWork;
    const latitude = (x: Vector): number => this.reviewLatitude(x, course.seriesWork);
    const course: Course = { time, stops, seriesWork, latitude, mostWork, mostResolventWork };
    const begin = (arena: Arena): Relay => {
      const opening =
        turn === "expand" ? new Chebyshev(arena, evolution, referee(chain, rate, course, options.epsilon)) : undefined;
      return new Relay(arena, evolution, opening, course, this.trials);
    };
    const marched = march(evolution, this.tally, begin, options);
    // The first steps of a series are cheap, so it may yet turn out to be long enough.
    this.relay = turn === "expand" && !marched && !isWorthLegs(chain, stops, course.seriesWork) ? "relay" : undefined;
    return marched;
  }
}
