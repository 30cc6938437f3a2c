// The one iteration of all uniformization methods: x(t) is the sum over n of P(n jumps by t) * (the front after n steps).
import { OutOfReachError } from "@sojourn/bdd";
import type { SolverOptions } from "../core/index.js";
import { latestTime } from "../transient/problem.js";
import { leastAllowance, type Tally } from "../transient/tally.js";
import type { Front, Jumps } from "./front.js";

/** The shares of the allowed error that go to the terms that are left out, and to the mass that is dropped. */
const TRUNCATION_SHARE = 0.5;
const DROPPING_SHARE = 0.25;
/** Ending early takes this share twice instead of the first: for a relative change, and for a defect. */
const SETTLING_SHARE = 0.25;
/** Epochs between two looks at the forecast and the progress. */
const REVIEW_INTERVAL = 16;
/** The first epoch at which the vector may be tested for having settled, and the growth from one test to the next. */
const FIRST_SETTLING_TEST = 64;
const SETTLING_TEST_GROWTH = 1.5;
/** What a step costs besides its product, in multiplications. */
export const STEP_COST = 3000;
/** Multiplications that take hours; and those that are spent on such a series, in case its vector settles. */
export const MOST_WORK = 2e13;
export const PATIENCE = 4e10;

/** How much of the vector may be given up. */
export interface Economy {
  /** A defect that is certainly harmless, or is taken to be. */
  readonly floor: number;
  /** The share of the tally's forecast that is also taken to be harmless. */
  readonly trust: number;
}

export interface SeriesState<Summand> {
  readonly term: Summand;
  readonly jumps: Jumps;
  /** Of the next step. */
  readonly rate: number;
  readonly cost: number;
  /** The cost of the steps so far. */
  readonly work: number;
}

export interface SeriesOptions<Summand> extends SolverOptions {
  /** Whether the series may end early, with a proof that its vector has settled. */
  readonly settles?: boolean;
  /** Sees every epoch before its step, and ends the series by returning true. */
  readonly interrupt?: (state: SeriesState<Summand>) => boolean;
}

export class Series<Summand> {
  /** The present epoch, and the greatest rate so far. */
  epoch = 0;
  rate = 0;
  /** What ending early has left uncertain in each element, relative to the element. */
  relativeError = 0;
  /** By horizon: the dropped mass, weighted with the probability that it is dropped in time; and the terms left out. */
  private readonly lost: Float64Array;
  private readonly truncated: Float64Array;
  /** By horizon, the sum of the shares so far. */
  private readonly covered: Float64Array;
  /** The horizons before this one need no more terms. */
  private open = 0;
  private allowance = { value: 0, remainder: Number.POSITIVE_INFINITY };
  private readonly latest: number;
  private readonly startNorm: number;
  private budget = 0;
  private work = 0;

  constructor(
    private readonly front: Front<Summand>,
    private readonly jumps: Jumps,
    private readonly tally: Tally<Summand>,
    private readonly economy: Economy,
    private readonly options: SeriesOptions<Summand>,
  ) {
    const { horizons } = tally;
    [this.lost, this.truncated, this.covered] = [0, 1, 2].map(() => new Float64Array(horizons.length));
    const time = latestTime(horizons);
    this.latest = horizons.findIndex((horizon) => horizon.time === time);
    this.startNorm = front.norm;
  }

  /** As in `Outcome.defects`. */
  get defects(): number[] {
    return Array.from(this.lost, (lost, at) => lost + this.truncated[at] + this.startNorm * this.jumps.flaws[at]);
  }

