// A quantile, from the shares of the runs whose values are at most each of some cuts. No run is stored.
// The interval reaches from the last cut whose share is surely below the level to the first where it is surely above.
// When only a few cuts lie within it, finer ones take their place, with fresh runs and a smaller share of the risk.
import { tuning } from "../core/index.js";
import { soundHalfWidth } from "./intervals.js";
import type { Measure } from "./runs/measures.js";
import { type Context, type Estimate, type Estimator, excessOf, Sample, Series } from "./series.js";
import type { Prospect } from "./switching.js";

/** The first cuts are the powers of 16 up to this exponent, with both signs. */
const WIDEST = 15;

export class Quantile implements Estimator {
  private low: number;
  private high: number;
  private cuts: number[] = [];
  private samples: Sample[] = [];
  private series: Series;
  private rounds = 0;
  /** Of the rounds before this one. */
  private readonly past = { runs: 0, events: 0, work: 0 };

  constructor(
    private readonly context: Context,
    private readonly measure: Measure,
    private readonly level: number,
    private readonly prospect: Prospect,
  ) {
    [this.low, this.high] = [prospect.range[0], Infinity];
    const powers = Array.from({ length: 2 * WIDEST + 1 }, (_, at) => 16 ** (at - WIDEST));
    const cuts = [...powers.map((power) => -power).reverse(), 0, ...powers, Number.MAX_VALUE];
    this.series = this.begin(cuts.filter((cut) => cut >= this.low));
  }

  get work(): number {
    return this.past.work + this.samples[0].work;
  }

  get estimate(): Estimate {
    const { past, high, samples } = this;
    const low = this.low === Number.MAX_VALUE ? Infinity : this.low;
    const stats = { runs: past.runs + samples[0].count, events: past.events + samples[0].events, interval: "sound" };
    return { value: low / 2 + high / 2 || 0, low, high, stats };
  }

  improve(excess: number): boolean {
    const { low, high, past } = this;
    const { cuts, fewCuts, mostRounds, aim } = tuning.simulation.quantile;
    const [sample] = this.samples;
    const inside = this.cuts.filter((cut) => cut > low && cut < high).length;
    if (sample.count > 0 && inside <= fewCuts && high - low < Number.MAX_VALUE && (inside <= 1 || this.rounds > 1)) {
      if (this.rounds === mostRounds) return false;
      [past.runs, past.events, past.work] = [past.runs + sample.count, past.events + sample.events, this.work];
      this.series = this.begin(Array.from({ length: cuts - 1 }, (_, at) => low + ((high - low) * (at + 1)) / cuts));
      return true;
    }
    if (sample.isHopeless(excess, excessOf(this.estimate, this.context.accuracy))) return false;
    this.series.extend([this.measure], this.samples, sample.runsFor(excess), 0);
    const risk = this.prospect.risk / (this.rounds * (this.rounds + 1));
    for (const [at, cut] of this.cuts.entries()) {
      const { count, mean, undecided } = this.samples[1 + at];
      const error = (share: number): number => soundHalfWidth(count, share * (1 - share), 1, risk, aim);
      const most = mean + undecided / count;
      if (most + error(most) < this.level) this.low = Math.max(this.low, Math.min(cut, this.high));
      if (mean - error(mean) >= this.level) this.high = Math.min(this.high, Math.max(cut, this.low));
    }
    return true;
  }

  private begin(cuts: number[]): Series {
    this.rounds++;
    this.cuts = cuts;
    this.samples = Array.from({ length: 1 + cuts.length }, () => new Sample());
    return new Series(this.context, { name: "plain", cuts });
  }
}
