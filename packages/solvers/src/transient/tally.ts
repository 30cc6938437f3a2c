// The transient problems differ only in what they keep of a method's vectors.
import { type Accuracy, type Approximation, tolerance } from "../core/index.js";
import type { Chain, PagedVector } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import type { Horizon, Measure, Outcome, TransientVectorProblem } from "./problem.js";

export interface Weighable<Weights> {
  /** The sum of `weights * x`. */
  weigh(weights: Weights): number;
}

/** A vector over the states of a chain. */
export interface Term extends Weighable<PagedVector> {
  readonly vector: Vector;
}

export function termOf(chain: Chain, vector: Vector): Term {
  return { vector, weigh: (weights) => chain.dot(weights, vector).sum };
}

export interface Tally<Summand = Term> {
  readonly horizons: readonly Horizon[];
  /** Adds `shares[h] * x` to the vector of each horizon `h`. */
  add(x: Summand, shares: Float64Array): void;
  /** The defect that epsilon allows at a horizon, judging by the sum so far. */
  allowance(horizon: number): number;
  /** The least allowance that there would be if x(t) were `x` at all times. */
  forecast(x: Summand): number;
  /** Forgets what was added. */
  clear(): void;
}

/** How far a defect of 1 can move a measure. */
export interface Sensitivity {
  /** At one time. */
  readonly gain: number;
  /** When it is accumulated for ever. */
  readonly lifetimeGain: number;
}

/** Keeps the weighted sums. */
export class MeasureTally<Weights> implements Tally<Weighable<Weights>> {
  readonly horizons: Horizon[];
  /** The values of `accumulated` among the measures. Each time has one horizon for each. */
  private readonly kinds: boolean[];
  /** By measure, its place in `kinds`. */
  private readonly kindOf: number[];
  /** By time, then by measure. */
  private readonly sums: Float64Array;

  constructor(
    private readonly times: readonly number[],
    private readonly measures: readonly (Measure<Weights> & Sensitivity)[],
    private readonly accuracy: Accuracy,
  ) {
    this.kinds = [...new Set(measures.map(({ accumulated = false }) => accumulated))];
    this.horizons = times.flatMap((time) => this.kinds.map((accumulated) => ({ time, accumulated })));
    this.kindOf = measures.map(({ accumulated = false }) => this.kinds.indexOf(accumulated));
    this.sums = new Float64Array(times.length * measures.length);
  }

  add(x: Weighable<Weights>, shares: Float64Array): void {
    const { times, measures } = this;
    for (let measure = 0; measure < measures.length; measure++) {
      let reading: number | undefined;
      for (let time = 0; time < times.length; time++) {
        const share = shares[time * this.kinds.length + this.kindOf[measure]];
        if (share === 0) continue;
        reading ??= x.weigh(measures[measure].weights);
        this.sums[time * measures.length + measure] += share * reading;
      }
    }
  }

  allowance(horizon: number): number {
    const { measures, kinds } = this;
    const time = Math.floor(horizon / kinds.length);
    let least = Number.POSITIVE_INFINITY;
    for (let measure = 0; measure < measures.length; measure++) {
      if (this.kindOf[measure] !== horizon % kinds.length) continue;
      least = Math.min(least, this.allowed(this.sums[time * measures.length + measure], measure, this.times[time]));
    }
    return least;
  }

  forecast(x: Weighable<Weights>): number {
    let least = Number.POSITIVE_INFINITY;
    this.measures.forEach(({ weights, accumulated }, measure) => {
      const reading = x.weigh(weights);
      this.times.forEach((time, at) => {
        const value = accumulated ? Math.max(reading * time, this.sums[at * this.measures.length + measure]) : reading;
        least = Math.min(least, this.allowed(value, measure, time));
      });
    });
    return least;
  }

  clear(): void {
    this.sums.fill(0);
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
    const { gain, lifetimeGain, accumulated } = this.measures[measure];
    return accumulated ? Math.min(gain * time, lifetimeGain) : gain;
  }

  private allowed(value: number, measure: number, time: number): number {
    const sensitivity = this.sensitivity(measure, time);
    const { floor = 0 } = this.measures[measure];
    const allowed = Math.max(tolerance(this.accuracy, value), tolerance(this.accuracy, floor));
    return sensitivity > 0 ? allowed / sensitivity : Number.POSITIVE_INFINITY;
  }
}

/** Keeps the whole vector. */
export class VectorTally implements Tally {
  readonly horizons: Horizon[];
  private readonly sum: Vector;
  private readonly sensitivity: number;

  constructor(
    arena: Arena,
    private readonly problem: TransientVectorProblem,
    private readonly accuracy: Accuracy,
  ) {
    this.horizons = [{ time: problem.time, accumulated: problem.accumulated }];
    this.sum = arena.vector(problem.chain.size);
    this.sensitivity = problem.accumulated ? problem.time : 1;
  }

  add({ vector }: Term, shares: Float64Array): void {
    if (shares[0] !== 0) this.problem.chain.workspace.axpby(this.sum, 1, this.sum, shares[0], vector);
  }

  allowance(): number {
    return this.allowed(this.sum[this.leastWanted(this.sum)]);
  }

  forecast({ vector }: Term): number {
    const sofar = this.problem.accumulated ? this.allowance() : 0;
    return Math.max(sofar, this.allowed(this.sensitivity * vector[this.leastWanted(vector)]));
  }

  clear(): void {
    this.sum.fill(0);
  }

  values({ defects, relative }: Outcome): { values: Float64Array; errors: Float64Array } {
    const values = new Float64Array(this.sum).map((value) => Math.max(0, value));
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

export function leastAllowance(tally: Pick<Tally, "horizons" | "allowance">): number {
  return tally.horizons.reduce((least, _, at) => Math.min(least, tally.allowance(at)), Number.POSITIVE_INFINITY);
}

/** Whether an outcome is as accurate as was asked, or short of that by at most the factor `latitude`. */
export function meetsEpsilon(tally: Pick<Tally, "allowance">, { defects }: Outcome, latitude = 1): boolean {
  return defects.every((defect, horizon) => defect <= latitude * tally.allowance(horizon));
}

/** Hands over the whole vector of one horizon. */
export function addWhole(tally: Tally, horizon: number, x: Term): void {
  const shares = new Float64Array(tally.horizons.length);
  shares[horizon] = 1;
  tally.add(x, shares);
}
