// The standard model of rounding (Higham, "Accuracy and stability of numerical algorithms"): an operation errs by a
// share of at most u, and a sum of k products, in any order, by about k u times the sum of their magnitudes.
import { UNIT_ROUNDOFF } from "../core/index.js";

/** Covers the terms in u², and the rounding of a bound itself, which is a sum of fewer than 2^31 non-negative terms. */
export const OUTWARD = 1 + 2 ** -20;

/** Below this a product is subnormal, and has no relative accuracy. */
export const LEAST_NORMAL = 2 ** -1022;

/** A sum without rounding, as partial sums whose bits do not overlap (Shewchuk's expansions), the smallest first. */
export class ExactSum {
  private readonly partials: number[] = [];

  /** At least the magnitude of the sum, up to `OUTWARD`. */
  get magnitude(): number {
    let sum = 0;
    let rounding = 0;
    for (const partial of this.partials) {
      sum += partial;
      rounding += UNIT_ROUNDOFF * Math.abs(sum);
    }
    return Math.abs(sum) + rounding;
  }

  add(term: number): void {
    const { partials } = this;
    let kept = 0;
    let high = term;
    for (let at = 0; at < partials.length; at++) {
      const partial = partials[at];
      const sum = high + partial;
      const low = Math.abs(high) < Math.abs(partial) ? high - (sum - partial) : partial - (sum - high);
      if (low !== 0) partials[kept++] = low;
      high = sum;
    }
    partials[kept++] = high;
    while (partials.length > kept) partials.pop();
  }

  addAll(other: ExactSum): void {
    for (const partial of other.partials) this.add(partial);
  }
}
