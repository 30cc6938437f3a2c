/** The smallest share of the greatest weight that leaves room to normalise without underflow. */
export const LEAST_WEIGHT = 1e-300;

/**
 * The distribution of a Poisson number N. As in Fox and Glynn, "Computing Poisson probabilities", the weights grow from
 * the mode by recurrence and are normalised last. Tails are summed from their far end, so every result is
 * accurate in relative terms.
 */
export class Poisson {
  /** Outside `first` to `last`, all weights together are below twice `negligible`. */
  readonly first: number;
  readonly last: number;
  /** From `first` on. */
  readonly weights: Float64Array;
  private readonly tails: Float64Array;

  constructor(
    readonly mean: number,
    negligible = LEAST_WEIGHT,
  ) {
    const mode = Math.floor(mean);
    const below: number[] = [];
    for (let n = mode, weight = 1; n > 0 && weight > negligible; n--) {
      weight *= n / mean;
      below.push(weight);
    }
    this.first = mode - below.length;
    const weights = below.reverse();
    for (let n = mode + 1, weight = 1; weight > negligible; n++) {
      weights.push(weight);
      weight *= mean / n;
    }
    this.last = this.first + weights.length - 1;
    const total = weights.reduceRight((sum, weight) => sum + weight, 0);
    this.weights = new Float64Array(weights).map((weight) => weight / total);
    this.tails = new Float64Array(weights.length);
    for (let at = weights.length - 2; at >= 0; at--) this.tails[at] = this.tails[at + 1] + this.weights[at + 1];
  }

  /** P(N = n) */
  weight(n: number): number {
    return n < this.first || n > this.last ? 0 : this.weights[n - this.first];
  }

  /** P(N > n) */
  tail(n: number): number {
    return n < this.first ? 1 : n > this.last ? 0 : this.tails[n - this.first];
  }

  /** The least n, from `first` on, with P(N > n) at most `epsilon`. */
  truncationPoint(epsilon: number): number {
    return this.first + this.tails.findIndex((tail) => tail <= epsilon);
  }
}

/** A Poisson number falls this far below its mean only with a negligible probability, by Chernoff's bound. */
export function poissonSpread(mean: number, negligible: number): number {
  return Math.sqrt(-2 * mean * Math.log(negligible));
}
