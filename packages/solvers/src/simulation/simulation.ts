import { type Accuracy, type OptionValues, tuning } from "../core/index.js";
import { LongRun } from "./long-run.js";
import { Mean, SharedRuns } from "./means.js";
import type { simulationOptions } from "./options.js";
import { type Pace, paceOf } from "./pace.js";
import { Quantile } from "./quantile.js";
import { UntilGoal } from "./regeneration.js";
import type { Measure } from "./runs/measures.js";
import { Sampler, type SamplerOptions } from "./sampler.js";
import type { Context, Estimator, System } from "./series.js";
import type { Prospect } from "./switching.js";

export const DEFAULT_SEED = 1;
const DEFAULT_CONFIDENCE = 0.99;

export type SimulationOptions = SamplerOptions & Accuracy & OptionValues<typeof simulationOptions>;

/** The estimators of one question. What is asked for before the first is settled shares its runs. */
export class Simulation {
  readonly seed: number;
  readonly confidence: number;
  private readonly context: Context;
  private readonly shared: SharedRuns;
  private pace: Pace | undefined;

  constructor(system: System, options: SimulationOptions) {
    const { seed = DEFAULT_SEED, confidence = DEFAULT_CONFIDENCE, epsilon, absolute, monitor } = options;
    [this.seed, this.confidence] = [seed, confidence];
    this.context = {
      system,
      sampler: new Sampler(options),
      accuracy: { epsilon, absolute },
      seed,
      streams: 0,
      explain: (event, subject, reason, figures) => monitor?.explain({ event, subject, reason, figures }),
    };
    this.shared = new SharedRuns(this.context);
  }

  mean(measure: Measure, prospect: Prospect): Estimator {
    const mean = new Mean(this.shared, measure, prospect);
    const { cycle } = prospect;
    return cycle && measure.kind === "reach" ? new UntilGoal(this.context, mean, measure, cycle, prospect) : mean;
  }

  /** What is earned per time unit. */
  longRun(reward: number, prospect: Prospect): Estimator {
    const pace = (): Pace => {
      this.pace ??= paceOf(this.context);
      return this.pace;
    };
    return new LongRun(this.context, reward, pace, prospect);
  }

  quantile(measure: Measure, level: number, prospect: Prospect): Estimator {
    return new Quantile(this.context, measure, level, prospect);
  }

  /**
   * Improves the estimators until `excess`, the factor by which the interval of their row is too wide, is at most 1, or
   * until more runs are of no use. Then, or after an error, they no longer share the runs of others.
   */
  settle(estimators: readonly Estimator[], excess: () => number): void {
    const { patience, lateGrowth } = tuning.simulation;
    const useful = new Set(estimators);
    try {
      for (;;) {
        const factor = excess();
        const wanting = [...useful].filter(({ estimate, work }) => factor > 1 || (estimate.doubt && work < patience));
        if (wanting.length === 0) return;
        const error = factor < Infinity ? factor * this.context.accuracy.epsilon : undefined;
        this.context.sampler.progress = { phase: "simulating", error, fraction: Math.min(1 / factor ** 2, 1) };
        const next = wanting.reduce((a, b) => (b.work < a.work ? b : a));
        if (!next.improve(factor > 1 ? factor : Math.sqrt(lateGrowth))) useful.delete(next);
      }
    } finally {
      for (const estimator of estimators) estimator.leave?.();
    }
  }
}
