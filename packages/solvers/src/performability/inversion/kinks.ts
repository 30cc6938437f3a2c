// The density of Y(t) jumps at each reward rate times t, plus each sum of impulses. On such a kink a Fourier series gains
// only one digit from ten times the points. So a ramp that starts there is subtracted, which leaves the value as it is.
import {
  type Complex,
  estimatedSum,
  eulerPoint,
  eulerWeights,
  type Inverted,
  type Line,
  over,
  type Sample,
} from "../../laplace/index.js";
import { SAME_REWARD } from "../model/numbers.js";

/** A kink is told from its neighbours once they are this many of the series' half-waves away. */
const CLEARANCE = 8;
/** The slope is averaged over the terms that a sum of this share of the points would lack. */
const SHORTER_SHARE = 0.75;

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
    const distances = offsets.map((at) =>
      Math.abs(bound - at - (unit && Math.max(0, Math.round((bound - at) / unit)) * unit)),
    );
    const near = distances.filter((distance) => distance < clearance);
    const isOnLoneKink = near.length > 0 && near.every((distance) => distance <= SAME_REWARD * bound);
    return isOnLoneKink ? withoutRamp(line, samples, bound) : plain(bound);
  };
}

/** A kink of slope m at y adds m exp(-s y) / s to the transform; all else averages out over the last points. */
function withoutRamp(line: Line, samples: readonly Sample[], bound: number): Inverted {
  const ramp = samples.map((_, k): Complex => {
    const s = eulerPoint(line, k);
    const modulus = Math.exp(-s.re * bound);
    return over({ re: modulus * Math.cos(s.im * bound), im: -modulus * Math.sin(s.im * bound) }, s);
  });
  const shorter = eulerWeights(Math.floor(SHORTER_SHARE * samples.length));
  const weights = eulerWeights(samples.length).map((full, k) => full - (k < shorter.length ? shorter[k] : 0));
  const total = weights.reduce((sum, weight) => sum + weight);
  const slope = weights.reduce((sum, weight, k) => sum + weight * over(samples[k], ramp[k]).re, 0) / total;
  const rest = samples.map(({ re, im, error }, k) => ({
    re: re - slope * ramp[k].re,
    im: im - slope * ramp[k].im,
    error,
  }));
  const { cdf, density } = estimatedSum(line, rest)(bound);
  // Aliasing reads the ramp two horizons later.
  const aliasing = (2 * Math.abs(slope) * line.horizon) / Math.expm1(line.damping);
  return { cdf: { ...cdf, error: cdf.error + aliasing }, density };
}
