// Long-run means from the residual of a vector, weighted by hitting times.
//
// Take any x >= 0 and a state z, and let y be the multiple of the stationary vector that equals x at z. On the other
// states A = -Q has a non-negative inverse, and x - y = -(x Q) inv(A). So if v >= 0 has the drift -Q v >= w there,
//
//     sum of w |x - y|  <=  sum of |x Q| v.
//
// With w = 1, v bounds the mean time to reach z. The drift is checked here, so v may come from anywhere.
import type { Chain, PagedVector } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";
import { type Mean, type MeansBound, Normalised } from "./means.js";
import type { Residuals, WeightedResidual } from "./residuals.js";
import { OUTWARD } from "./rounding.js";

/** Rough values of what is gained, at the rate `weights`, until the chain is in z. They serve rare measures. */
export interface WeightedTimes {
  readonly weights: PagedVector;
  readonly gains: Vector;
}

export interface HittingTimes {
  /** The state z. */
  readonly home: number;
  /** Roughly a multiple of the mean times to reach it. */
  readonly times: Vector;
  readonly weighted?: WeightedTimes;
}

export interface Wanted {
  readonly measures: readonly PagedVector[];
  /** Whether the error for each measure r must also bound the sum of |r| |x / sum(x) - pi|. */
  readonly coversVector: boolean;
}

/** Checks the drifts once, and gives the check for any x. The vectors of the times must not change afterwards. */
export function boundByHittingTimes(
  residuals: Residuals,
  { measures, coversVector }: Wanted,
  { home, times, weighted }: HittingTimes,
  scratch: Vector,
): (x: Vector, scratch: Vector) => MeansBound {
  const { chain } = residuals;
  const drift = -residuals.deficit(times, home, scratch);
  const perTime = drift > 0 ? OUTWARD / drift : Number.NaN;
  // v = gains + deficit * times / drift has the drift `weights`.
  const deficit = weighted ? Math.max(0, residuals.deficit(weighted.gains, home, scratch, weighted.weights)) : 0;
  const ratios = measures.map((measure) => (weighted ? greatestRatio(chain, measure, weighted.weights) : Infinity));

  return (x, spare) => {
    const [ofTimes, ofGains = ofTimes] = residuals.weigh(x, weighted ? [times, weighted.gains] : [times], spare);
    const distribution = new Normalised(chain, x);
    const errorBy =
      (part: keyof WeightedResidual) =>
      ({ value, magnitude, rounding }: Mean, index: number) => {
        const { maximum, minimum } = measures[index];
        const ofAll = perTime * ofTimes[part];
        const ofMeasure = ratios[index] * (ofGains[part] + deficit * ofAll);
        // |x / sum(x) - pi| <= (|x - y| + |sum(x) - sum(y)| x / sum(x)) / sum(y)
        const ofVector = Math.min(Math.max(maximum, -minimum) * ofAll, ofMeasure) + magnitude * ofAll;
        // The mean g of r under x is off by (x - y) (r - g) / sum(y).
        const ofMean = (Math.max(maximum - value, value - minimum) + rounding) * ofAll;
        const leastTotal = Math.max(0, distribution.total / OUTWARD - ofAll);
        return (coversVector ? ofVector : Math.min(ofVector, ofMean)) / leastTotal;
      };
    return distribution.means(measures, errorBy("total"), errorBy("rounding"));
  };
}

/** The least c with |measure| <= c * weights. */
function greatestRatio({ pageStarts }: Chain, measure: PagedVector, weights: PagedVector): number {
  let greatest = 0;
  for (let page = 0; page + 1 < pageStarts.length; page++) {
    const [values, units] = [measure.page(page), weights.page(page)];
    for (let at = 0; at < values.length; at++) {
      if (values[at] !== 0) greatest = Math.max(greatest, Math.abs(values[at] / units[at]));
    }
  }
  return greatest;
}
