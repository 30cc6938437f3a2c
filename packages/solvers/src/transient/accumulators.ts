// The transient problems differ only in what they keep of a method's vectors.
import { type Accuracy, type Approximation, LEAST_WEIGHT, type Round, tolerance } from "../core/index.js";
import { type Chain, contractedNorm, type PagedVector } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import {
  type Evolution,
  type Horizon,
  latestTime,
  type Measure,
  type Outcome,
  type TransientOptions,
  type TransientProblem,
  type TransientVectorProblem,
  UNDERFLOW_DEFECT,
} from "./problem.js";

/** A vector over the states of a chain. */
export interface Term {
  readonly vector: Vector;
  dot(weights: PagedVector): number;
}

export function termOf(chain: Chain, vector: Vector): Term {
  return { vector, dot: (weights) => chain.dot(weights, vector).sum };
}

export interface Accumulator {
  readonly horizons: readonly Horizon[];
  /** All that it has accumulated. A method begins by setting them to 0. */
  readonly sums: Float64Array;
  /** Adds `weights[h] * x` to the vector of each of the horizons `h`; without weights, x itself. */
  add(x: Term, horizons: readonly number[], weights?: Float64Array): void;
  /** Gives one horizon the vector of another of its kind. It is needed only where there are several times. */
  copy?(from: number, to: number): void;
  /** The defect that epsilon allows at a horizon, judging by the sum so far. */
  tolerance(horizon: number): number;
  /** The least tolerance that there would be if x(t) were `x` at all times. */
  predictedTolerance(x: Term): number;
}

/** A method writes the vector of each horizon as a weighted sum of terms, and hands those to the accumulator. */
export type TransientMethod = (evolution: Evolution, accumulator: Accumulator, options: TransientOptions) => Outcome;

/** How far a defect of 1 can move a measure. */
interface Sensitivity {
  /** At one time. */
  readonly instantaneous: number;
  /** When it is accumulated for ever. */
  readonly total: number;
}

export function sensitivityOf({ chain, side }: Evolution, { weights, accumulated }: Measure): Sensitivity {
  if (side === "right") return { instantaneous: contractedNorm("left", weights.expand()), total: Infinity };
  // Mass is absorbed only once, so it cannot gather more than the greatest ratio of weight to absorption rate.
  let total = accumulated ? 0 : Infinity;
  for (let page = 0; page < weights.table.length && Number.isFinite(total); page++) {
    const [values, rates] = [weights.page(page), chain.absorptionRates.page(page)];
    for (let at = 0; at < values.length; at++) if (values[at] > 0) total = Math.max(total, values[at] / rates[at]);
  }
  return { instantaneous: Math.max(0, weights.maximum), total };
}

export function sensitivityAt({ instantaneous, total, accumulated }: Measure & Sensitivity, time: number): number {
  return accumulated ? Math.min(instantaneous * time, total) : instantaneous;
}

/**
 * What underflow may take from a value with this sensitivity. A product of a weight and a defect may underflow too, so
 * it is never 0.
 */
function underflowOf(sensitivity: number): number {
  return sensitivity > 0 ? Math.max(LEAST_WEIGHT, UNDERFLOW_DEFECT * sensitivity) : 0;
}

function roundingOf({ relative, rateError = 0 }: Outcome, value: number, greatest: number): number {
  const decay = rateError > 0 && value > 0 ? Math.log(Math.min(greatest, Number.MAX_VALUE)) - Math.log(value) : 0;
  return value * Math.max(relative, rateError * decay);
}

/** Keeps the weighted sums. Each time has a horizon for each kind of measure, instantaneous or accumulated, that occurs. */
export class MeasureAccumulator implements Accumulator {
  readonly horizons: Horizon[];
  /** By time, then by measure. */
  readonly sums: Float64Array;
  private readonly norm: number;
  private readonly times: readonly number[];
  private readonly measures: readonly (Measure & Sensitivity)[];
  /** By kind, its measures. */
  private readonly kinds: number[][];
  /** The places of the least positive time and of the greatest. */
  private readonly extremes: number[];
  /** By measure, its value on the term that is being added; NaN until that is needed. */
  private readonly readings: Float64Array;

  constructor(
    problem: TransientProblem,
    private readonly accuracy: Accuracy,
  ) {
    const { times, measures } = problem;
    const kinds = [...new Set(measures.map(({ accumulated = false }) => accumulated))];
    this.norm = contractedNorm(problem.side, problem.start);
    this.times = times;
    this.measures = measures.map((measure) => ({ ...measure, ...sensitivityOf(problem, measure) }));
    this.kinds = kinds.map((kind) => [...measures.keys()].filter((at) => (measures[at].accumulated ?? false) === kind));
    this.horizons = times.flatMap((time) => kinds.map((accumulated) => ({ time, accumulated })));
    this.sums = new Float64Array(times.length * measures.length);
    this.readings = new Float64Array(measures.length);
    const earliest = times.reduce((least, time) => (time > 0 ? Math.min(least, time) : least), Infinity);
    this.extremes = [earliest, latestTime(this.horizons)].map((time) => times.indexOf(time)).filter((at) => at >= 0);
  }

  add(x: Term, horizons: readonly number[], weights?: Float64Array): void {
    const { measures, readings, sums } = this;
    readings.fill(Number.NaN);
    for (const horizon of horizons) {
      const weight = weights ? weights[horizon] : 1;
      if (weight === 0) continue;
      const row = this.rowOf(horizon);
      for (const measure of this.measuresOf(horizon)) {
        if (Number.isNaN(readings[measure])) readings[measure] = x.dot(measures[measure].weights);
        sums[row + measure] += weight * readings[measure];
      }
    }
  }

