// The two problems differ only in what they keep of a method's vectors.
import { type Accuracy, type Approximation, tolerance } from "../accuracy.js";
import type { Arena, PagedVector, Side, Vector } from "../kernels/index.js";
import type { Horizon, Outcome, TransientProblem, TransientVectorProblem } from "./problem.js";

export interface Tally {
  readonly horizons: readonly Horizon[];
  /** Adds `shares[h] * x` to the vector of each horizon `h`. */
  add(x: Vector, shares: Float64Array): void;
  /** The error that a horizon's vector may have, as in `Outcome.errors`, judging by the sum so far. */
  allowance(horizon: number): number;
}

/** The norm of `Outcome.errors`. */
export function contractedNorm(side: Side, x: ArrayLike<number>): number {
  let norm = 0;
  for (let state = 0; state < x.length; state++) {
    norm = side === "left" ? norm + Math.abs(x[state]) : Math.max(norm, Math.abs(x[state]));
  }
  return norm;
}

/** Keeps the weighted sums. */
export class MeasureTally implements Tally {
  readonly horizons: Horizon[];
  /** The values of `accumulated` among the measures. Each time has one horizon for each. */
  private readonly kinds: boolean[];
  /** By measure, its place in `kinds`, and the most that it can change with a vector of norm 1. */
  private readonly kindOf: number[];
  private readonly gains: number[];
  /** By time, then by measure. */
  private readonly sums: Float64Array;
  private readonly magnitudes: Float64Array;

  constructor(
    private readonly problem: TransientProblem,
    private readonly accuracy: Accuracy,
  ) {
    const { side, times, measures } = problem;
    this.kinds = [...new Set(measures.map(({ accumulated = false }) => accumulated))];
    this.horizons = times.flatMap((time) => this.kinds.map((accumulated) => ({ time, accumulated })));
    this.kindOf = measures.map(({ accumulated = false }) => this.kinds.indexOf(accumulated));
    this.gains = measures.map(({ weights }) => dualNorm(side, weights));
    this.sums = new Float64Array(times.length * measures.length);
    this.magnitudes = new Float64Array(this.sums.length);
  }

  add(x: Vector, shares: Float64Array): void {
    const { chain, times, measures } = this.problem;
    for (let measure = 0; measure < measures.length; measure++) {
      let term: { sum: number; magnitude: number } | undefined;
      for (let time = 0; time < times.length; time++) {
        const share = shares[time * this.kinds.length + this.kindOf[measure]];
        if (share === 0) continue;
        term ??= chain.weigh(measures[measure].weights, x);
        this.sums[time * measures.length + measure] += share * term.sum;
        this.magnitudes[time * measures.length + measure] += Math.abs(share) * term.magnitude;
      }
    }
  }

  allowance(horizon: number): number {
    const { gains, kinds } = this;
    const row = Math.floor(horizon / kinds.length) * gains.length;
    let least = Number.POSITIVE_INFINITY;
    for (let measure = 0; measure < gains.length; measure++) {
      if (this.kindOf[measure] !== horizon % kinds.length || gains[measure] === 0) continue;
      least = Math.min(least, tolerance(this.accuracy, this.sums[row + measure]) / gains[measure]);
    }
    return least;
  }

  values({ kind, errors, rounding }: Outcome): Approximation[][] {
    return this.problem.times.map((_, time) =>
      this.gains.map((gain, measure) => {
        const at = time * this.gains.length + measure;
        const size = gain * errors[time * this.kinds.length + this.kindOf[measure]] + rounding * this.magnitudes[at];
        return { value: this.sums[at], error: { kind, size } };
      }),
    );
  }
}

function dualNorm(side: Side, weights: PagedVector): number {
  return side === "left" ? Math.max(weights.maximum, -weights.minimum) : contractedNorm("left", weights.expand());
}

/** Keeps the whole vector. */
export class VectorTally implements Tally {
  readonly horizons: Horizon[];
  readonly sum: Vector;

  constructor(
    arena: Arena,
    private readonly problem: TransientVectorProblem,
    private readonly accuracy: Accuracy,
  ) {
    this.horizons = [problem];
    this.sum = arena.vector(problem.chain.size);
  }

  add(x: Vector, shares: Float64Array): void {
    if (shares[0] !== 0) this.problem.chain.workspace.combine(this.sum, 1, this.sum, shares[0], x);
  }

  allowance(): number {
    const { sum } = this;
    const { wanted } = this.problem;
    let least = Number.POSITIVE_INFINITY;
    for (let at = 0; at < (wanted ?? sum).length; at++) least = Math.min(least, Math.abs(sum[wanted?.[at] ?? at]));
    return tolerance(this.accuracy, least);
  }
}
