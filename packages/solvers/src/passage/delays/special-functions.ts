// The Weibull and lognormal transforms have no closed form. Along a path on which e^(-st) decays instead of
// oscillating, the trapezoidal rule gives them to full precision with a few hundred nodes, however large s is.
import { type Complex, oneMinusExp, times } from "../../laplace/index.js";

/** Terms below e^-DIGITS are left out, and the step of the rule keeps its error as small. */
const DIGITS = 40;
/** How far the normal density is followed into the complex plane, where it grows as e^(y^2 / 2). */
const NORMAL_SHIFT = 1.5;
/** The coefficients of 1/x, 1/x^3, ... in Stirling's series, which is exact in doubles from `STIRLING_FROM` on. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360];
const STIRLING_FROM = 15;

export function logGamma(x: number): number {
  let product = 1;
  for (; x < STIRLING_FROM; x++) product *= x;
  const series = STIRLING.reduceRight((sum, coefficient) => coefficient + sum / x ** 2) / x;
  return (x - 0.5) * Math.log(x) - x + Math.log((Math.sqrt(2 * Math.PI) * Math.exp(series)) / product);
}

const polar = (modulus: number, angle: number): Complex => ({
  re: modulus * Math.cos(angle),
  im: modulus * Math.sin(angle),
});

/** A delay e^(spread * Z), with the density of Z taken along the line Im z = -shift. */
interface Path {
  readonly spread: number;
  readonly shift: number;
  readonly from: number;
  readonly to: number;
  readonly step: number;
  density(x: number): Complex;
}

function complementAlong({ spread, shift, from, to, step, density }: Path, s: Complex): Complex {
  const turned = times(s, polar(1, -spread * shift));
  let [re, im] = [0, 0];
  for (let node = Math.floor(from / step); node * step < to; node++) {
    const length = Math.exp(spread * node * step);
    const term = times(density(node * step), oneMinusExp({ re: turned.re * length, im: turned.im * length }));
    re += term.re;
    im += term.im;
  }
  return { re: re * step, im: im * step };
}

/** For the scale 1. Z is the logarithm of an exponential variable. */
export function weibullComplement(shape: number, s: Complex): Complex {
  // Both factors decay for shifts between these two.
  const angle = Math.atan2(s.im, s.re);
  const least = Math.max(-Math.PI / 2, shape * (angle - Math.PI / 2));
  const most = Math.min(Math.PI / 2, shape * (angle + Math.PI / 2));
  const shift = (least + most) / 2;
  const direction = polar(1, -shift);
  const density = (x: number): Complex => {
    const modulus = Math.exp(x);
    return polar(Math.exp(x - modulus * direction.re), -shift - modulus * direction.im);
  };
  // A small shape moves the mean, and with it the integrand near s = 0, far into the tail.
  const to = Math.log((DIGITS + 5 + 4 / shape) / direction.re);
  const step = (Math.PI * (most - least)) / (DIGITS + 4);
  return complementAlong({ spread: 1 / shape, shift, from: -DIGITS, to, step, density }, s);
}

/** For mu = 0. Z is a normal variable. */
export function lognormalComplement(sigma: number, s: Complex): Complex {
  const angle = Math.atan2(s.im, s.re);
  const shift = Math.max(-NORMAL_SHIFT, Math.min(angle / sigma, NORMAL_SHIFT));
  const margin = Math.min((Math.PI / 2 - Math.abs(angle - sigma * shift)) / sigma, 2 * NORMAL_SHIFT);
  const step = (2 * Math.PI * margin) / (DIGITS + (Math.abs(shift) + margin) ** 2 / 2);
  const reach = Math.sqrt(2 * DIGITS + shift ** 2);
  const density = (x: number): Complex =>
    polar(Math.exp((shift ** 2 - x ** 2) / 2) / Math.sqrt(2 * Math.PI), x * shift);
  return complementAlong({ spread: sigma, shift, from: -reach, to: reach + sigma, step, density }, s);
}
