// Chooses and tunes a technique for a rare event, by pilot runs. The answer rests on fresh runs alone.
import { tuning } from "../core/index.js";
import { asymptoticHalfWidth } from "./intervals.js";
import type { Levels, Technique } from "./runs/experiment.js";
import type { Measure } from "./runs/measures.js";
import { type Context, type Estimate, type Estimator, excessOf, Sample, Series } from "./series.js";

interface Pilot {
  readonly technique: Technique;
  readonly sample: Sample;
  readonly mostEvents: number;
}

/** The work for a relative standard error of 1. */
const costOf = ({ work, count, variance, mean }: Sample): number => (work / count) * (variance / mean ** 2);

/** An estimator that is better than the plain runs so far, if one is found. */
export function rareEstimator(
  context: Context,
  measure: Measure,
  goal: number,
  plain: Sample,
  risk: number,
): Estimator | undefined {
  const { system } = context;
  const pilots = [
    ...system.levelsOf(goal, "any").map((levels) => biasingPilot(context, measure, levels)),
    ...system.levelsOf(goal, "nearest").map((levels) => splittingPilot(context, measure, levels)),
  ].filter((pilot) => pilot !== undefined);
  // A technique that misses the likeliest ways to the goal shows a value that is too small, and looks sure of it.
  const end = ({ sample }: Pilot, side: number) => Math.abs(sample.mean) * (1 + (side * 3) / Math.sqrt(sample.hits));
  const least = Math.max(...pilots.map((pilot) => end(pilot, -1)));
  const [best] = pilots.filter((pilot) => end(pilot, 1) >= least).sort((a, b) => costOf(a.sample) - costOf(b.sample));
  const plainCost = best && plain.work / plain.count / Math.abs(best.sample.mean);
  if (!best || (plain.hits >= tuning.simulation.rare.credibleHits ? costOf(plain) : plainCost) < costOf(best.sample)) {
    context.explain("left", "splitting and failure biasing", "no pilot did better than plain runs");
    return undefined;
  }
  const { technique, sample } = best;
  context.explain("chose", technique.name, "the event is rare, and this pilot needed the least work for its accuracy", {
    pilots: pilots.length,
    levels: "top" in technique ? technique.top : 0,
    value: sample.mean,
  });
  return new Weighted(context, measure, best, risk);
}

/** Runs until the work is done. A pilot that has an undecided run has failed. */
function pilot(series: Series, measure: Measure, width: number, work: number): Sample[] | undefined {
  const samples = Array.from({ length: width }, () => new Sample());
  for (const [first] = samples; first.work < work || first.count < 4 * tuning.simulation.firstRuns; ) {
    series.extend([measure], samples, first.runsFor(Math.sqrt(Math.max(work / first.work, 1.5))), Infinity);
    if (first.undecided > 0) return undefined;
  }
  return samples;
}

function seriesOf(context: Context, technique: Technique): Series {
  const { cutOffWork, firstRuns } = tuning.simulation;
  return Object.assign(new Series(context, technique), { mostEvents: cutOffWork / firstRuns / 16 });
}

function biasingPilot(context: Context, measure: Measure, levels: Levels): Pilot | undefined {
  const { pilotWork, credibleHits } = tuning.simulation.rare;
  const series = seriesOf(context, { name: "failure biasing", ...levels });
  const [sample] = pilot(series, measure, 1, pilotWork) ?? [];
  // Its weights can have a long tail, of which a few hits show nothing.
  return sample?.hits >= credibleHits ** 2 ? { ...series, sample } : undefined;
}

/** Each round measures how often a run rises to each level, and sets the factors so that as many trials rise to each. */
function splittingPilot(context: Context, measure: Measure, levels: Levels): Pilot | undefined {
  const { pilotWork, credibleHits, retries } = tuning.simulation.rare;
  const { top } = levels;
  let factors = new Array<number>(top + 1).fill(1);
  for (let [reached, retry] = [0, 0]; retry <= retries; ) {
    const series = seriesOf(context, { name: "splitting", ...levels, factors, countsRises: true });
    const [sample, ...rises] = pilot(series, measure, top + 2, pilotWork * 4 ** retry) ?? [];
    if (!sample) return undefined;
    const known = Math.max(
      0,
      rises.findLastIndex(({ hits }, level) => level < top && hits >= credibleHits),
    );
    const most = Math.max(...rises.map(({ mean }) => mean));
    const peak = rises.findIndex(({ mean }) => mean === most);
    let factor = 1;
    factors = rises.map(({ mean }, level) => {
      if (level > peak && level <= known && mean > 0) factor = Math.max(factor, most / mean);
      return factor;
    });
    if (sample.hits >= credibleHits && (known <= reached || sample.hits >= credibleHits ** 2))
      return { technique: { name: "splitting", ...levels, factors }, sample, mostEvents: series.mostEvents };
    if (known > reached) reached = known;
    else retry++;
  }
  return undefined;
}

/** The mean of weighted runs. The weights have no useful bound, so the interval is asymptotic. */
class Weighted implements Estimator {
  private readonly series: Series;
  private readonly sample = new Sample();

  constructor(
    private readonly context: Context,
    private readonly measure: Measure,
    { technique, mostEvents }: Pilot,
    private readonly risk: number,
  ) {
    this.series = Object.assign(new Series(context, technique), { mostEvents });
  }

  get work(): number {
    return this.sample.work;
  }

  get estimate(): Estimate {
    const { sample } = this;
    const { mean, count, events, undecided } = sample;
    const isCredible = undecided === 0 && sample.hits >= tuning.simulation.rare.credibleHits;
    const error = isCredible ? asymptoticHalfWidth(sample, this.risk) : Infinity;
    const stats = { runs: count, events, technique: this.series.technique.name, interval: "asymptotic" };
    return { value: mean, low: mean - error, high: mean + error, stats };
  }

  improve(excess: number): boolean {
    const { sample, context } = this;
    if (sample.undecided > 0 || sample.isHopeless(excess, excessOf(this.estimate, context.accuracy))) return false;
    this.series.extend([this.measure], [sample], sample.runsFor(excess), 0);
    return true;
  }
}
