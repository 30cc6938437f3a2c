// The density of Y(t) jumps at each reward rate times t, plus each sum of impulses. At such a kink a Fourier series gains
// only one digit from ten times the points. So a ramp that starts there is subtracted, and its value added afterwards.
import {
  type Complex,
  estimatedSum,
  eulerPoint,
  eulerWeights,
  type Inverted,
  type Line,
  over,
  type Sample,
  widened,
} from "../../laplace/index.js";
import { SAME_REWARD } from "../model/numbers.js";

/** A kink is told from its neighbours once they are this many of the series' half-waves away. */
const CLEARANCE = 8;
/** The slope is averaged over the terms that a sum of this share of the points would lack. */
const SHORTER_SHARE = 0.75;
/** A sum of n points misses the start of a ramp of slope 1 by 0.15 horizon / n, and two fits differ by a third of the error. */
const RAMP_ERROR = 0.45;

/** The kinks lie at these values, plus the multiples of the unit if that is not 0. */
export interface Kinks {
  readonly offsets: Float64Array;
  readonly unit: number;
}

/** As `estimatedSum`. */
export function sumAcrossKinks(line: Line, samples: readonly Sample[], kinks: Kinks): (bound: number) => Inverted {
  const plain = estimatedSum(line, samples);
  const clearance = (CLEARANCE * line.horizon) / samples.length;
  const { offsets, unit } = kinks;
  return (bound) => {
    const near = offsets
      .map((at) => at + (unit && Math.max(0, Math.round((bound - at) / unit)) * unit))
      .filter((at) => Math.abs(at - bound) < clearance);
    const isLone = near.length > 0 && near.every((at) => Math.abs(at - near[0]) <= SAME_REWARD * bound);
    return isLone ? withoutRamp(line, samples, near[0], bound) : plain(bound);
  };
}

/** A kink of slope m at y adds m exp(-s y) / s to the transform; all else averages out over the last points. */
function withoutRamp(line: Line, samples: readonly Sample[], kink: number, bound: number): Inverted {
  const ramp = samples.map((_, k): Complex => {
    const s = eulerPoint(line, k);
    const modulus = Math.exp(-s.re * kink);
    return over({ re: modulus * Math.cos(s.im * kink), im: -modulus * Math.sin(s.im * kink) }, s);
  });
  const slopeBy = (count: number): number => {
    const shorter = eulerWeights(Math.floor(SHORTER_SHARE * count));
    const weights = eulerWeights(count).map((full, k) => full - (k < shorter.length ? shorter[k] : 0));
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.reduce((sum, weight, k) => sum + weight * over(samples[k], ramp[k]).re, 0) / total;
  };
  const slope = slopeBy(samples.length);
  // The fit hides its own error from the shorter sums, so earlier points have to tell it.
  const others = [1, 2].map((power) => slopeBy(Math.floor(SHORTER_SHARE ** power * samples.length)));
  const misfit = Math.max(...others.map((other) => Math.abs(other - slope)));
  const rest = samples.map(({ re, im, error }, k) => ({
    re: re - slope * ramp[k].re,
    im: im - slope * ramp[k].im,
    error,
  }));
  const { cdf: fitted, density } = estimatedSum(line, rest)(bound);
  const cdf = widened(fitted, (RAMP_ERROR * misfit * line.horizon) / samples.length);
  // Aliasing reads the ramp up to three horizons past its start.
  const aliasing = (3 * Math.abs(slope) * line.horizon) / Math.expm1(line.damping);
  return {
    cdf: { ...cdf, value: cdf.value + slope * Math.max(0, bound - kink), error: cdf.error + aliasing },
    density,
  };
}
