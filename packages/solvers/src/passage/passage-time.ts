// All that is asked of one passage time: the probability of arriving, moments, quantiles, and a table of its distribution.
import { OutOfReachError } from "@sojourn/bdd";
import { type Accuracy, type Approximation, type ErrorKind, tuning, weakest } from "../core/index.js";
import { densityTolerance, type LaplacePoint, quantileOf } from "../laplace/index.js";
import { justBefore } from "./inversion/event-list.js";
import type { PointSource } from "./inversion/inverted-curve.js";
import type { MeanAndVariance } from "./moments.js";
import type { Passage } from "./passage.js";
import type { Curve, Solved, Start } from "./problem.js";
import { monotone, roundTimes } from "./table.js";
import type { Evaluation } from "./transform/solver.js";

export interface WeightedStart extends Start {
  /** Whether no weight lies on states that cannot reach the target. */
  readonly isComplete: boolean;
  /** Of the weights, relative to each. */
  readonly error: { readonly kind: ErrorKind; readonly size: number };
}

export interface Table {
  /** In the order of the times. A density comes with the error that it may have. */
  readonly rows: readonly { readonly cdf: Solved; readonly density?: Solved & { readonly allowed: number } }[];
  /** Up to the latest time, in ascending order. The error of the last covers those that were not followed. */
  readonly jumps: readonly (Solved & { readonly at: number })[];
}

/** The default range reaches past the time by which this share of the passages that end have ended. */
const SHOWN_SHARE = 0.99;
/** A passage that is rarer than this has no curve to speak of; its range is a multiple of the mean stay instead. */
const LEAST_SHOWN_PROBABILITY = 1e-5;
const MEAN_STAYS_SHOWN = 5;
/** A level that is within this share of the probability of arriving is taken to mean that probability. */
const SAME_LEVEL = 1e-7;

const byGraph = (value: number): Solved => ({ value, error: { kind: "bound", size: 0 }, method: "graph", stats: {} });

/** Each part is computed when it is first asked for. Without a passage, the target cannot be reached. */
export class PassageTime {
  private readonly known: { probability?: Solved; moments?: MeanAndVariance; scale?: number; search?: Curve } = {};

  constructor(
    private readonly passage: Passage | undefined,
    private readonly start: WeightedStart,
    readonly accuracy: Accuracy,
    private readonly points?: PointSource,
  ) {}

  get usesTransform(): boolean {
    return this.passage?.usesTransform ?? false;
  }

  probability(): Solved {
    const { passage, known } = this;
    if (!passage || this.isCertain) return byGraph(passage ? 1 : 0);
    const { probabilityShare, leastLinearEpsilon } = tuning.passage;
    const asked = this.accuracy.epsilon;
    const epsilon = Math.min(asked, Math.max(probabilityShare * asked, leastLinearEpsilon));
    known.probability ??= this.weighted(passage.probability(this.start, { epsilon, absolute: false }));
    return { ...known.probability, value: Math.min(known.probability.value, 1) };
  }

  moments(): MeanAndVariance {
    const { passage, known } = this;
    if (!passage || !this.isCertain) return { mean: byGraph(Infinity), variance: byGraph(Infinity) };
    known.moments ??= passage.moments(this.start).meanAndVariance(this.accuracy);
    return { mean: this.weighted(known.moments.mean), variance: this.weighted(known.moments.variance) };
  }

