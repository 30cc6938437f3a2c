// The density of Y(t) jumps at each reward rate times t, plus each sum of impulses. On such a kink a Fourier series gains
// only one digit from ten times the points. So a ramp that starts there is subtracted, which leaves the value as it is.
import {
  type Complex,
  estimatedSum,
  eulerPoint,
  eulerWeights,
  type Line,
  over,
  type Sample,
  type Summation,
} from "../../laplace/index.js";
import { reachableSums } from "../model/impulse-sums.js";
import { SAME_REWARD } from "../model/numbers.js";
import { distinct, type RewardModel, uniformizationRate } from "../model/reward-model.js";
import { truncationPoint } from "../work.js";

/** A kink is told from its neighbours once they are this many of the series' half-waves away. */
const CLEARANCE = 8;
/** The slope is averaged over the terms that a sum of this share of the points would lack. */
const SHORTER_SHARE = 0.75;

export function summationWithKinks(model: RewardModel, time: number, line: Line): Summation {
  const firings = truncationPoint(uniformizationRate(model) * time, line.epsilon);
  const [rewardRates, sums] = [distinct(model.rewards), reachableSums(model.impulses, firings, 2 * line.horizon)];

  function isOnLoneKink(bound: number, clearance: number): boolean {
    let nearest = Infinity;
    for (const reward of rewardRates) {
      for (const sum of sums) {
        const distance = Math.abs(reward * time + sum - bound);
        if (distance > SAME_REWARD * bound && distance < clearance) return false;
        nearest = Math.min(nearest, distance);
      }
    }
    return nearest < clearance;
  }

  return {
    sum(samples) {
      const plain = estimatedSum(line, samples);
      const clearance = (CLEARANCE * line.horizon) / samples.length;
      return (bound) => (isOnLoneKink(bound, clearance) ? withoutRamp(line, samples, bound) : plain(bound));
    },
  };
}

/** A kink of slope m at y adds m exp(-s y) / s to the transform; all else averages out over the last points. */
function withoutRamp(line: Line, samples: readonly Sample[], bound: number) {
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