  /** Sums the series from the front's present vector. Returns false if it was interrupted. */
  sum(): boolean {
    const { front, jumps, tally, lost, covered, latest } = this;
    const { shares, tails } = jumps;
    for (let settlingTest = FIRST_SETTLING_TEST; ; this.epoch++) {
      const rate = jumps.next(front.rate);
      this.rate = Math.max(this.rate, rate);
      tally.add(front.term, shares);
      if (this.converged()) return true;
      if (this.options.interrupt?.({ term: front.term, jumps, rate, cost: front.cost, work: this.work })) return false;
      if (this.epoch % REVIEW_INTERVAL === 0) this.review();
      // What is left of the budget is spread over all epochs. Mass that is dropped late matters less.
      const share = Math.max(0, this.budget - lost[latest]) / (this.epoch + jumps.remaining + REVIEW_INTERVAL);
      this.work += front.cost + STEP_COST;
      front.step(rate, jumps.calm, share > 0 ? share / tails[latest] : 0);
      for (let at = 0; at < lost.length; at++) {
        lost[at] += front.dropped * tails[at];
        covered[at] += shares[at];
      }
      if (this.options.settles && this.epoch >= settlingTest && jumps.remaining > this.epoch) {
        settlingTest *= SETTLING_TEST_GROWTH;
        if (this.settle(rate)) return true;
      }
    }
  }

  private converged(): boolean {
    const { front, jumps, tally } = this;
    for (; this.open < tally.horizons.length; this.open++) {
      const remainder = jumps.tails[this.open] * front.norm;
      // An allowance can cost a pass over the states, so it is asked for only when the remainder has fallen.
      if (remainder < this.allowance.remainder / 2) this.allowance = { value: tally.allowance(this.open), remainder };
      // More terms are of no use once the other errors outweigh them.
      const hopeless = Math.max(this.lost[this.open] / 2, 4 * this.startNorm * jumps.flaws[this.open]);
      if (remainder > Math.max(TRUNCATION_SHARE * this.allowance.value, hopeless)) return false;
      this.allowance = { value: 0, remainder: Number.POSITIVE_INFINITY };
    }
    this.truncated.set(jumps.tails.map((tail) => tail * front.norm));
    return true;
  }

  private review(): void {
    const { front, jumps, tally, economy } = this;
    const forecast =
      economy.trust > 0 ? Math.max(economy.trust * tally.forecast(front.term), leastAllowance(tally)) : 0;
    this.budget = DROPPING_SHARE * Math.min(this.startNorm, Math.max(economy.floor, forecast));
    const { settles } = this.options;
    if (this.work >= (settles ? PATIENCE : 0) && jumps.remaining * (front.cost + STEP_COST) > MOST_WORK) {
      const advice = settles
        ? "the chain does not provably settle. Try --method krylov"
        : "would take hours. Try --method auto";
      throw new OutOfReachError(`Uniformization needs about ${jumps.remaining.toPrecision(2)} steps, and ${advice}.`);
    }
    this.options.monitor?.progress({
      phase: "uniformization",
      fraction: this.epoch / (this.epoch + jumps.remaining + 1),
    });
  }

  /** Gives all remaining weight to the present vector, if it provably stays where it is. */
  private settle(rate: number): boolean {
    const { front, jumps, tally } = this;
    const steps = rate * tally.horizons[this.latest].time + 2;
    const change = this.options.absolute ? 0 : SETTLING_SHARE * Math.min(1, this.options.epsilon);
    const drift = (1 + change) * (front.drift?.(steps, change / steps) ?? Number.POSITIVE_INFINITY);
    if (!(drift <= SETTLING_SHARE * tally.forecast(front.term))) return false;
    this.relativeError = change / (1 - change);
    const shares = new Float64Array(tally.horizons.length);
    tally.horizons.forEach(({ time, accumulated }, at) => {
      const tail = jumps.tails[at];
      // The subtraction is safe only while much of the time remains; an earlier horizon keeps its remainder.
      const rest = accumulated ? time - this.covered[at] : tail;
      const taken = at >= this.open && rest > 0;
      shares[at] = taken ? rest : 0;
      this.truncated[at] = tail * (taken ? drift : this.startNorm);
    });
    tally.add(front.term, shares);
    this.epoch++;
    return true;
  }
}
