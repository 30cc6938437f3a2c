// The mean of a measure under a vector, with the rounding of its sums.

import type { Approximation } from "../core/index.js";
import { UNIT_ROUNDOFF } from "../core/index.js";
import type { Chain, PagedVector } from "../matrix/index.js";
import { LEAST_NORMAL, OUTWARD } from "./rounding.js";

/** The means of r and of |r| under x / sum(x). Both are off by at most `rounding`. */
export interface Mean {
  readonly value: number;
  readonly magnitude: number;
  readonly rounding: number;
}

/** Bounds the error of the mean of one measure, but for its own rounding. NaN proves nothing. */
type ErrorOf = (mean: Mean, index: number) => number;

export interface MeansBound {
  /** The long-run means. */
  readonly values: readonly Approximation[];
  /** About the part of each error that is the allowance for rounding, and that no better x would remove. */
  readonly rounding: readonly number[];
}

/** The distribution x / sum(x), for x >= 0. */
export class Normalised {
  readonly total: number = 0;
  /** The relative error of a quotient of two sums, each taken within the pages and then over them. */
  private readonly rounding: number;

  constructor(
    private readonly chain: Chain,
    private readonly x: Float64Array,
  ) {
    const { pageStarts } = chain;
    let longest = 0;
    for (let page = 0; page + 1 < pageStarts.length; page++) {
      let sum = 0;
      for (let state = pageStarts[page]; state < pageStarts[page + 1]; state++) sum += x[state];
      this.total += sum;
      longest = Math.max(longest, pageStarts[page + 1] - pageStarts[page]);
    }
    this.rounding = 2 * (longest + pageStarts.length) * UNIT_ROUNDOFF;
  }

  /** `leastError` is what would be left of `error` at the exact solution. */
  means(measures: readonly PagedVector[], error: ErrorOf, leastError: ErrorOf): MeansBound {
    const means = measures.map((measure) => this.mean(measure));
    const errorsAt = (bound: ErrorOf): number[] =>
      means.map((mean, index) => {
        const size = OUTWARD * (bound(mean, index) + mean.rounding);
        return size > 0 ? size : Number.POSITIVE_INFINITY;
      });
    const values = errorsAt(error).map((size, index) => ({
      value: means[index].value,
      error: { kind: "bound" as const, size },
    }));
    return { values, rounding: errorsAt(leastError) };
  }

  private mean(measure: PagedVector): Mean {
    const { x, total } = this;
    const { pageStarts, size } = this.chain;
    let [sum, magnitude] = [0, 0];
    for (let page = 0; page + 1 < pageStarts.length; page++) {
      const values = measure.page(page);
      let [signed, unsigned] = [0, 0];
      for (let at = 0, state = pageStarts[page]; at < values.length; at++, state++) {
        signed += values[at] * x[state];
        unsigned += Math.abs(values[at] * x[state]);
      }
      sum += signed;
      magnitude += unsigned;
    }
    const underflow = Math.max(LEAST_NORMAL, (size * LEAST_NORMAL) / total);
    return {
      value: sum / total,
      magnitude: magnitude / total,
      rounding: (this.rounding * magnitude) / total + underflow,
    };
  }
}
