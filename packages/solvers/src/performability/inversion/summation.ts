// Where the Fourier series of F may end: where its smoothness near the bound proves it; or else, as F is monotone, where
// hardly any mass is left that the series cannot place on one side of the bound.
import { tuning } from "../../core/index.js";
import { type Line, type LocalSummation, monotoneSum, type Summation } from "../../laplace/index.js";

/** About the least points with which every bound has its proof, of those for which that many are in reach. */
export function pointsToProve(local: LocalSummation, bounds: readonly number[]): number | undefined {
  const { firstPoints, mostRequiredPoints } = tuning.laplace;
  let needed: number | undefined;
  for (const bound of bounds) {
    if ((needed && local.isEnough(bound, needed)) || !local.isEnough(bound, mostRequiredPoints)) continue;
    let [few, enough]: number[] = [needed ?? firstPoints, mostRequiredPoints];
    while (enough > tuning.performability.pointsPrecision * few) {
      const middle = Math.ceil(Math.sqrt(few * enough));
      if (local.isEnough(bound, middle)) enough = middle;
      else few = middle;
    }
    needed = enough;
  }
  return needed;
}

/** For a line that is no shorter than its bounds. */
export function summationOn(line: Line, local: LocalSummation, leastPoints: number | undefined): Summation {
  return {
    leastPoints,
    sum(samples, measure) {
      const smoothAt = local.sum(samples, measure);
      let monotoneAt: ReturnType<typeof monotoneSum> | undefined;
      return (bound, enough) => {
        const smooth = smoothAt(bound, enough);
        if (smooth.cdf.error <= enough) return smooth;
        monotoneAt ??= monotoneSum(line, samples);
        const monotone = monotoneAt(bound);
        return smooth.cdf.error < monotone.cdf.error ? smooth : monotone;
      };
    },
  };
}
