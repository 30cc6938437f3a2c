// Uniformization at rates that may adapt: x(t) is the sum over n of P(n jumps by t) * (the iterate after n steps).
import { OutOfReachError } from "@sojourn/bdd";
import { type SolverOptions, tuning } from "../../core/index.js";
import { type Accumulator, leastTolerance, type Term } from "../accumulators.js";
import { latestTime } from "../problem.js";
import type { BirthProcess } from "./birth-process.js";
import type { PagedIterate } from "./paged-iterate.js";

/** The defect that dropping may aim at: max(floor, predictionShare * the predicted tolerance). */
export interface DropRule {
  readonly floor: number;
  readonly predictionShare: number;
}

export interface SeriesState {
  readonly term: Term;
  /** The work of the next step. */
  readonly stepWork: number;
  /** The work so far. */
  readonly work: number;
  /** The steps that remain at the present rate, and the probability that any does. */
  readonly steps: number;
  readonly tail: number;
}

export interface SeriesOptions extends SolverOptions {
  /** Whether the series may end early, with a proof that its vector stays where it is. */
  readonly detectsSteadyState?: boolean;
  /** Is called every few epochs, from the first on, and ends the series by returning true. */
  readonly interrupt?: (state: SeriesState) => boolean;
}

export class Series {
  /** The present epoch, and the greatest rate so far. */
  epoch = 0;
  rate = 0;
  work = 0;
  /** What ending early has left uncertain in each element, relative to the element. */
  relativeError = 0;
  /** By horizon: the dropped mass, weighted with the probability that it is dropped in time; and the terms left out. */
  private readonly lost: Float64Array;
  private readonly truncated: Float64Array;
  /** By horizon, the sum of the weights so far. */
  private readonly covered: Float64Array;
  /** By horizon: whether it has been active, and the latest horizon of its kind. */
  private readonly hasBegun: Uint8Array;
  private readonly latestOfKind: readonly number[];
  /** The horizons before this one need no more terms. */
  private open = 0;
  private tolerance = { value: 0, remainder: Number.POSITIVE_INFINITY };
  private readonly latest: number;
  private readonly startNorm: number;
  private budget = 0;

  constructor(
    private readonly iterate: PagedIterate,
    private readonly births: BirthProcess,
    private readonly accumulator: Accumulator,
    private readonly dropRule: DropRule,
    private readonly options: SeriesOptions,
  ) {
    const { horizons } = accumulator;
    [this.lost, this.truncated, this.covered] = [0, 1, 2].map(() => new Float64Array(horizons.length));
    const time = latestTime(horizons);
    this.latest = horizons.findIndex((horizon) => horizon.time === time);
    this.hasBegun = new Uint8Array(horizons.length);
    this.latestOfKind = [false, true].map((kind) =>
      horizons.findIndex((horizon) => horizon.time === time && (horizon.accumulated ?? false) === kind),
    );
    this.startNorm = iterate.norm;
  }

  /** As in `Outcome.defects`. */
  get defects(): number[] {
    return Array.from(
      this.lost,
      (lost, at) => lost + this.truncated[at] + this.startNorm * this.births.weightErrors[at],
    );
  }

  /** Sums the series from the iterate's present vector. Returns false if it was interrupted. */
  sum(): boolean {
    const { iterate, births, accumulator, lost, covered, latest } = this;
    const { weights, tails } = births;
    const { firstDetection, detectionGrowth, reviewInterval } = tuning.transient.series;
    for (let nextDetection = firstDetection; ; this.epoch++) {
      const rate = births.next(iterate.rate);
      this.rate = Math.max(this.rate, rate);
      const { active } = births;
      for (const at of active) {
        this.catchUp(at);
        this.hasBegun[at] = 1;
      }
      accumulator.add(iterate, active, weights);
      if (this.converged()) return true;
      if (this.epoch % reviewInterval === 0 && !this.review()) return false;
      // What is left of the budget is spread over all epochs. Mass that is dropped late matters less.
      const share = Math.max(0, this.budget - lost[latest]) / (this.epoch + births.remaining + reviewInterval);
      this.work += iterate.cost + tuning.work.stepOverhead;
      iterate.step(rate, births.rateFloor, share > 0 ? share / tails[latest] : 0);
      for (const at of active) {
        lost[at] += iterate.dropped * tails[at];
        covered[at] += weights[at];
      }
      if (this.options.detectsSteadyState && this.epoch >= nextDetection && births.remaining > this.epoch) {
        nextDetection *= detectionGrowth;
        if (this.endAtSteadyState(rate)) return true;
      }
    }
  }

