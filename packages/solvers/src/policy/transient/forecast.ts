// What `auto` knows of a problem: the work that the methods declare, and what the running series has shown.
import { SOME_DIGITS, type SolverOptions, tuning } from "../../core/index.js";
import type { Vector } from "../../runtime/index.js";
import {
  type Accumulator,
  type Evolution,
  KrylovStepper,
  latestTime,
  roundingBy,
  roundingRate,
  type SeriesState,
  squaringWork,
  type Term,
} from "../../transient/index.js";

export class Forecast {
  readonly time: number;
  /** Of `expm`, and of one Krylov step. */
  readonly denseWork: number;
  readonly krylovWork: number;
  /** A series of less work is not worth cutting into steps, one of which must end at each time. */
  readonly longWork: number;
  /** Of the series: its work so far, and the steps and the work that are expected from here. */
  spent = 0;
  steps = 0;
  remaining = 0;
  /** The rounding of Krylov steps from the vector of the series, over what the answers can bear. */
  krylovExcess = Infinity;
  /** The factor by which the answers may miss epsilon, as no method would meet it in time. */
  relaxation = 1;
  private nextMeasurement: number;

  constructor(
    readonly evolution: Evolution,
    private readonly accumulator: Accumulator,
    readonly options: SolverOptions,
  ) {
    const { leastKrylovSteps, krylovTerms } = tuning.transient.auto;
    const { horizons } = accumulator;
    const times = new Set(horizons.map(({ time }) => time)).size;
    this.time = latestTime(horizons);
    this.denseWork = squaringWork(evolution.chain, horizons);
    this.krylovWork = KrylovStepper.stepWork(evolution.chain);
    this.longWork = (leastKrylovSteps + (times - 1) / krylovTerms.share) * this.krylovWork;
    this.nextMeasurement = this.krylovWork;
  }

  observe({ term, stepWork, work, steps, tail }: SeriesState<Term>): void {
    // Where the remaining epochs are improbable, slow ones fill most of the time, and the series has passed those.
    [this.spent, this.steps, this.remaining] = [work, tail * steps, tail * steps * stepWork];
    if (work <= this.nextMeasurement) return;
    this.nextMeasurement = 2 * work;
    this.relax(term.vector, this.remaining);
    const tolerance = this.accumulator.predictedTolerance(term);
    this.krylovExcess = KrylovStepper.fits(this.evolution.chain)
      ? this.krylovRounding(term.vector) / tolerance
      : Infinity;
  }

  /** The tolerance that Krylov steps need, if the flow stays that of x. */
  krylovRounding(x: Vector): number {
    return tuning.transient.auto.roundingMargin * roundingRate(this.evolution, x) * this.time;
  }

  bearsChebyshev(time: number): boolean {
    return tuning.transient.auto.roundingMargin * roundingBy(this.evolution.chain, time) < this.options.epsilon;
  }

  /** A distribution that loses more than epsilon reaches no steady state, so the series would have to run to its end. */
  relax(x: Vector, seriesWork: number): void {
    const { chain, side } = this.evolution;
    const { epsilon, monitor } = this.options;
    const work = Math.min(seriesWork, this.denseWork);
    if (side === "right" || work <= tuning.transient.auto.relaxationWork || this.relaxation >= SOME_DIGITS / epsilon)
      return;
    if (chain.dot(chain.absorptionRates, x).sum * this.time <= epsilon) return;
    this.relaxation = SOME_DIGITS / epsilon;
    monitor?.explain({
      event: "left",
      subject: "epsilon",
      reason: "to insist on it would take too long",
      figures: { work },
    });
  }
}