  /** The least t with P(T <= t) >= level. */
  quantile(level: number, accuracy = this.accuracy): Solved {
    const { passage, known } = this;
    const { value: mass, error } = this.probability();
    if (!passage || level > mass + error.size)
      return { ...this.probability(), value: Infinity, error: { ...error, size: 0 } };
    if (level >= mass - error.size) {
      // The level is reached only when all have arrived.
      if (error.size <= SAME_LEVEL * level) return byGraph(passage.latestArrival(this.start));
      throw new OutOfReachError(`The level cannot be told from the probability of arriving, ${mass}.`, {
        reason: "undecided",
      });
    }
    known.search ??= passage.curve(this.start, "search", true, this.points);
    const curve = known.search;
    const problem = {
      level,
      mass,
      least: 0,
      greatest: Infinity,
      // A batch looks far below its guess, so it can afford that of an exponential delay.
      guess: this.scale(passage) * (curve.isBatched ? -Math.log1p(-level / mass) : 1),
      isBatched: curve.isBatched,
      hasGaps: passage.mayHaveGaps,
      at: (times: readonly number[], epsilon: number, enough: number) =>
        curve.read(times, epsilon, enough).map(({ cdf }) => this.weighted(cdf)),
      jumpsUpTo: (time: number) => curve.jumpsUpTo(time).jumps,
    };
    const found = quantileOf(problem, accuracy, passage.monitor);
    // A level that is lost in the errors of F is placed anywhere before the mass begins.
    const isLost = problem.hasGaps && found.error.size >= found.value;
    const value = isLost ? Math.max(found.value, passage.earliestArrival(this.start)) : found.value;
    // F rises only once a time can be told from the end of a fixed delay.
    const size = found.error.size + (problem.hasGaps && found.error.size > 0 ? value - justBefore(value) : 0);
    if (Number.isFinite(size)) return { value, error: { ...found.error, size }, ...curve.provenance };
    const message = "The distribution function is not known well enough to tell where it reaches this level.";
    throw new OutOfReachError(message, { reason: "accuracy" });
  }

  /** A range of times that shows the curve. */
  defaultTimes(): number[] {
    const { value } = this.probability();
    if (!this.passage || value === 0) return [];
    const end = value >= LEAST_SHOWN_PROBABILITY && this.quantile(SHOWN_SHARE * value, rough()).value;
    return roundTimes(end && end < Infinity ? end : MEAN_STAYS_SHOWN * this.scale(this.passage));
  }

  /** P(T <= time), to an absolute error. */
  cdf(time: number): Solved {
    const curve = this.passage?.curve(this.start, "cdf", true, this.points);
    return curve
      ? this.weighted({ ...curve.read([time], this.accuracy.epsilon)[0].cdf, ...curve.provenance })
      : byGraph(0);
  }

  table(times: readonly number[]): Table {
    const { epsilon, absolute } = this.accuracy;
    const curve = times.length > 0 && this.passage?.curve(this.start, "cdf and density", absolute, this.points);
    if (!curve)
      return { rows: times.map(() => ({ cdf: byGraph(0), density: { ...byGraph(0), allowed: 0 } })), jumps: [] };
    const readings = monotone(times, curve.read(times, epsilon), this.ceiling);
    const solved = (found: Approximation): Solved => this.weighted({ ...found, ...curve.provenance });
    const rows = readings.map(({ cdf, density }, position) => {
      const allowed = Math.max(densityTolerance(epsilon, times[position]), epsilon * (density?.value ?? 0));
      return { cdf: solved(cdf), density: density && { ...solved(density), allowed } };
    });
    const { jumps, missingMass } = curve.jumpsUpTo(times.reduce((a, b) => Math.max(a, b)));
    const errorOf = (position: number) =>
      ({ kind: "bound", size: position === jumps.length - 1 ? missingMass : 0 }) as const;
    return {
      rows,
      jumps: jumps.map(({ at, mass }, position) =>
        this.weighted({ at, value: mass, error: errorOf(position), method: "jumps", stats: {} }),
      ),
    };
  }

  /** For a passage that uses its transform. */
  transformAt(points: readonly LaplacePoint[]): Evaluation[] | undefined {
    return this.passage?.transform(this.start).at(points);
  }

  private get isCertain(): boolean {
    return this.start.isComplete && this.passage?.losesNothing === true;
  }

  /** What the distribution function cannot exceed. It is known even if the probability is out of reach. */
  private get ceiling(): Approximation {
    try {
      return this.probability();
    } catch (error) {
      if (error instanceof OutOfReachError) return byGraph(1);
      throw error;
    }
  }

  /** A typical time, for a search to begin at. The points of a transform must not depend on what was asked before. */
  private scale(passage: Passage): number {
    const { known } = this;
    const mean = passage.usesTransform ? undefined : known.moments?.mean.value;
    known.scale ??= mean || passage.moments(this.start).meanStay(rough()).value || 1;
    return known.scale;
  }

  /** Adds the error that the weights of the sources pass on. */
  private weighted<Value extends Approximation>(found: Value): Value {
    const { kind, size } = this.start.error;
    const error = { kind: weakest(found.error.kind, kind), size: found.error.size + size * Math.abs(found.value) };
    return { ...found, error };
  }
}

const rough = (): Accuracy => ({ epsilon: tuning.passage.roughEpsilon, absolute: false });
