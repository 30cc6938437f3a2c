// A long-run mean, by batch means. Each batch has a run of its own, so they are independent, and a chain with several
// closed classes needs no special care. A run's first quarter is its warm-up. Runs are made longer while the two halves
// of the batches differ. That tests for bias, and cannot rule it out: the interval is asymptotic.
import { tolerance, tuning } from "../core/index.js";
import { asymptoticHalfWidth, LEAST_ASYMPTOTIC_RUNS, ROUNDING, spreadOf } from "./intervals.js";
import type { Pace } from "./pace.js";
import type { Measure } from "./runs/measures.js";
import { type Context, type Estimate, type Estimator, excessOf, Sample, Series } from "./series.js";
import { type Prospect, Switching } from "./switching.js";
import type { Weighted } from "./weighted.js";

export class LongRun extends Switching {
  private readonly series: Series;
  private horizon = 0;
  /** The mean over the first half of a batch, less that over the second. */
  private drift = new Sample();
  /** On shorter runs. */
  private spent = 0;
  /** Set if a rare value has been seen to grow with the length of the runs. */
  private isGrowing = false;

  constructor(
    context: Context,
    private readonly reward: number,
    private readonly findPace: () => Pace,
    prospect: Prospect,
  ) {
    super(context, prospect);
    this.series = new Series(context);
  }

  override get work(): number {
    return super.work + this.spent;
  }

  protected ownEstimate(): Estimate {
    const { sample, horizon } = this;
    const { risk, range } = this.prospect;
    const { count, mean, events, undecided } = sample;
    const stats = { runs: count, events, horizon, interval: "asymptotic" };
    const open = (warning?: string): Estimate => ({ value: mean, low: -Infinity, high: Infinity, stats, warning });
    if (undecided > 0) return open(`runs did not come to the time ${horizon} in ${this.series.mostEvents} events`);
    if (this.drifts()) return open(`the mean still changes at the time ${horizon}`);
    const error = asymptoticHalfWidth(sample, risk, spreadOf(sample) || range[1] - range[0]);
    if (!(error < Infinity)) return open();
    const [low, high] = [Math.max(mean - error, range[0]), Math.min(mean + error, range[1])];
    const isFlat =
      sample.most - sample.least <= ROUNDING * Math.abs(mean) && events / count > tuning.simulation.longRun.leastEvents;
    const flat = isFlat
      ? "the value was the same in all runs, which shows nothing of states that they seldom reach"
      : undefined;
    return { value: mean, low, high, stats, warning: this.findPace().warning ?? flat, doubt: this.doubt() };
  }

  protected extend(excess: number): boolean {
    const { sample, series } = this;
    const { longestRun, lengthening } = tuning.simulation.longRun;
    this.horizon ||= this.findPace().horizon;
    const room = longestRun / (sample.events / sample.count);
    if (sample.undecided > 0 || (this.drifts() && room < 1)) return false;
    const factor = this.drifts() ? lengthening : 2 ** Math.floor(Math.log2(Math.min(this.gain(excess), room)));
    if (!(factor >= lengthening)) {
      const runs = Math.max(sample.runsFor(excess), sample.count && LEAST_ASYMPTOTIC_RUNS - sample.count);
      series.extend(this.measures(this.horizon), [sample, new Sample(), this.drift], runs, 0);
      return true;
    }
    // An interruption leaves the shorter runs in place.
    const longer = [new Sample(), new Sample(), new Sample()];
    const workPerRun = (factor * sample.work) / sample.count;
    series.mostEvents *= factor;
    series.extend(this.measures(factor * this.horizon), longer, LEAST_ASYMPTOTIC_RUNS, 0, workPerRun);
    this.spent += sample.work;
    this.horizon *= factor;
    [this.sample, , this.drift] = longer;
    return true;
  }

  /** A rare value is trusted once longer runs roughly agree with it. */
  protected seekOther(seek: (measure: Measure) => Weighted | undefined): Estimator | undefined {
    const { lengthening, comparisons, roughly } = tuning.simulation.longRun;
    const rough = (estimator: Weighted): Estimate => {
      const excess = () => excessOf(estimator.estimate, { epsilon: roughly, absolute: false });
      while (excess() > 1 && estimator.improve(excess()));
      return estimator.estimate;
    };
    const { brief } = this.findPace();
    let shorter = seek(this.measures(brief)[0]);
    for (let round = 1; shorter && round <= comparisons; round++) {
      const longer = shorter.of(this.measures(lengthening ** round * brief)[0]);
      const [before, after] = [rough(shorter), rough(longer)];
      if (before.low <= after.high && after.low <= before.high) return longer;
      shorter = longer;
    }
    this.isGrowing = shorter !== undefined;
    return undefined;
  }

  private doubt(): string | undefined {
    if (this.work < tuning.simulation.longRun.leastWork) return "the runs were short";
    return this.wanders() ? "the runs change slowly, so they may be too short to show the long run" : this.sample.doubt;
  }

  /** By what factor longer runs would be of as much use as more runs. They have less bias. */
  private gain(excess: number): number {
    const { lengthening, mostLengthening, leastWork, mixed } = tuning.simulation.longRun;
    if (this.sample.count < LEAST_ASYMPTOTIC_RUNS) return 1;
    if (this.wanders()) return lengthening;
    const wanted = Math.max(excess ** 2, (2 * leastWork) / this.work);
    return this.mixing >= mixed ? Math.min(wanted, mostLengthening) : 1;
  }

  /** 1 if the halves of a batch are independent. It tends to 0 if each run keeps a mean of its own. */
  private get mixing(): number {
    return this.drift.variance / (4 * this.sample.variance);
  }

  private drifts(): boolean {
    const { drift, sample } = this;
    if (this.isGrowing && sample.hits < sample.count / 2) return true;
    return Math.abs(drift.mean) > asymptoticHalfWidth(drift, this.prospect.risk, spreadOf(sample));
  }

  /** Whether the runs move between sets of states so slowly that they may still remember their start. */
  private wanders(): boolean {
    const { drift, sample, context, mixing } = this;
    const { mixed, apart } = tuning.simulation.longRun;
    const farthest = Math.max(drift.most, -drift.least);
    // Of n normal values, the farthest lies about sqrt(2 ln n) deviations out.
    const hasJumps = farthest > 2 * Math.sqrt(2 * Math.log(drift.count) * drift.variance);
    return farthest > tolerance(context.accuracy, sample.mean) / 2 && (hasJumps || (mixing > apart && mixing < mixed));
  }

  private measures(to: number): Measure[] {
    const mean = (from: number, until: number) =>
      ({ kind: "earned", reward: this.reward, from, to: until, weight: 1 / (until - from) }) as const;
    const [start, middle] = [to / 4, (5 * to) / 8];
    return [mean(start, to), mean(middle, to), { ...mean(start, middle), minus: 1 }];
  }
}
