// The means of measures, from runs that they share.
import { Interruption } from "@sojourn/bdd";
import { tolerance, tuning } from "../core/index.js";
import { asymptoticHalfWidth, soundHalfWidth, spreadOf } from "./intervals.js";
import { endOf, type Measure } from "./runs/measures.js";
import { type Context, type Estimate, type Estimator, Sample, Series } from "./series.js";
import { type Prospect, Switching } from "./switching.js";
import type { Weighted } from "./weighted.js";

/** With no variance, a sound half-width is about this many times the range, divided by the runs. */
const RANGE_TERM = 16;

export class SharedRuns {
  readonly series: Series;
  /** Those that a row still waits for. */
  readonly wanted = new Set<Mean>();

  constructor(readonly context: Context) {
    this.series = new Series(context);
  }
}

export class Mean extends Switching {
  /** Set if its runs do not end, or have met a fault: no other measure should pay for that. */
  private isAlone = false;

  constructor(
    private readonly shared: SharedRuns,
    readonly measure: Measure,
    prospect: Prospect,
  ) {
    super(shared.context, prospect);
    shared.wanted.add(this);
  }

  leave(): void {
    this.shared.wanted.delete(this);
  }

  protected ownEstimate(): Estimate {
    const { sample } = this;
    const { risk, range, isFixed, isEvent, scale = 0 } = this.prospect;
    const { count, mean, least, most, undecided, events } = sample;
    const [floor, ceiling] = range;
    const isSound = this.isSound();
    const stats = { runs: count, events, interval: isSound ? "sound" : "asymptotic" };
    const sure = (value: number): Estimate => ({
      value,
      low: value,
      high: value,
      stats: { ...stats, interval: "sound" },
    });
    if (most === Infinity || least === -Infinity) return sure(most === Infinity ? most : least);
    if (floor === ceiling || (isFixed && count > undecided)) return sure(floor === ceiling ? floor : mean);
    if (count === 0) return { value: 0, low: -Infinity, high: Infinity, stats };

    // An undecided run, which the tally counts as 0, may have any value of the range.
    const ends = range.map((end, side) => {
      const shift = undecided && (undecided * end) / count;
      const variance = sample.variance + (undecided && shift * (end - shift - 2 * mean));
      const error = isSound
        ? soundHalfWidth(count, variance, ceiling - floor, risk, this.context.accuracy.epsilon)
        : asymptoticHalfWidth(sample, risk, spreadOf(sample) || scale);
      return { centre: mean + shift, end: mean + shift + (side === 0 ? -error : error) };
    });
    // One run on either side shows that the value is not at that end.
    const low = Math.max(ends[0].end, isEvent && most > 0 ? Number.MIN_VALUE : floor);
    const high = Math.min(ends[1].end, isEvent && least < 1 ? 1 - Number.EPSILON / 2 : ceiling);
    const value = high - low < Infinity ? (ends[0].centre + ends[1].centre) / 2 : mean;
    return { value, low, high, stats, warning: this.warning(), doubt: isSound ? undefined : sample.doubt };
  }

  protected extend(excess: number): boolean {
    const { sample, shared } = this;
    const { range } = this.prospect;
    const { low, high } = this.ownEstimate();
    const open = sample.undecided && (sample.undecided * (range[1] - range[0])) / sample.count;
    if (open > 0 && open >= tuning.simulation.undecidedShare * (high - low)) return false;
    const others = [...shared.wanted].filter((other) => other !== this && other.mayJoin(this));
    try {
      this.runWith(others, excess);
    } catch (error) {
      if (error instanceof Interruption || others.length === 0) throw error;
      this.isAlone = true;
      this.runWith([], excess);
    }
    return true;
  }

  protected seekOther(seek: (measure: Measure) => Weighted | undefined): Estimator | undefined {
    return seek(this.measure);
  }

  private runWith(others: readonly Mean[], excess: number): void {
    const all = [this, ...others];
    const tolerated = this.prospect.isEvent ? this.context.accuracy.epsilon / 4 : 0;
    const [measures, samples] = [all.map(({ measure }) => measure), all.map(({ sample }) => sample)];
    this.shared.series.extend(measures, samples, this.sample.runsFor(excess), tolerated);
    // Its runs were cut off for the sake of another measure, so it starts anew when its turn comes.
    for (const other of others) if (other.sample.undecided > 0) [other.sample, other.isAlone] = [new Sample(), true];
  }

  /** Runs are made longer for its sake only if it is likely to need them all. */
  private mayJoin(leader: Mean): boolean {
    if (this.isAlone || leader.isAlone || !this.isPlain || this.excess <= 1) return false;
    const end = endOf(this.measure);
    const isPromising = this.sample.count < tuning.simulation.runsOnTrust || this.sample.hits > 0;
    return end <= endOf(leader.measure) || (end < Infinity && isPromising);
  }

  /** A range that is far wider than the tolerance calls for many runs, whatever their variance. */
  private isSound(): boolean {
    const { count, work, mean } = this.sample;
    const { range, isEvent } = this.prospect;
    const width = range[1] - range[0];
    const needed = (RANGE_TERM * width) / tolerance(this.context.accuracy, mean || width);
    return isEvent || needed <= Math.max(count, (tuning.simulation.smallWork * count) / work);
  }

  private warning(): string | undefined {
    const { count, undecided } = this.sample;
    const { mostEvents } = this.shared.series;
    return undecided > 0
      ? `${undecided} of ${count} runs were still undecided after up to ${mostEvents} events`
      : undefined;
  }
}
