// What is earned until a goal that takes very long to reach. A run starts anew whenever it is back in its first state,
// so the mean is what one such cycle earns, divided by the probability that a cycle ends in the goal. That may be rare.
import { tuning } from "../core/index.js";
import { LEAST_ASYMPTOTIC_RUNS } from "./intervals.js";
import { Mean, SharedRuns } from "./means.js";
import type { Measure } from "./runs/measures.js";
import { type Context, type Estimate, type Estimator, Sample, Series } from "./series.js";
import type { Cycle, Prospect } from "./switching.js";

/** Makes whole runs, unless a probe shows that cycles are much shorter. */
export class UntilGoal implements Estimator {
  private chosen: Estimator | undefined;

  constructor(
    private readonly context: Context,
    private readonly whole: Mean,
    private readonly measure: Measure & { kind: "reach" },
    private readonly cycle: Cycle,
    private readonly prospect: Prospect,
  ) {}

  get work(): number {
    return (this.chosen ?? this.whole).work;
  }

  get estimate(): Estimate {
    return (this.chosen ?? this.whole).estimate;
  }

  improve(excess: number): boolean {
    this.chosen ??= this.choose();
    return this.chosen.improve(excess);
  }

  leave(): void {
    this.whole.leave();
  }

  private choose(): Estimator {
    const { context, measure, cycle, whole } = this;
    const { longRuns, cycleGain } = tuning.simulation.regeneration;
    const probe = (probed: Measure, runs: number): Sample => {
      const sample = new Sample();
      new Series(context).extend([probed], [sample], runs, Infinity);
      return sample;
    };
    const runs = probe(measure, tuning.simulation.firstRuns);
    if (runs.most === Infinity || (runs.undecided === 0 && runs.events / runs.count < longRuns)) return whole;
    const earned: Measure = { ...measure, goal: cycle.end, afterStart: true };
    const cycles = probe(earned, LEAST_ASYMPTOTIC_RUNS);
    const figures = { "events in a run": runs.events / runs.count, "in a cycle": cycles.events / cycles.count };
    if (cycles.undecided > 0 || cycleGain * figures["in a cycle"] > figures["events in a run"]) return whole;
    context.explain("chose", "regeneration", "runs are long, and often return to their first state", figures);
    whole.leave();
    const { goal } = measure;
    const success: Measure = { kind: "until", hold: cycle.away, goal, from: 0, to: Infinity, afterStart: true };
    const risk = this.prospect.risk / 2;
    return new Ratio(
      new Mean(new SharedRuns(context), earned, { ...this.prospect, risk }),
      new Mean(new SharedRuns(context), success, { risk, range: [0, 1], isEvent: true, goal }),
    );
  }
}

/** The divisor is positive. */
class Ratio implements Estimator {
  constructor(
    private readonly dividend: Estimator,
    private readonly divisor: Estimator,
  ) {}

  get work(): number {
    return this.dividend.work + this.divisor.work;
  }

  get estimate(): Estimate {
    const [above, below] = [this.dividend.estimate, this.divisor.estimate];
    if (above.low === Infinity) return above;
    const corners = [above.low, above.high].flatMap((a) => [below.low, below.high].map((b) => a / Math.max(b, 0) || 0));
    const stats = { ...below.stats, interval: "asymptotic" };
    const [warning, doubt] = [above.warning ?? below.warning, above.doubt ?? below.doubt];
    return {
      value: above.value / below.value || 0,
      low: Math.min(...corners),
      high: Math.max(...corners),
      stats,
      warning,
      doubt,
    };
  }

  /** More runs go where they take the most off the relative width. */
  improve(excess: number): boolean {
    const gain = ({ estimate: { value, low, high }, work }: Estimator) =>
      (high - low) / Math.abs(value) / work || Infinity;
    const parts = [this.dividend, this.divisor];
    return (gain(parts[0]) >= gain(parts[1]) ? parts : parts.reverse()).some((part) => part.improve(excess));
  }
}
