// The runs of one experiment, made stage by stage.
import { type Accuracy, type Stats, tolerance, tuning } from "../core/index.js";
import { ROUNDING } from "./intervals.js";
import type { Experiment, Levels, Technique } from "./runs/experiment.js";
import { endOf, type Measure } from "./runs/measures.js";
import type { Program, Start } from "./runs/process.js";
import { Tally } from "./runs/tally.js";
import type { Outcome, Sampler } from "./sampler.js";

/** The model, as far as simulation knows it. */
export interface System {
  readonly starts: readonly Start[];
  /** A program that keeps track of at least these. */
  compile(conditions: readonly number[], rewards: readonly number[]): Program;
  /** Ways to measure progress towards a condition: along the nearest way to it, or along any. */
  levelsOf(goal: number, ways: "nearest" | "any"): readonly Levels[];
}

/** What the estimators of one question share. */
export interface Context {
  readonly system: System;
  readonly sampler: Sampler;
  readonly accuracy: Accuracy;
  readonly seed: number;
  /** The number of streams that are taken. */
  streams: number;
  explain(event: "chose" | "left", subject: string, reason: string, figures?: Record<string, number>): void;
}

export interface Estimate {
  readonly value: number;
  /** The true value lies between these, but for the risk. */
  readonly low: number;
  readonly high: number;
  readonly stats: Stats;
  /** Why more runs would not help, or why the interval may mislead. */
  readonly warning?: string;
  /** Why the runs so far are not to be trusted. More are made for a while, however narrow the interval is. */
  readonly doubt?: string;
}

export interface Estimator {
  readonly estimate: Estimate;
  /** That has been spent on it. */
  readonly work: number;
  /** Makes more runs for an interval that is too wide by this factor. Returns false if that is of no use. */
  improve(excess: number): boolean;
  /** Takes no more part in the runs of others. */
  leave?(): void;
}

export const errorOf = ({ value, low, high }: Estimate): number =>
  low === high ? 0 : Math.max(value - low, high - value);

export function excessOf(estimate: Estimate, accuracy: Accuracy): number {
  const error = errorOf(estimate);
  return error === 0 ? 0 : error / tolerance(accuracy, estimate.value);
}

/** What is known of one measure. */
export class Sample extends Tally {
  events = 0;
  work = 0;

  /** The variance is not to be trusted while one run has much of it. */
  get doubt(): string | undefined {
    const farthest = Math.max(this.most - this.mean, this.mean - this.least);
    const isHeavy =
      farthest ** 2 > tuning.simulation.heaviestShare * this.squares && farthest > ROUNDING * Math.abs(this.mean);
    return isHeavy ? "a few runs have much of the variance, so the interval may be too narrow" : undefined;
  }

  /** `excess` is that of the row, and infinite if it has no number; `own` is that of this measure alone. */
  isHopeless(excess: number, own: number): boolean {
    const { patience, workLimit } = tuning.simulation;
    const factor = excess < Infinity ? excess : own;
    return this.work >= patience && !(factor > 1 && this.work * factor ** 2 <= workLimit);
  }

  /** The runs that should bring an interval down by the factor, as far as one stage may go. */
  runsFor(excess: number): number {
    const { firstRuns, smallWork, earlyGrowth, lateGrowth } = tuning.simulation;
    if (this.count === 0) return firstRuns;
    const growth = Math.min(1.05 * excess ** 2, this.work < smallWork ? earlyGrowth : lateGrowth);
    return Math.ceil(this.count * (growth - 1));
  }
}

export class Series {
  mostEvents: number;
  private isCutOffFinal = false;
  private readonly stream: number;
  private runs = 0;

  constructor(
    private readonly context: Context,
    private readonly technique: Technique = { name: "plain" },
  ) {
    this.stream = context.streams++;
    this.mostEvents = technique.name === "plain" ? tuning.simulation.firstCutOff : tuning.simulation.rare.cutOff;
  }

  /**
   * Adds runs to the samples of the measures. `tolerated` is the share of the first measure's sum by which undecided
   * runs may widen its interval. Beyond it the same runs are made again, and followed further.
   */
  extend(
    measures: readonly Measure[],
    samples: readonly Sample[],
    runs: number,
    tolerated: number,
    workPerRun = samples[0].work / samples[0].count,
  ): void {
    const overhead = runs * (tuning.simulation.runWork + measures.length);
    const first = this.sample(measures, runs, runs * workPerRun || overhead, this.mostEvents);
    const outcome = tolerated < Infinity ? this.followFurther(measures, first, tolerated) : first;
    this.runs += runs;
    for (const [at, sample] of samples.entries()) {
      sample.merge(outcome.tallies[at]);
      sample.events += outcome.events;
      sample.work += outcome.work + overhead;
    }
  }

  private followFurther(measures: readonly Measure[], first: Outcome, tolerated: number): Outcome {
    const { cutOffGrowth, cutOffWork, patience } = tuning.simulation;
    // Such runs may well go on for ever, and cost only width. Cutting them off early leaves time for more runs.
    const mayBeEndless = endOf(measures[0]) === Infinity && tolerated > 0;
    let outcome = first;
    for (let events = this.mostEvents * cutOffGrowth; !this.isCutOffFinal; events *= cutOffGrowth) {
      const [{ count, undecided, mean }] = outcome.tallies;
      if (undecided <= tolerated * mean * count) break;
      if (undecided * events > (mayBeEndless && outcome === first ? patience : cutOffWork)) {
        this.isCutOffFinal = mayBeEndless;
        break;
      }
      const longer = this.sample(measures, count, outcome.work + undecided * events, events);
      if (!mayBeEndless || longer.tallies[0].undecided < undecided) [outcome, this.mostEvents] = [longer, events];
      else this.isCutOffFinal = undecided < count;
    }
    return outcome;
  }

  private sample(measures: readonly Measure[], runs: number, work: number, mostEvents: number): Outcome {
    const { system, sampler, seed } = this.context;
    const { stream, technique } = this;
    const experiment: Experiment = { seed, stream, starts: system.starts, measures, technique, mostEvents };
    const conditions = measures.flatMap((one) => [
      "goal" in one ? one.goal : undefined,
      "hold" in one ? one.hold : undefined,
      one.within,
    ]);
    const rewards = measures.map((one) =>
      "reward" in one ? one.reward : "limit" in one ? one.limit?.reward : undefined,
    );
    const level = "level" in technique ? technique.level : undefined;
    const given = (numbers: (number | undefined)[]) => numbers.filter((number) => number !== undefined);
    return sampler.sample(
      system.compile(given([...conditions, level]), given(rewards)),
      experiment,
      this.runs,
      runs,
      work,
    );
  }
}
