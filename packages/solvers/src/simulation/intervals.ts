// From a tally to the half-width of an interval that misses the true mean with a probability of at most `risk`.
import type { Tally } from "./runs/tally.js";

/** Σ 1 / (1 + k²) over all integers k. */
const WEIGHT_SUM = Math.PI / Math.tanh(Math.PI);
const BETS = 40;

/**
 * For values within a range of the given width. It holds after any number of runs at once, so one may stop at will.
 *
 * With x = (value - true mean) / width and 0 < λ < 1, the product of the 1 + λx is a martingale, which by Ville's
 * inequality exceeds e^L with a probability of at most e^-L, ever. As ln(1 + λx) ≥ λx - ψx² with ψ = -ln(1 - λ) - λ,
 * it has done so if the mean is too high by a d with λd - ψ(variance + d²) ≥ L / n, or by more. Each λ = 2^-j gets a
 * share of the risk, and the greatest goes to those near `aim`, which must not depend on the runs.
 * See Waudby-Smith and Ramdas, "Estimating means of bounded random variables by betting".
 */
export function soundHalfWidth(count: number, variance: number, width: number, risk: number, aim: number): number {
  const favourite = Math.max(1, Math.round(-Math.log2(aim)));
  let least = 1;
  for (let j = 1; j <= BETS; j++) {
    const bet = 2 ** -j;
    const psi = -Math.log1p(-bet) - bet;
    const threshold = Math.log((2 * WEIGHT_SUM * (1 + (j - favourite) ** 2)) / risk);
    const constant = (psi * variance) / width ** 2 + threshold / count;
    const root = (2 * constant) / (bet + Math.sqrt(bet ** 2 - 4 * psi * constant));
    if (root < least) least = root;
  }
  return least * width;
}

/** With fewer runs, their variance and range say too little. */
export const LEAST_ASYMPTOTIC_RUNS = 64;

/** Values that differ by a smaller share are one value, rounded in several ways. */
export const ROUNDING = 1e-9;

/** The range of the values. If they are all equal, others may still be as far away as 0. */
export function spreadOf({ least, most, mean }: Tally): number {
  return most - least > ROUNDING * Math.abs(mean) ? most - least : Math.abs(mean);
}

/**
 * Bernstein's inequality, with the variance and the range that were seen in place of the true ones. At 99% that is 3.3
 * standard errors for the normal law's 2.6, which allows for skewness, and for stopping when the interval is narrow.
 */
export function asymptoticHalfWidth(tally: Tally, risk: number, spread = spreadOf(tally)): number {
  if (tally.count < LEAST_ASYMPTOTIC_RUNS || spread === 0) return Infinity;
  const share = Math.log(2 / risk) / tally.count;
  const linear = (share * spread) / 3;
  return linear + Math.sqrt(linear ** 2 + 2 * share * tally.variance);
}
