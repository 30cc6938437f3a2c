// The one integrator. A stepper moves the vector on in time, with an error that is small against the whole vector.
import { OutOfReachError } from "@sojourn/bdd";
import { type Round, refine, type SolverOptions, type Stats, tuning } from "../../core/index.js";
import { type Chain, contractedNorm } from "../../matrix/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import { type Accumulator, leastTolerance, roundOf, type Term, termOf } from "../accumulators.js";
import { type Evolution, latestTime, type Outcome } from "../problem.js";

export interface StepRequest {
  /** The step overwrites x, and adds the integral of x over its length to `integral`. */
  readonly x: Vector;
  readonly integral: Vector | undefined;
  /** The time that has passed, and that to the next horizon. */
  readonly elapsed: number;
  readonly longest: number;
  /** Error per unit step: defect <= errorRate * length, where rounding allows. */
  readonly errorRate: number;
}

export interface Step {
  readonly length: number;
  /** As in `Outcome`. */
  readonly defect: number;
  readonly relative: number;
}

export const REJECTED_STEP: Step = { length: 0, defect: 0, relative: 0 };

export interface TimeStepper {
  /** For display. */
  readonly method: string;
  readonly stats?: Stats;
  /** So far. */
  readonly products: number;
  readonly work: number;
  /** Without a step, the stepper has given up. */
  step(request: StepRequest): Step | undefined;
}

/** Makes the stepper of one run, or gives up. */
export type StepperMaker = (arena: Arena) => TimeStepper | undefined;

/** The worst rounding, relative to the norm: a unit for each jump at the greatest rate, and at least one. */
export function roundingBy({ exitRates }: Chain, time: number): number {
  return Number.EPSILON * Math.max(1, exitRates.maximum * time);
}

/**
 * What the rounding of x Q adds to the defect in a unit of time. It goes with the flow, and that of a distribution can be
 * far below the greatest rate.
 */
export function roundingRate({ chain, side }: Evolution, x: Vector): number {
  const { exitRates } = chain;
  const flow =
    side === "left" ? chain.dot(exitRates, x).magnitude : contractedNorm(side, x) * Math.max(0, exitRates.maximum);
  return Number.EPSILON * flow;
}

export interface IntegrationOptions extends SolverOptions {
  /** Of work. Default: any. */
  readonly budget?: number;
  /** What is known beforehand of the answers' tolerance. Default: nothing. */
  readonly expectedTolerance?: number;
}

/**
 * The first run predicts the tolerance from the vector as it goes. If that was too high, a second run takes it from the
 * answers of the first. There is no outcome if a stepper gave up, or a run took more than `budget`.
 */
export function integrate(
  evolution: Evolution,
  accumulator: Accumulator,
  makeStepper: StepperMaker,
  options: IntegrationOptions,
): Outcome | undefined {
  const { predictionShare, leastRoundingShare, leastEpsilonShare } = tuning.transient.stepping;
  const { epsilon, monitor, expectedTolerance = 0 } = options;
  const norm = contractedNorm(evolution.side, evolution.start);
  const rounding = roundingBy(evolution.chain, latestTime(accumulator.horizons));
  const least = norm * Math.min(leastRoundingShare * rounding, leastEpsilonShare * epsilon);

  const round = (tolerance: number, previous?: Round<Outcome | undefined>): Round<Outcome | undefined> => {
    const predicted = (x: Term): number => Math.max(expectedTolerance, accumulator.predictedTolerance(x));
    const toleranceAt = (x: Term): number =>
      previous ? tolerance : Math.max(least, Math.min(tolerance, predictionShare * predicted(x)));
    const outcome = run(evolution, accumulator, makeStepper, toleranceAt, options);
    if (!outcome) return { result: undefined, excess: 0 };
    const iterations = (previous?.result?.stats.iterations ?? 0) + (outcome.stats.iterations ?? 0);
    const isFinal = previous !== undefined || leastTolerance(accumulator) < 2 * outcome.relative * norm;
    return {
      achieved: least,
      ...roundOf(accumulator, { ...outcome, stats: { ...outcome.stats, iterations } }),
      isFinal,
    };
  };
  return refine({ subject: "the error of the steps", first: epsilon * norm, least, monitor }, round);
}

function run(
  { chain, start }: Evolution,
  accumulator: Accumulator,
  makeStepper: StepperMaker,
  toleranceAt: (x: Term) => number,
  { monitor, budget = Infinity }: IntegrationOptions,
): Outcome | undefined {
  const { horizons } = accumulator;
  const latest = latestTime(horizons);
  using arena = chain.workspace.arena();
  const stepper = makeStepper(arena);
  if (!stepper) return undefined;
  const x = arena.copyOf(start);
  const integral = horizons.some(({ accumulated }) => accumulated) ? arena.vector(chain.size) : undefined;
  const defects = horizons.map(() => 0);
  let [elapsed, defect, relative, steps] = [0, 0, 4 * Number.EPSILON, 0];
  accumulator.sums.fill(0);
  for (const at of [...horizons.keys()].sort((a, b) => horizons[a].time - horizons[b].time)) {
    const { time, accumulated } = horizons[at];
    while (elapsed < time) {
      monitor?.progress({ phase: stepper.method, fraction: elapsed / latest });
      const [longest, errorRate] = [time - elapsed, toleranceAt(termOf(chain, x)) / latest];
      const step = stepper.work > budget ? undefined : stepper.step({ x, integral, elapsed, longest, errorRate });
      if (!step) return undefined;
      elapsed = step.length === longest ? time : elapsed + step.length;
      defect += step.defect;
      relative += step.relative;
      if (++steps % tuning.transient.stepping.forecastInterval === 0) refuseIfEndless(stepper, elapsed / latest);
    }
    accumulator.add(termOf(chain, accumulated && integral ? integral : x), [at]);
    defects[at] = defect;
  }
  const stats = { iterations: stepper.products, ...stepper.stats, strides: steps };
  return { method: stepper.method, kind: "bound", stats, defects, relative, isElementwise: false };
}

function refuseIfEndless({ method, work }: TimeStepper, fraction: number): void {
  if (work <= fraction * tuning.work.limit) return;
  const message = `The method ${method} would take hours to reach this time.`;
  throw new OutOfReachError(message, { reason: "work", method, alternatives: ["auto"] });
}
