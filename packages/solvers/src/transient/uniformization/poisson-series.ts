// Uniformization at a constant rate q: exp(Q t) x is the sum over n of P(N = n) (I + Q / q)^n x, where N is a Poisson
// number with the mean q t.
import { LEAST_WEIGHT, type Monitor, Poisson } from "../../core/index.js";
import type { Operator, Side } from "../../matrix/index.js";
import type { Vector } from "../../runtime/index.js";

/** The terms of a series, of which the caller holds one at a time. */
export interface Terms {
  /** Moves on to the term n. The term at which the series begins takes no step. */
  step(n: number): void;
  /** Adds the term n to one of the sums. The weight is P(N = n), and may be 0. */
  add(sum: number, weight: number, n: number): void;
  /** The share of the work that is done at the term n. Default: all steps cost the same. */
  fraction?(n: number): number;
}

/** Sums of one sequence of terms with the Poisson weights of several means. */
export class PoissonSeries {
  /** By sum: the distribution of N, and its last term, which is the least n with P(N > n) <= `tail`. */
  readonly jumps: readonly Poisson[];
  readonly truncationPoints: readonly number[];
  /** The last term of any sum. */
  readonly last: number;

  constructor(means: readonly number[], tail = LEAST_WEIGHT) {
    this.jumps = means.map((mean) => new Poisson(mean, Math.max(LEAST_WEIGHT, Number.EPSILON * tail)));
    this.truncationPoints = this.jumps.map((jumps) => jumps.truncationPoint(tail));
    this.last = this.truncationPoints.reduce((most, point) => Math.max(most, point), 0);
  }

  /** Runs through the terms 0 to `last`. Horner's rule takes them in descending order. */
  sum(terms: Terms, monitor?: Monitor, order: "ascending" | "descending" = "ascending"): void {
    const { jumps, truncationPoints, last } = this;
    for (let steps = 0; steps <= last; steps++) {
      const n = order === "ascending" ? steps : last - steps;
      monitor?.progress({ phase: "uniformization", fraction: terms.fraction?.(n) ?? steps / (last + 1) });
      if (steps > 0) terms.step(n);
      for (let sum = 0; sum < jumps.length; sum++) {
        if (n <= truncationPoints[sum]) terms.add(sum, jumps[sum].weight(n), n);
      }
    }
  }
}

export interface OperatorSeries {
  /** Q, and a rate that no diagonal entry of -Q exceeds. */
  readonly operator: Operator;
  readonly rate: number;
  readonly side: Side;
  readonly start: ArrayLike<number>;
  /** Each `sum` receives x(time), or its integral if `accumulated`. */
  readonly horizons: readonly { readonly time: number; readonly accumulated?: boolean; readonly sum: Vector }[];
  /** The probability of the terms that may be left out. */
  readonly tail?: number;
}

export function uniformize({ operator, rate, side, start, horizons, tail }: OperatorSeries, monitor?: Monitor): void {
  const { workspace, size } = operator;
  const means = horizons.map(({ time }) => rate * time);
  const series = new PoissonSeries(means, tail);
  using arena = workspace.arena();
  let [x, next] = [arena.copyOf(start), arena.vector(size)];
  const terms: Terms = {
    step() {
      operator.multiply(side, x, next, 1 / rate, rate);
      [x, next] = [next, x];
    },
    add(at, weight, n) {
      const { sum, accumulated } = horizons[at];
      // The mean time that is spent between the jumps n and n + 1 is P(N > n) / q.
      const factor = accumulated ? series.jumps[at].tail(n) / rate : weight;
      if (factor > 0) workspace.axpby(sum, 1, sum, factor, x);
    },
  };
  series.sum(terms, monitor);
}