  copy(from: number, to: number): void {
    for (const measure of this.measuresOf(to))
      this.sums[this.rowOf(to) + measure] = this.sums[this.rowOf(from) + measure];
  }

  tolerance(horizon: number): number {
    const [row, { time }] = [this.rowOf(horizon), this.horizons[horizon]];
    let least = Infinity;
    for (const measure of this.measuresOf(horizon))
      least = Math.min(least, this.allowed(this.sums[row + measure], measure, time));
    return least;
  }

  /** Value and sensitivity are both monotone in the time, so the extremes stand for all times. */
  predictedTolerance(x: Term): number {
    let least = Infinity;
    this.measures.forEach(({ weights, accumulated }, measure) => {
      const reading = x.dot(weights);
      for (const at of this.extremes) {
        const time = this.times[at];
        const value = accumulated ? Math.max(reading * time, this.sums[at * this.measures.length + measure]) : reading;
        least = Math.min(least, this.allowed(value, measure, time));
      }
    });
    return least;
  }

  /** By time, then by measure. */
  values(outcome: Outcome): Approximation[][] {
    const { kind, defects } = outcome;
    const kindOf = this.measures.map((_, measure) => this.kinds.findIndex((measures) => measures.includes(measure)));
    return this.times.map((time, at) =>
      this.measures.map(({ instantaneous }, measure) => {
        const value = Math.max(0, this.sums[at * this.measures.length + measure]);
        const defect = defects[at * this.kinds.length + kindOf[measure]];
        const sensitivity = sensitivityAt(this.measures[measure], time);
        const underflow = time > 0 ? underflowOf(Math.max(instantaneous, sensitivity)) : 0;
        return {
          value,
          error: { kind, size: sensitivity * defect + roundingOf(outcome, value, sensitivity * this.norm) + underflow },
        };
      }),
    );
  }

  /** Where the sums of its time begin. */
  private rowOf(horizon: number): number {
    return Math.floor(horizon / this.kinds.length) * this.measures.length;
  }

  private measuresOf(horizon: number): readonly number[] {
    return this.kinds[horizon % this.kinds.length];
  }

  private allowed(value: number, measure: number, time: number): number {
    const sensitivity = sensitivityAt(this.measures[measure], time);
    const { floor = 0 } = this.measures[measure];
    return sensitivity > 0 ? tolerance(this.accuracy, Math.max(Math.abs(value), floor)) / sensitivity : Infinity;
  }
}

/** Keeps the whole vector. */
export class VectorAccumulator implements Accumulator {
  readonly horizons: Horizon[];
  readonly sums: Vector;
  private readonly sensitivity: number;

  constructor(
    arena: Arena,
    private readonly problem: TransientVectorProblem,
    private readonly accuracy: Accuracy,
  ) {
    this.horizons = [{ time: problem.time, accumulated: problem.accumulated }];
    this.sums = arena.vector(problem.chain.size);
    this.sensitivity = problem.accumulated ? problem.time : 1;
  }

  add({ vector }: Term, _horizons: readonly number[], weights?: Float64Array): void {
    const weight = weights?.[0] ?? 1;
    if (weight !== 0) this.problem.chain.workspace.axpby(this.sums, 1, this.sums, weight, vector);
  }

  tolerance(): number {
    return this.allowed(this.sums[this.leastWanted(this.sums)]);
  }

  predictedTolerance({ vector }: Term): number {
    const soFar = this.problem.accumulated ? this.tolerance() : 0;
    return Math.max(soFar, this.allowed(this.sensitivity * vector[this.leastWanted(vector)]));
  }

  values(outcome: Outcome): { values: Float64Array; errors: Float64Array } {
    const { sensitivity } = this;
    const { side, start, time } = this.problem;
    const values = new Float64Array(this.sums).map((value) => Math.max(0, value));
    const absolute = sensitivity * outcome.defects[0] + (time > 0 ? underflowOf(Math.max(1, sensitivity)) : 0);
    const greatest = sensitivity * contractedNorm(side, start);
    return { values, errors: values.map((value) => absolute + roundingOf(outcome, value, greatest)) };
  }

  /** The wanted state with the least value, or -1 if none is wanted. */
  leastWanted(x: Float64Array): number {
    const { wanted } = this.problem;
    let least = wanted ? (wanted[0] ?? -1) : x.length - 1;
    if (wanted) for (const state of wanted) least = x[state] < x[least] ? state : least;
    else for (let state = 0; state < x.length; state++) least = x[state] < x[least] ? state : least;
    return least;
  }

  private allowed(value: number): number {
    if (this.sensitivity === 0 || Number.isNaN(Number(value))) return Number.POSITIVE_INFINITY;
    return tolerance(this.accuracy, Math.max(0, value)) / this.sensitivity;
  }
}

type Tolerances = Pick<Accumulator, "horizons" | "tolerance">;

/** Of some horizons; default: all. */
export function leastTolerance(
  accumulator: Tolerances,
  horizons: Iterable<number> = accumulator.horizons.keys(),
): number {
  let least = Infinity;
  for (const horizon of horizons) least = Math.min(least, accumulator.tolerance(horizon));
  return least;
}

/** For `refine`: the next round aims at the least tolerance of any horizon. */
export function roundOf<Result extends Outcome>(accumulator: Tolerances, result: Result): Round<Result> {
  const excess = result.defects.reduce(
    (most, defect, at) => Math.max(most, defect / accumulator.tolerance(at) || 0),
    0,
  );
  return { result, excess, ...(Number.isFinite(excess) && { achieved: excess * leastTolerance(accumulator) }) };
}
