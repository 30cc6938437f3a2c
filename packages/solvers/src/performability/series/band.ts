// A bound near an end of the range of Y(t) needs only a band of Sericola's coefficients. At a share x of the lowest
// interval, the weights of the coefficients are binomial with the mean n x. And from n = k + 1 on, the recursion for its
// coefficient k reads neither a later coefficient nor another interval. The highest interval is the mirror image.
import { tuning } from "../../core/index.js";
import { fits, greatest, least } from "../model/numbers.js";
import type { Plan } from "../problem.js";
import { truncationPoint } from "../work.js";

export interface Band {
  readonly isUpper: boolean;
  /** Up to this many jumps everything is kept; from then on the coefficients 0 to `last`, counted from the end. */
  readonly last: number;
  /** A bound on the weight of the others. */
  readonly tail: number;
}

/** The narrower band that serves a plan, whose times have these degrees. It may be wider than the series is long. */
export function bandFor(
  rewardRates: Float64Array,
  impulses: readonly number[],
  { times, bounds, search }: Plan,
  degrees: readonly number[],
  tail: number,
): Band {
  const top = rewardRates.length - 1;
  if (top === 0) return { isUpper: false, last: Infinity, tail: 0 };
  const [hasLosses, hasGains] = [least(impulses) < 0, greatest(impulses) > 0];
  let [lowerMean, upperMean] = [0, 0];
  for (const [at, time] of times.entries()) {
    const [low, high] = [rewardRates[0] * time, rewardRates[top] * time];
    // Outside the range no coefficient is read.
    const asked = bounds.filter((bound) => (hasLosses || fits(low, 0, bound)) && (hasGains || !fits(high, 0, bound)));
    if (search) asked.push(search.floor, search.ceiling);
    const lowerShare = hasLosses ? 1 : (greatest(asked) - low) / (rewardRates[1] * time - low);
    const upperShare = hasGains ? 1 : (high - least(asked)) / (high - rewardRates[top - 1] * time);
    lowerMean = Math.max(lowerMean, degrees[at] * Math.min(1, Math.max(0, lowerShare)));
    upperMean = Math.max(upperMean, degrees[at] * Math.min(1, Math.max(0, upperShare)));
  }
  const mean = Math.min(lowerMean, upperMean);
  // Beyond its mean, a binomial tail is below that of the Poisson distribution with the same mean.
  const last = Math.max(Math.ceil(mean), truncationPoint(mean, tuning.performability.bandShare * tail));
  return { isUpper: upperMean < lowerMean, last, tail: mean > 0 ? tuning.performability.bandShare * tail : 0 };
}
