// The Laguerre method (Abate, Choudhury and Whitt, "On the Laguerre method for numerically inverting Laplace
// transforms"): f(t) = e^(sigma t) * sum of q_n e^(-bt/2) L_n(bt). The q_n do not depend on t, and are the Taylor
// coefficients of b / (1 - z) * F(sigma + b (1 + z) / (2 (1 - z))). They fall geometrically if f is smooth.
import { type Complex, modulus, type Sample, times } from "./complex.js";
import type { Inverse } from "./euler.js";

/** sigma and b, times the horizon. With these the pole of a distribution function at 0 takes some fifty terms. */
const DAMPING = 5;
const SCALE = 48;

/** Angles on the upper half of the unit circle. They avoid z = 1, which is s = infinity. */
const angleOf = (point: number, count: number): number => (Math.PI * (point + 0.5)) / count;

export function laguerrePoints(horizon: number, count: number): Complex[] {
  return Array.from({ length: count }, (_, point) => ({
    re: DAMPING / horizon,
    im: SCALE / (2 * horizon * Math.tan(angleOf(point, count) / 2)),
  }));
}

/** The function, and its derivative, at times up to the horizon. */
export function invertLaguerre(
  horizon: number,
  samples: readonly Sample[],
): (time: number) => { value: Inverse; slope: Inverse } {
  const count = samples.length;
  const [sigma, b] = [DAMPING / horizon, SCALE / horizon];
  const factors = samples.map((_, point) => ({ re: b / 2, im: b / (2 * Math.tan(angleOf(point, count) / 2)) }));
  const values = samples.map((sample, point) => times(sample, factors[point]));
  const coefficients = Array.from({ length: 2 * count }, (_, n) => {
    const term = ({ re, im }: Complex, angle: number): number => re * Math.cos(n * angle) + im * Math.sin(n * angle);
    return values.reduce((sum, value, point) => sum + term(value, angleOf(point, count)), 0) / count;
  });
  // The upper half is left out of the sum, and stands for all that is. No Laguerre function exceeds 1.
  const tail = 2 * coefficients.slice(count).reduce((sum, coefficient) => sum + Math.abs(coefficient), 0);
  const errors = samples.map(
    (sample, point) => (sample.error + Number.EPSILON * modulus(sample)) * modulus(factors[point]),
  );
  // By Parseval's identity and the Cauchy-Schwarz inequality, this bounds the sum of the coefficients' errors.
  const noise = Math.hypot(...errors);
  return (time) => {
    const x = b * time;
    let [value, slope, earlier] = [0, 0, 0];
    for (let n = 0, previous = 0, current = Math.exp(-x / 2); n < count; n++) {
      value += coefficients[n] * current;
      slope += coefficients[n] * ((sigma - b / 2) * current - b * earlier);
      earlier += current;
      [previous, current] = [current, ((2 * n + 1 - x) * current - n * previous) / (n + 1)];
    }
    const growth = Math.exp(sigma * time);
    const inverse = (sum: number, gain: number): Inverse => ({
      value: growth * sum,
      kind: "estimate",
      truncation: growth * gain * tail,
      error: growth * gain * (tail + noise),
    });
    // The n-th function changes at a rate of at most b n, and of about b sqrt(n / x) away from 0.
    return { value: inverse(value, 1), slope: inverse(slope, b * Math.min(2 * count, 1 + Math.sqrt((2 * count) / x))) };
  };
}
