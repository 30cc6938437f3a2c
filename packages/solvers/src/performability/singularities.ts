// What the far end of a Fourier series tells about the function at one point. A jump of height m at y adds
// m exp(-s y) / s to the transform, and a kink of slope m adds m exp(-s y) / s^2; all else averages out over the points.
import { type Complex, eulerWeights, over, type Sample, times } from "../laplace/index.js";

/** The average is over the terms that a sum of this share of the points would lack. */
const SHORTER_SHARE = 0.75;

/** exp(-s at) / s^order */
function unitSingularity(s: Complex, at: number, order: 1 | 2): Complex {
  const modulus = Math.exp(-s.re * at);
  const delay = { re: modulus * Math.cos(s.im * at), im: -modulus * Math.sin(s.im * at) };
  return over(delay, order === 1 ? s : times(s, s));
}

/** The height of the jump (order 1), or the change of slope (order 2), that these samples see at a point. */
export function strengthAt(points: readonly Complex[], samples: readonly Sample[], at: number, order: 1 | 2): number {
  const shorter = eulerWeights(Math.floor(SHORTER_SHARE * points.length));
  let [sum, total] = [0, 0];
  for (const [k, full] of eulerWeights(points.length).entries()) {
    const weight = full - (k < shorter.length ? shorter[k] : 0);
    sum += weight * over(samples[k], unitSingularity(points[k], at, order)).re;
    total += weight;
  }
  return sum / total;
}

/** The samples of the function minus a ramp that starts at a point, where both have the same value. */
export function withoutRamp(
  points: readonly Complex[],
  samples: readonly Sample[],
  at: number,
  slope: number,
): Sample[] {
  return samples.map(({ re, im, error }, k) => {
    const ramp = unitSingularity(points[k], at, 2);
    return { re: re - slope * ramp.re, im: im - slope * ramp.im, error };
  });
}
