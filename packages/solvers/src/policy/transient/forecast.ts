// What `auto` knows of a problem: the work that the methods declare, and what the running series has shown.
import { SOME_DIGITS, tuning } from "../../core/index.js";
import { contractedNorm } from "../../matrix/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import {
  type Accumulator,
  type Evolution,
  type IntegrationOptions,
  KrylovStepper,
  latestTime,
  roundingBy,
  roundingRate,
  type SeriesState,
  ShiftInvertStepper,
  squaringWork,
  termOf,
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
  /** The tolerance of the answers, if more is known of it than the series has shown. */
  expectedTolerance: number | undefined;
  /** Whether time stepping is known to miss epsilon. */
  isTooCoarse = false;
  /** The factor by which a trial may expect to miss epsilon, as the series would not end in time. */
  relaxation = 1;
  /** Whether the distribution loses more than epsilon. It then reaches no steady state that could end the series. */
  private isLeaking = false;
  private failedElimination = 0;
  private nextMeasurement: number;

  constructor(
    readonly evolution: Evolution,
    readonly accumulator: Accumulator,
    readonly options: IntegrationOptions,
  ) {
    const { leastKrylovSteps, krylovTerms } = tuning.transient.auto;
    const { horizons } = accumulator;
    const times = new Set(horizons.map(({ time }) => time)).size;
    this.time = latestTime(horizons);
    this.denseWork = squaringWork(evolution.chain, horizons);
    this.krylovWork = KrylovStepper.stepWork(evolution.chain);
    this.longWork = (leastKrylovSteps + (times - 1) / krylovTerms.share) * this.krylovWork;
    this.nextMeasurement = this.krylovWork;
    this.expectedTolerance = options.expectedTolerance;
  }

  observe({ term, stepWork, work, steps, tail }: SeriesState): void {
    // Where the remaining epochs are improbable, slow ones fill most of the time, and the series has passed those.
    [this.spent, this.steps, this.remaining] = [work, tail * steps, tail * steps * stepWork];
    if (work <= this.nextMeasurement) return;
    this.nextMeasurement = 2 * work;
    this.relax(term.vector, this.remaining);
    this.measureKrylovExcess(term.vector, this.expectedTolerance ?? this.accumulator.predictedTolerance(term));
  }

  /** Takes x as typical of the whole time, and gives the tolerance that follows. */
  expect(x: Float64Array): number {
    const { chain } = this.evolution;
    using arena = chain.workspace.arena();
    const vector = arena.copyOf(x);
    this.expectedTolerance = this.accumulator.predictedTolerance(termOf(chain, vector));
    this.measureKrylovExcess(vector, this.expectedTolerance);
    this.isTooCoarse ||= this.krylovExcess > SOME_DIGITS / this.options.epsilon;
    return this.expectedTolerance;
  }

  /** Whether the series would not end in time, and it and the backward equation have had their time to settle. */
  get isGivenUp(): boolean {
    const share = this.evolution.side === "left" ? tuning.transient.auto.backwardTerms.share : 1;
    return this.relaxation > 1 && (this.isLeaking || share * this.spent > tuning.transient.series.detectionWork);
  }

  /** The tolerance that Krylov steps need, if the flow and the norm stay those of x. */
  krylovRounding(x: Vector): number {
    const { roundingMargin, leastKrylovSteps } = tuning.transient.auto;
    const ofSteps = leastKrylovSteps * Number.EPSILON * contractedNorm(this.evolution.side, x);
    return roundingMargin * Math.max(ofSteps, roundingRate(this.evolution, x) * this.time);
  }

  bearsChebyshev(time: number): boolean {
    return tuning.transient.auto.roundingMargin * roundingBy(this.evolution.chain, time) < this.options.epsilon;
  }

  /** Hears of the work that the series needs from the vector x. */
  relax(x: Vector, seriesWork: number): void {
    const { chain, side } = this.evolution;
    const { epsilon } = this.options;
    if (Math.min(seriesWork, this.denseWork) <= tuning.transient.auto.relaxationWork) return;
    this.relaxation = Math.max(1, SOME_DIGITS / epsilon);
    this.isLeaking ||= side === "left" && chain.dot(chain.absorptionRates, x).sum * this.time > epsilon;
  }

  /** Shift-and-invert steps, if the budget is enough. One that is hardly more than has failed before is not tried. */
  factorize(arena: Arena, budget: number, elapsed = 0): ShiftInvertStepper | undefined {
    if (budget < tuning.transient.auto.eliminationTerms.growth * this.failedElimination) return undefined;
    const stepper = ShiftInvertStepper.of(arena, this.evolution, this.options, budget, elapsed);
    if (!stepper) this.failedElimination = budget;
    return stepper;
  }

  private measureKrylovExcess(x: Vector, tolerance: number): void {
    this.krylovExcess = KrylovStepper.fits(this.evolution.chain) ? this.krylovRounding(x) / tolerance : Infinity;
  }
}
