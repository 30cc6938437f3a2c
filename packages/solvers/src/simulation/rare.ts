// Chooses and tunes a technique for a rare event, by pilot runs. The answer rests on fresh runs alone.
import { tuning } from "../core/index.js";
import { LEAST_ASYMPTOTIC_RUNS } from "./intervals.js";
import { type Levels, type Technique, widthOf } from "./runs/experiment.js";
import type { Measure } from "./runs/measures.js";
import { type Context, Sample, Series } from "./series.js";
import { Weighted } from "./weighted.js";

interface Pilot {
  readonly technique: Technique & Levels;
  readonly sample: Sample;
}

/** The work for a relative standard error of 1. */
const costOf = ({ work, hits }: Sample): number => work / hits;

/** Likelihood ratios with a long tail cost more than a pilot shows. */
const rankOf = ({ technique, sample }: Pilot): number =>
  costOf(sample) * (technique.name === "failure biasing" && sample.doubt ? tuning.simulation.rare.longTailCost : 1);

/** Three standard errors to one side of the mean's magnitude. */
const endOf = ({ mean, hits }: Sample, side: 1 | -1): number =>
  Math.abs(mean) * (1 + (3 * side) / Math.sqrt(hits)) || 0;

/** Sets of as many levels are most likely the same. */
const distinct = (all: readonly Levels[]): Levels[] =>
  all.filter(({ top }, at) => all.findIndex((one) => one.top === top) === at);

/** An estimator that is better than the plain runs so far, if one is found. */
export function rareEstimator(
  context: Context,
  measure: Measure,
  goal: number,
  plain: Sample,
  risk: number,
): Weighted | undefined {
  const [any, nearest] = [context.system.levelsOf(goal, "any"), context.system.levelsOf(goal, "nearest")];
  const biased = distinct(any).flatMap((levels) => biasingPilot(context, measure, levels) ?? []);
  const retries = biased.length > 0 ? 0 : tuning.simulation.rare.retries;
  const split = distinct([...nearest, ...any]).flatMap(
    (levels) => splittingPilot(context, measure, levels, retries) ?? [],
  );
  const pilots = [...biased, ...split];
  // A technique that misses the likeliest ways to the goal shows a value that is too small, and looks sure of it.
  const least = Math.max(endOf(plain, -1), ...pilots.map(({ sample }) => endOf(sample, -1)));
  const [best] = pilots.filter(({ sample }) => endOf(sample, 1) >= least).sort((a, b) => rankOf(a) - rankOf(b));
  if (!best || (plain.hits >= tuning.simulation.rare.credibleHits && costOf(plain) < costOf(best.sample))) {
    context.explain("left", "splitting and failure biasing", "no pilot did better than plain runs");
    return undefined;
  }
  const { technique, sample } = best;
  const figures = { pilots: pilots.length, levels: technique.top, value: sample.mean };
  context.explain(
    "chose",
    technique.name,
    "the event is rare, and this pilot needed the least work for a hit",
    figures,
  );
  return new Weighted(context, measure, technique, risk);
}

/**
 * Makes runs until the work is done, or for a while longer if the hits are about to be ample. A pilot that has an
 * undecided run has failed, and has no samples.
 */
function pilot(context: Context, measure: Measure, technique: Technique, work: number): Sample[] {
  const { credibleHits, ampleHits, overtime } = tuning.simulation.rare;
  const series = new Series(context, technique);
  const samples = Array.from({ length: widthOf({ measures: [measure], technique }) }, () => new Sample());
  for (const [first] = samples; first.undecided === 0; ) {
    const isPromising = first.hits >= credibleHits && first.work < overtime * work && technique.name !== "splitting";
    const needs = [LEAST_ASYMPTOTIC_RUNS / first.count, isPromising ? ampleHits / first.hits : work / first.work];
    const growth = Math.max(...needs);
    if (growth <= 1) return samples;
    series.extend([measure], samples, first.runsFor(Math.sqrt(growth)), Infinity);
  }
  return [];
}

function biasingPilot(context: Context, measure: Measure, levels: Levels): Pilot | undefined {
  const { biasingWork, ampleHits } = tuning.simulation.rare;
  const technique = { name: "failure biasing", ...levels } as const;
  const [sample] = pilot(context, measure, technique, biasingWork);
  return sample?.hits >= ampleHits ? { technique, sample } : undefined;
}

/** Each round measures how often a run rises to each level, until the goal is hit. */
function splittingPilot(context: Context, measure: Measure, levels: Levels, retries: number): Pilot | undefined {
  const { pilotWork, credibleHits, ampleHits } = tuning.simulation.rare;
  let technique = { name: "splitting", ...levels, factors: new Array<number>(levels.top + 1).fill(1) } as const;
  for (let [reached, retry] = [0, 0]; retry <= retries; ) {
    const [sample, ...rises] = pilot(context, measure, { ...technique, countsRises: true }, pilotWork * 4 ** retry);
    if (!sample) return undefined;
    const known = rises.findLastIndex(({ hits }, level) => level < levels.top && hits >= credibleHits);
    technique = { ...technique, factors: factorsOf(rises, known) };
    if (sample.hits >= (known > reached ? ampleHits : credibleHits)) return { technique, sample };
    if (known > reached) reached = known;
    // Where only the goal itself is missing, it is likelier to be out of reach than rare.
    else retry += known === levels.top - 1 ? 2 : 1;
  }
  return undefined;
}

/** With these, as many trials rise to each known level as runs rise to the busiest one. */
function factorsOf(rises: readonly Sample[], known: number): number[] {
  const most = Math.max(...rises.map(({ mean }) => mean));
  const busiest = rises.findIndex(({ mean }) => mean === most);
  let factor = 1;
  return rises.map(({ mean }, level) => {
    if (level > busiest && level <= known && mean > 0) factor = Math.max(factor, most / mean);
    return factor;
  });
}
