// Adaptive uniformization as `auto` runs it: in one series, or in steps between which another method can take over.
import { tuning } from "../../core/index.js";
import { contractedNorm } from "../../matrix/index.js";
import type { Vector } from "../../runtime/index.js";
import {
  type Accumulator,
  CostlyWeights,
  type Evolution,
  type Horizon,
  latestTime,
  layered,
  type SeriesOptions,
  type SeriesOutcome,
  type Step,
  type StepRequest,
  sumSeries,
  survey,
  type TimeStepper,
  type Variant,
} from "../../transient/index.js";

/**
 * Runs layered uniformization, and starts again at a constant rate whenever adapting costs more than it can save:
 * (the operations for the weights) > (the work so far) + weightWorkShare * (the work at the constant rate).
 */
export function withCheapWeights(
  horizons: readonly Horizon[],
  greatestRate: number,
  options: SeriesOptions,
  sum: (variant: Variant, options: SeriesOptions) => SeriesOutcome | undefined,
): SeriesOutcome | undefined {
  const { weightWorkShare, longestAdaptive } = tuning.transient.layers;
  const time = latestTime(horizons);
  for (let leastRate = 0; ; ) {
    let [work, stepWork]: number[] = [0, tuning.work.stepOverhead];
    const affords = (operations: number, rate: number): boolean => {
      const steps = rate * time <= longestAdaptive ? rate * time : 0;
      return operations <= tuning.work.negligible + work + weightWorkShare * steps * stepWork;
    };
    const limits = { leastRate, greatestRate: Math.max(leastRate, greatestRate), affords, aperiodic: true };
    const interrupt: typeof options.interrupt = (state) => {
      ({ work, stepWork } = state);
      return options.interrupt?.(state) ?? false;
    };
    try {
      return sum(layered(horizons, limits), { ...options, interrupt, detectsSteadyState: true });
    } catch (error) {
      if (!(error instanceof CostlyWeights)) throw error;
      leastRate = Math.max(error.layer, Math.min(2 * leastRate, greatestRate));
      const reason = "the weights of slower steps cost more than they save, so it starts again at a constant rate";
      options.monitor?.explain({ event: "left", subject: "adaptive rates", reason, figures: { rate: leastRate } });
    }
  }
}

export class UniformizationStepper implements TimeStepper {
  readonly method = "lu";
  work = 0;
  products = 0;
  private speed: number | undefined;

  /** A step takes about `leastWork`, or half of all before it if that is more. */
  constructor(
    private readonly evolution: Evolution,
    private readonly leastWork: number,
  ) {}

  /** Time per work: as measured, or before the first step from the states of x that matter. */
  speedAt(x: Vector): number {
    if (this.speed) return this.speed;
    const { chain, side } = this.evolution;
    const { rate, states } = survey(this.evolution, x, tuning.transient.auto.negligibleMass * contractedNorm(side, x));
    return 1 / (rate * ((chain.cost * states) / chain.size + tuning.work.stepOverhead));
  }

  step({ x, integral, longest, errorRate }: StepRequest): Step {
    const { chain, side } = this.evolution;
    const { workspace, size } = chain;
    const speed = this.speedAt(x);
    const length = Math.min(longest, speed * Math.max(this.leastWork, this.work / 2));
    const epsilon = tuning.transient.stepping.roughShare * errorRate * length;
    using arena = workspace.arena();
    const horizons = [{ time: length }, ...(integral ? [{ time: length, accumulated: true }] : [])];
    const sums = arena.vector(horizons.length * size);
    const vectors = horizons.map((_, at) => sums.subarray(at * size, (at + 1) * size));
    const accumulator: Accumulator = {
      horizons,
      sums,
      add({ vector }, active, weights) {
        for (const at of active)
          if (weights?.[at] !== 0) workspace.axpby(vectors[at], 1, vectors[at], weights?.[at] ?? 1, vector);
      },
      tolerance: () => epsilon,
      predictedTolerance: () => epsilon,
    };
    const dropped = dropBelow(side === "left" ? epsilon / size : 0, x);
    const outcome = withCheapWeights(
      horizons,
      chain.exitRates.maximum,
      { epsilon, absolute: true },
      (variant, options) => sumSeries({ chain, side, start: x }, accumulator, variant, options),
    ) as SeriesOutcome;
    const work = outcome.work + tuning.work.stepOverhead;
    this.work += work;
    this.products += outcome.steps;
    // A step that was cheap may have ended just before the fast states.
    if (length < longest) this.speed = Math.min(2 * speed, length / work);
    x.set(vectors[0]);
    if (integral) workspace.axpby(integral, 1, integral, 1, vectors[1]);
    return { length, defect: dropped + Math.max(...outcome.defects), relative: outcome.relative };
  }
}

/**
 * Clears the elements up to `threshold`, which would keep the rate high, and returns their mass. Those that another
 * stepper left below 0 only come closer to the truth.
 */
function dropBelow(threshold: number, x: Vector): number {
  let dropped = 0;
  for (let state = 0; state < x.length; state++) {
    if (x[state] > threshold) continue;
    dropped += Math.max(0, x[state]);
    x[state] = 0;
  }
  return dropped;
}
