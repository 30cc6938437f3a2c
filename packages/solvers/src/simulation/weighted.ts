import { tuning } from "../core/index.js";
import { asymptoticHalfWidth } from "./intervals.js";
import type { Technique } from "./runs/experiment.js";
import type { Measure } from "./runs/measures.js";
import { type Context, type Estimate, type Estimator, excessOf, Sample, Series } from "./series.js";

/** The mean of runs under a technique for rare events. Their weights have no useful bound, so the interval is asymptotic. */
export class Weighted implements Estimator {
  private readonly series: Series;
  private readonly sample = new Sample();

  constructor(
    private readonly context: Context,
    private readonly measure: Measure,
    private readonly technique: Technique,
    private readonly risk: number,
  ) {
    this.series = new Series(context, technique);
  }

  get work(): number {
    return this.sample.work;
  }

  get estimate(): Estimate {
    const { sample } = this;
    const { mean, count, events, undecided, doubt } = sample;
    const isCredible = undecided === 0 && sample.hits >= tuning.simulation.rare.credibleHits;
    const error = isCredible ? asymptoticHalfWidth(sample, this.risk) : Infinity;
    const stats = { runs: count, events, technique: this.technique.name, interval: "asymptotic" };
    return { value: mean, low: mean - error, high: mean + error, stats, doubt };
  }

  /** The same technique for a like measure. */
  of(measure: Measure): Weighted {
    return new Weighted(this.context, measure, this.technique, this.risk);
  }

  improve(excess: number): boolean {
    const { sample, context } = this;
    if (sample.undecided > 0 || sample.isHopeless(excess, excessOf(this.estimate, context.accuracy))) return false;
    this.series.extend([this.measure], [sample], sample.runsFor(excess), 0);
    return true;
  }
}
