// The transient problems differ only in what they keep of a method's vectors.
import { type Accuracy, type Approximation, type Round, tolerance } from "../core/index.js";
import { type Chain, contractedNorm, type PagedVector } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import type {
  Evolution,
  Horizon,
  Measure,
  Outcome,
  TransientOptions,
  TransientProblem,
  TransientVectorProblem,
} from "./problem.js";

/** A vector over the states of a chain. */
export interface Term {
  readonly vector: Vector;
  dot(weights: PagedVector): number;
}

export function termOf(chain: Chain, vector: Vector): Term {
  return { vector, dot: (weights) => chain.dot(weights, vector).sum };
}

export interface Accumulator<Summand = Term> {
  readonly horizons: readonly Horizon[];
  /** All that it has accumulated. A method begins by setting them to 0. */
  readonly sums: Float64Array;
  /** Adds `weights[h] * x` to the vector of each horizon `h`. */
  add(x: Summand, weights: Float64Array): void;
  /** The defect that epsilon allows at a horizon, judging by the sum so far. */
  tolerance(horizon: number): number;
  /** The least tolerance that there would be if x(t) were `x` at all times. */
  predictedTolerance(x: Summand): number;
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

function sensitivityOf({ chain, side }: Evolution, { weights, accumulated }: Measure): Sensitivity {
  if (side === "right") return { instantaneous: contractedNorm("left", weights.expand()), total: Infinity };
  // Mass is absorbed only once, so it cannot gather more than the greatest ratio of weight to absorption rate.
  let total = accumulated ? 0 : Infinity;
  for (let page = 0; page < weights.table.length && Number.isFinite(total); page++) {
    const [values, rates] = [weights.page(page), chain.absorptionRates.page(page)];
    for (let at = 0; at < values.length; at++) if (values[at] > 0) total = Math.max(total, values[at] / rates[at]);
  }
  return { instantaneous: Math.max(0, weights.maximum), total };
}

/** Keeps the weighted sums. */
export class MeasureAccumulator implements Accumulator {
  readonly horizons: Horizon[];
  private readonly times: readonly number[];
  private readonly measures: readonly (Measure & Sensitivity)[];
  /** The values of `accumulated` among the measures. Each time has one horizon for each. */
  private readonly kinds: boolean[];
  /** By measure, its place in `kinds`. */
  private readonly kindOf: number[];
  /** By time, then by measure. */
  readonly sums: Float64Array;

  constructor(
    problem: TransientProblem,
    private readonly accuracy: Accuracy,
  ) {
    const { times, measures } = problem;
    this.times = times;
    this.measures = measures.map((measure) => ({ ...measure, ...sensitivityOf(problem, measure) }));
    this.kinds = [...new Set(measures.map(({ accumulated = false }) => accumulated))];
    this.horizons = times.flatMap((time) => this.kinds.map((accumulated) => ({ time, accumulated })));
    this.kindOf = measures.map(({ accumulated = false }) => this.kinds.indexOf(accumulated));
    this.sums = new Float64Array(times.length * measures.length);
  }

  add(x: Term, weights: Float64Array): void {
    const { times, measures } = this;
    for (let measure = 0; measure < measures.length; measure++) {
      let reading: number | undefined;
      for (let time = 0; time < times.length; time++) {
        const weight = weights[time * this.kinds.length + this.kindOf[measure]];
        if (weight === 0) continue;
        reading ??= x.dot(measures[measure].weights);
        this.sums[time * measures.length + measure] += weight * reading;
      }
    }
  }

  tolerance(horizon: number): number {
    const { measures, kinds } = this;
    const time = Math.floor(horizon / kinds.length);
    let least = Number.POSITIVE_INFINITY;
    for (let measure = 0; measure < measures.length; measure++) {
      if (this.kindOf[measure] !== horizon % kinds.length) continue;
      least = Math.min(least, this.allowed(this.sums[time * measures.length + measure], measure, this.times[time]));
    }
    return least;
  }

  predictedTolerance(x: Term): number {
    let least = Number.POSITIVE_INFINITY;
    this.measures.forEach(({ weights, accumulated }, measure) => {
      const reading = x.dot(weights);
      this.times.forEach((time, at) => {
        const value = accumulated ? Math.max(reading * time, this.sums[at * this.measures.length + measure]) : reading;
        least = Math.min(least, this.allowed(value, measure, time));
      });
    });
    return least;
  }

  /** By time, then by measure. */
  values({ kind, defects, relative }: Outcome): Approximation[][] {
    return this.times.map((time, at) =>
      this.measures.map((_, measure) => {
        const value = Math.max(0, this.sums[at * this.measures.length + measure]);
        const defect = defects[at * this.kinds.length + this.kindOf[measure]];
        return { value, error: { kind, size: this.sensitivity(measure, time) * defect + relative * value } };
      }),
    );
  }

  private sensitivity(measure: number, time: number): number {
    const { instantaneous, total, accumulated } = this.measures[measure];
    return accumulated ? Math.min(instantaneous * time, total) : instantaneous;
  }

  private allowed(value: number, measure: number, time: number): number {
    const sensitivity = this.sensitivity(measure, time);
    const { floor = 0 } = this.measures[measure];
    const allowed = Math.max(tolerance(this.accuracy, value), tolerance(this.accuracy, floor));
    return sensitivity > 0 ? allowed / sensitivity : Number.POSITIVE_INFINITY;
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

  add({ vector }: Term, weights: Float64Array): void {
    if (weights[0] !== 0) this.problem.chain.workspace.axpby(this.sums, 1, this.sums, weights[0], vector);
  }

  tolerance(): number {
    return this.allowed(this.sums[this.leastWanted(this.sums)]);
  }

  predictedTolerance({ vector }: Term): number {
    const soFar = this.problem.accumulated ? this.tolerance() : 0;
    return Math.max(soFar, this.allowed(this.sensitivity * vector[this.leastWanted(vector)]));
  }

  values({ defects, relative }: Outcome): { values: Float64Array; errors: Float64Array } {
    const values = new Float64Array(this.sums).map((value) => Math.max(0, value));
    return { values, errors: values.map((value) => this.sensitivity * defects[0] + relative * value) };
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

export function leastTolerance(accumulator: Tolerances): number {
  return accumulator.horizons.reduce(
    (least, _, at) => Math.min(least, accumulator.tolerance(at)),
    Number.POSITIVE_INFINITY,
  );
}

/** For `refine`: the next round aims at the least tolerance of any horizon. */
export function roundOf<Result extends Outcome>(accumulator: Tolerances, result: Result): Round<Result> {
  const excess = result.defects.reduce(
    (most, defect, at) => Math.max(most, defect / accumulator.tolerance(at) || 0),
    0,
  );
  return { result, excess, ...(Number.isFinite(excess) && { achieved: excess * leastTolerance(accumulator) }) };
}

/** Hands over the whole vector of one horizon. */
export function addWhole(accumulator: Accumulator, horizon: number, x: Term): void {
  const weights = new Float64Array(accumulator.horizons.length);
  weights[horizon] = 1;
  accumulator.add(x, weights);
}