  /** A horizon that is still far ahead has had the terms of the latest one. */
  private catchUp(at: number): void {
    if (this.hasBegun[at]) return;
    const { accumulator, lost, covered } = this;
    const from = this.latestOfKind[Number(accumulator.horizons[at].accumulated ?? false)];
    accumulator.copy?.(from, at);
    for (const values of [lost, covered]) values[at] = values[from];
  }

  private converged(): boolean {
    const { iterate, births, accumulator } = this;
    const { truncationShare } = tuning.transient.series;
    for (; this.open < accumulator.horizons.length; this.open++) {
      this.catchUp(this.open);
      const remainder = births.tails[this.open] * iterate.norm;
      // A tolerance can cost a pass over the states, so it is asked for only when the remainder has fallen.
      if (remainder < this.tolerance.remainder / 2)
        this.tolerance = { value: accumulator.tolerance(this.open), remainder };
      // More terms are of no use once the other errors outweigh them.
      const otherErrors = Math.max(this.lost[this.open] / 2, 4 * this.startNorm * births.weightErrors[this.open]);
      if (remainder > Math.max(truncationShare * this.tolerance.value, otherErrors)) return false;
      this.tolerance = { value: 0, remainder: Number.POSITIVE_INFINITY };
    }
    for (const at of accumulator.horizons.keys()) this.catchUp(at);
    this.truncated.set(births.tails.map((tail) => tail * iterate.norm));
    return true;
  }

  /** Renews the budget for dropping, and says whether to go on. */
  private review(): boolean {
    const { iterate, births, accumulator, epoch, work } = this;
    const { interrupt, detectsSteadyState, monitor } = this.options;
    const { droppingShare, detectionWork } = tuning.transient.series;
    const [steps, stepWork] = [births.remaining, iterate.cost + tuning.work.stepOverhead];
    if (interrupt?.({ term: iterate, stepWork, work, steps, tail: births.tails[this.latest] })) return false;
    if (work >= (detectsSteadyState ? detectionWork : 0) && steps * stepWork > tuning.work.limit) {
      const cause = detectsSteadyState ? "the chain does not provably settle" : "would take hours";
      throw new OutOfReachError(`Uniformization needs about ${steps.toPrecision(2)} steps, and ${cause}.`, {
        reason: "work",
        alternatives: detectsSteadyState ? [] : ["auto"],
      });
    }
    const { floor, predictionShare } = this.dropRule;
    const predicted =
      predictionShare &&
      Math.max(predictionShare * accumulator.predictedTolerance(iterate), leastTolerance(accumulator, births.active));
    this.budget = droppingShare * Math.min(this.startNorm, Math.max(floor, predicted));
    monitor?.progress({ phase: "uniformization", fraction: epoch / (epoch + steps + 1) });
    return true;
  }

  /** Gives all remaining weight to the present vector, if it provably stays where it is. */
  private endAtSteadyState(rate: number): boolean {
    const { iterate, births, accumulator } = this;
    const { detectionShare } = tuning.transient.series;
    const steps = rate * accumulator.horizons[this.latest].time + 2;
    const change = this.options.absolute ? 0 : detectionShare * Math.min(1, this.options.epsilon);
    const drift = (1 + change) * iterate.drift(steps, change / steps);
    if (!(drift <= detectionShare * accumulator.predictedTolerance(iterate))) return false;
    this.relativeError = change / (1 - change);
    const weights = new Float64Array(accumulator.horizons.length);
    accumulator.horizons.forEach(({ time, accumulated }, at) => {
      this.catchUp(at);
      const tail = births.tails[at];
      // The subtraction is safe only while much of the time remains; an earlier horizon keeps its remainder.
      const rest = accumulated ? time - this.covered[at] : tail;
      const taken = at >= this.open && rest > 0;
      weights[at] = taken ? rest : 0;
      this.truncated[at] = tail * (taken ? drift : this.startNorm);
    });
    accumulator.add(iterate, [...weights.keys()], weights);
    this.epoch++;
    return true;
  }
}
