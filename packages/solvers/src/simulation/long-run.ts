// A long-run mean, by batch means. Each batch has a run of its own, so they are independent, and a chain with several
// closed classes needs no special care. A run's first quarter is its warm-up. Runs are made longer while the two halves
// of the batches differ. That tests for bias, and cannot rule it out: the interval is asymptotic.
import { tuning } from "../core/index.js";
import { asymptoticHalfWidth, LEAST_ASYMPTOTIC_RUNS, spreadOf } from "./intervals.js";
import { type Prospect, Switching } from "./means.js";
import type { Measure } from "./runs/measures.js";
import { type Context, type Estimate, type Estimator, Sample, Series } from "./series.js";

/** The share of a run that a batch takes. */
const BATCH = 3 / 4;
const PILOT_RUNS = 8;
/** A transition is often enabled if it is in this share of the states that a run passes. */
const OFTEN = 1 / 20;

export interface Pace {
  /** The length of a run. */
  readonly horizon: number;
  readonly events: number;
  readonly warning?: string;
}

/** Finds a first length of the runs, in which the slowest of the common transitions has its chances. */
export function paceOf(context: Context): Pace {
  const { leastEvents, mostEvents, firings } = tuning.simulation.longRun;
  const process = context.sampler.processOf(context.system.compile([], []));
  const { rates } = process.compiled;
  const [expected, enabled] = [rates.map(() => 0), rates.map(() => 0)];
  const stream = context.streams++;
  let [longest, states] = [0, 0];
  for (let run = 0; run < PILOT_RUNS; run++) {
    process.random.seek(context.seed, stream, run);
    process.start(context.system.starts);
    do {
      const total = rates.reduce((sum, rate) => sum + rate, 0);
      for (let at = 0; at < rates.length; at++) {
        if (rates[at] === 0) continue;
        expected[at] += rates[at] / total;
        enabled[at]++;
      }
      states++;
    } while (!process.advance(Infinity, process.events + 1) && process.events < leastEvents);
    // A run that ends in a deadlock should do so within the warm-up.
    longest = Math.max(longest, process.isStuck ? firings * process.time : process.time);
  }
  const slowest = expected.reduce(
    (least, own, at) => (enabled[at] > OFTEN * states ? Math.min(least, own) : least),
    Infinity,
  );
  const needed = Math.max(leastEvents, (firings * states) / slowest);
  const events = Math.min(needed, mostEvents);
  const warning = `a transition fires only about once in ${(states / slowest).toPrecision(1)} events, so the runs may be too short to show the long run`;
  // Whole numbers that can be divided by 8 suit a model that counts steps.
  const horizon = 2 ** Math.ceil(Math.log2((longest * events) / leastEvents || leastEvents));
  return { horizon, events, warning: needed > firings * mostEvents ? warning : undefined };
}

export class LongRun extends Switching {
  private readonly series: Series;
  private horizon: number;
  /** Of the first half of a batch, less the second. */
  private drift = new Sample();
  /** On shorter runs. */
  private spent = 0;

  constructor(
    context: Context,
    private readonly reward: number,
    private readonly pace: () => Pace,
    prospect: Prospect,
  ) {
    super(context, prospect);
    this.series = new Series(context);
    this.horizon = 0;
  }

  override get work(): number {
    return super.work + this.spent;
  }

  override get estimate(): Estimate {
    const { value, low, high, stats, warning } = super.estimate;
    const [length, [floor, ceiling]] = [BATCH * this.horizon || 1, this.prospect.range];
    const isOpen = high - low === Infinity;
    return {
      value: value / length,
      low: isOpen ? low : Math.max(low / length, floor),
      high: isOpen ? high : Math.min(high / length, ceiling),
      stats: { ...stats, horizon: this.horizon },
      warning,
    };
  }

  protected ownEstimate(): Estimate {
    const { sample, horizon } = this;
    const { risk, range } = this.prospect;
    const { count, mean, events, undecided, least, most } = sample;
    const isZero = least === 0 && most === 0;
    const spread = isZero ? BATCH * horizon * (range[1] - range[0]) : spreadOf(sample);
    const isOpen = undecided > 0 || this.drifts(spread) || spread === Infinity;
    const error = isOpen ? Infinity : asymptoticHalfWidth(sample, risk, spread);
    const warning =
      undecided > 0
        ? `runs have not come to the time ${horizon} in ${this.series.mostEvents} events`
        : this.drifts(spread)
          ? `the mean still changes at the time ${horizon}`
          : horizon > 0
            ? this.pace().warning
            : undefined;
    return {
      value: mean,
      low: mean - error,
      high: mean + error,
      stats: { runs: count, events, interval: "asymptotic" },
      warning,
    };
  }

  protected extend(excess: number): boolean {
    const { sample, drift } = this;
    const { longestRun } = tuning.simulation.longRun;
    if (sample.undecided > 0) return false;
    this.horizon ||= this.pace().horizon;
    const room = longestRun / (sample.events / sample.count);
    const isDrifting = this.drifts(spreadOf(sample));
    if (isDrifting && room < 1) return false;
    // Where the halves are nearly independent, a longer run tells as much as more runs, and has less bias.
    const isMixing =
      sample.count >= LEAST_ASYMPTOTIC_RUNS && drift.variance > sample.variance / 2 && sample.hits > sample.count / 2;
    const factor = 2 ** Math.floor(Math.log2(isDrifting ? 4 : isMixing ? Math.min(excess ** 2, room, 64) : 1));
    if (factor < 4) {
      const runs = Math.max(sample.runsFor(excess), sample.count && LEAST_ASYMPTOTIC_RUNS - sample.count);
      this.series.extend(this.measures(this.horizon), [sample, new Sample(), drift], runs, 0);
      return true;
    }
    // An interruption leaves the shorter runs in place.
    const longer = [new Sample(), new Sample(), new Sample()];
    this.series.mostEvents *= factor;
    this.series.extend(
      this.measures(factor * this.horizon),
      longer,
      LEAST_ASYMPTOTIC_RUNS,
      0,
      (factor * sample.work) / sample.count,
    );
    this.spent += sample.work;
    this.horizon *= factor;
    [this.sample, , this.drift] = longer;
    return true;
  }

  protected seekOther(): Estimator | undefined {
    return this.seekRare(this.measures(this.horizon)[0]);
  }

  private drifts(spread: number): boolean {
    return Math.abs(this.drift.mean) > asymptoticHalfWidth(this.drift, this.prospect.risk, spread);
  }

  private measures(to: number): Measure[] {
    const [from, middle] = [(1 - BATCH) * to, (1 - BATCH / 2) * to];
    const earned = { kind: "earned", reward: this.reward } as const;
    return [
      { ...earned, from, to },
      { ...earned, from: middle, to },
      { ...earned, from, to: middle, minus: 1 },
    ];
  }
}
