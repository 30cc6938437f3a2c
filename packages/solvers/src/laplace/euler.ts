// The Fourier-series method with Euler summation (Abate and Whitt, "Numerical inversion of Laplace transforms of
// probability distributions"). The caller evaluates the transform, so it can do so in batches and anywhere.
import { type ErrorKind, tuning } from "../core/index.js";
import type { Complex, Sample } from "./complex.js";

/** The line of points s_k = (damping + 2 pi i k) / (2 horizon). More points extend the earlier ones. */
export interface EulerLine {
  /** The latest time that the line serves. Earlier times need more points: about twice as many at half of it. */
  readonly horizon: number;
  /** A in the paper. The function's later values leak in with e^-A; errors of samples grow by e^(A/2). */
  readonly damping: number;
  /** A line for a measure that is confined to less than its period, twice the horizon, serves times up to this. */
  readonly latest?: number;
}

export interface Inverse {
  readonly value: number;
  readonly kind: ErrorKind;
  /** The whole absolute error. */
  readonly error: number;
  /** The part of it that more points would reduce. */
  readonly truncation: number;
}

/** Past this, rounding errors of 1e-16 in the samples outweigh what more damping gains. */
const MOST_DAMPING = 26;
/** The share of the terms over which the weights fall from 1 to 0. */
const TAPER = 0.6;
/** Binomial weights beyond this many standard deviations are below 1e-13 and are left out. */
const DEVIATIONS = 7.5;
/** Of a sample, relative to its size. */
const ROUNDING = 4 * Number.EPSILON;

/** The line that inverts a function no greater than 1 to within `tolerance`. */
export function eulerLine(horizon: number, tolerance: number): EulerLine {
  const aliasing = tuning.laplace.errorShares.aliasing * Math.min(tolerance, 1e-3);
  return { horizon, damping: Math.min(MOST_DAMPING, -Math.log(aliasing)) };
}

export function eulerPoint({ horizon, damping }: EulerLine, k: number): Complex {
  return { re: damping / (2 * horizon), im: (Math.PI * k) / horizon };
}

export function eulerPoints(line: EulerLine, count: number): Complex[] {
  return Array.from({ length: count }, (_, k) => eulerPoint(line, k));
}

/** How much an error in one sample can add to the result. */
export function eulerGain({ horizon, damping, latest }: EulerLine, time = latest ?? horizon): number {
  return Math.exp((damping * time) / (2 * horizon)) / horizon;
}

/**
 * The w_k of f(t) = gain * sum of w_k Re(e^(i pi k t / horizon) L(s_k)): 1/2, then ones, then the tail of a binomial
 * distribution. In a long sum its order grows with the square of the length, so that the points needed at a distance
 * d from a kink grow as 1/d instead of 1/d^2.
 */
export function eulerWeights(count: number): Float64Array {
  const width = 2 * Math.floor((TAPER * count) / 2);
  const half = Math.max(width / 2, Math.round((width / DEVIATIONS) ** 2 / 2));
  const masses = new Float64Array(width / 2 + 1).fill(1);
  for (let j = 1; j < masses.length; j++) masses[j] = (masses[j - 1] * (half - j + 1)) / (half + j);
  let total = -1;
  for (const mass of masses) total += 2 * mass;
  const weights = new Float64Array(count).fill(1);
  for (let j = 0, tail = 0; j < width; j++) {
    tail += masses[Math.abs(width / 2 - j)] / total;
    weights[count - 1 - j] = tail;
  }
  weights[0] = 0.5;
  return weights;
}

/** The weighted sum of the samples. Its `noise` is what the samples' errors and rounding may add. */
export function fourierSum(
  line: EulerLine,
  samples: readonly Sample[],
  weights: Float64Array,
): (time: number) => { value: number; noise: number } {
  const count = samples.length;
  const [re, im, terms] = [0, 1, 2].map(() => new Float64Array(count));
  let [noise, squares] = [0, 0];
  for (let k = 0; k < count; k++) {
    re[k] = samples[k].re;
    im[k] = samples[k].im;
    noise += weights[k] * samples[k].error;
    // The phases of the k-th sample are of the order of k, and are rounded as such.
    squares += weights[k] * (ROUNDING + k * Number.EPSILON) ** 2 * (re[k] * re[k] + im[k] * im[k]);
  }
  // Rounding errors are independent, so they add in squares.
  noise += Math.sqrt(squares);
  return (time) => {
    const turns = (time / line.horizon) % 2;
    // With 26 bits, the product with k is exact, so that the angles of late terms keep their digits.
    const coarse = Math.round(turns * 2 ** 26) / 2 ** 26;
    for (let k = 0; k < count; k++) {
      const angle = Math.PI * (k * coarse - 2 * Math.floor((k * coarse) / 2) + k * (turns - coarse));
      terms[k] = re[k] * Math.cos(angle) - im[k] * Math.sin(angle);
    }
    const gain = eulerGain(line, time);
    return { value: gain * weighted(weights, terms), noise: gain * noise };
  };
}

function weighted(weights: Float64Array, terms: Float64Array): number {
  let sum = 0;
  for (let k = weights.length - 1; k >= 0; k--) sum += weights[k] * terms[k];
  return sum;
}
