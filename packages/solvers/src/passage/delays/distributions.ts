// What the solvers need to know of each family of delays.
import { tuning } from "../../core/index.js";
import { type Complex, modulus, oneMinusExp, over, times } from "../../laplace/index.js";
import { logGamma, lognormalComplement, weibullComplement } from "./special-functions.js";

/** The parameters are in the order of the language. */
export interface Delay {
  readonly family: "exp" | "erlang" | "gamma" | "uniform" | "det" | "weibull" | "lognormal" | "immediate";
  readonly parameters: readonly number[];
}

export interface DelayDistribution {
  readonly mean: number;
  /** 0 for a fixed delay. */
  readonly variance: number;
  /** The ends of its support. Nowhere else has the distribution function a jump or a kink. */
  readonly least: number;
  readonly most: number;
  readonly isFixed: boolean;
  /** The work of one value of the transform. */
  readonly cost: number;
  /** 1 - E[e^(-sD)] for Re s > 0, with a small relative error also where it is small. */
  complement(s: Complex): Complex;
  /** At least |E[e^(-sD)]|, continued analytically, wherever Re s >= x and Im s >= frequency > 0. It may be infinite. */
  envelope(x: number, frequency: number): number;
  /** The same for the derivative of that transform. */
  slope(x: number, frequency: number): number;
  /** For Re s >= x and w = Im s from this cut-off c on, that modulus is at most level * (c / w)^order. */
  cutOff(x: number, level: number): number;
  readonly order: number;
  /** The delay less its least length; undefined if it is fixed. */
  randomPart(): DelayDistribution | undefined;
}

/** The absolute error of a transform by quadrature. */
const QUADRATURE_ERROR = 4 * Number.EPSILON;
/** The widest angles of a ray, in units of the spread. Beyond them its factor outgrows what doubles can gain. */
const WEIBULL_SECTOR = 1.4;
const LOGNORMAL_SECTOR = 5.5;
/** An envelope that underflowed to 0 would have no cut-off. */
const LEAST_ENVELOPE = 1e-300;

const scaled = ({ re, im }: Complex, factor: number): Complex => ({ re: re * factor, im: im * factor });

function fixed(length: number): DelayDistribution {
  return {
    mean: length,
    variance: 0,
    least: length,
    most: length,
    isFixed: true,
    cost: tuning.passage.delayCost.closedForm,
    complement: (s) => oneMinusExp(scaled(s, length)),
    envelope: (x) => Math.exp(-x * length),
    slope: (x) => length * Math.exp(-x * length),
    cutOff: () => Infinity,
    order: 0,
    randomPart: () => undefined,
  };
}

function gamma(shape: number, rate: number): DelayDistribution {
  return {
    mean: shape / rate,
    variance: shape / rate ** 2,
    least: 0,
    most: Number.POSITIVE_INFINITY,
    isFixed: false,
    cost: tuning.passage.delayCost.closedForm,
    complement: (s) => {
      const { re, im } = scaled(s, 1 / rate);
      const logarithm = { re: Math.log1p(re * (2 + re) + im * im) / 2, im: Math.atan2(im, 1 + re) };
      return oneMinusExp(scaled(logarithm, shape));
    },
    envelope(x, frequency) {
      const [re, im] = [Math.max(x / rate, -1), frequency / rate];
      return Math.max(Math.exp((-shape * Math.log1p(re * (2 + re) + im * im)) / 2), LEAST_ENVELOPE);
    },
    slope: (x, frequency) => (shape / rate) * gamma(shape + 1, rate).envelope(x, frequency),
    cutOff: (_, level) => rate * level ** (-1 / shape),
    order: shape,
    randomPart: () => gamma(shape, rate),
  };
}

/** 1 - (1 - e^-z) / z */
function unitUniformComplement(z: Complex): Complex {
  if (modulus(z) > 1) {
    const { re, im } = over(oneMinusExp(z), z);
    return { re: 1 - re, im: -im };
  }
  // z/2 (1 - z/3 (1 - z/4 ...)), whose last term is below 1/20!.
  let rest = { re: 0, im: 0 };
  for (let divisor = 20; divisor >= 2; divisor--)
    rest = times(scaled(z, 1 / divisor), { re: 1 - rest.re, im: -rest.im });
  return rest;
}

function uniform(least: number, most: number): DelayDistribution {
  const width = most - least;
  if (width === 0) return fixed(least);
  return {
    mean: least + width / 2,
    variance: width ** 2 / 12,
    least,
    most,
    isFixed: false,
    cost: 2 * tuning.passage.delayCost.closedForm,
    complement: (s) => {
      const wait = oneMinusExp(scaled(s, least));
      const spread = unitUniformComplement(scaled(s, width));
      const both = times(wait, spread);
      return { re: wait.re + spread.re - both.re, im: wait.im + spread.im - both.im };
    },
    // With u + iv = s width / 2, the modulus is e^(-mean Re s) |sinh(u + iv) / (u + iv)|, and sin(v)^2 <= v^2 / (1 + v^2 / 3).
    envelope(x, frequency) {
      const [u, v] = [Math.abs(x * width) / 2, (frequency * width) / 2];
      const sine = Math.min(1, v / Math.sqrt(1 + v ** 2 / 3));
      const ratio = Math.hypot(Math.expm1(-2 * u) / 2, sine * Math.exp(-u)) / Math.hypot(u, v);
      return Math.max(Math.exp(-x * (x < 0 ? most : least)) * ratio, LEAST_ENVELOPE);
    },
    slope: (x) => (least + width / 2) * Math.exp(-x * (x < 0 ? most : least)),
    cutOff: (x, level) => (Math.exp(-x * least) + Math.exp(-x * most)) / (width * level),
    order: 1,
    randomPart: () => uniform(0, width),
  };
}

/** A delay whose density f is analytic in a sector, so that its transform is also an integral along a ray at an angle. */
interface Sectorial extends Pick<DelayDistribution, "mean" | "variance" | "complement" | "order"> {
  /** The scale of the logarithm of the delay. */
  readonly spread: number;
  /** On the ray at an angle up to the widest, |f| is `factor` times the density of the delay times `stretch`. */
  readonly widestAngle: number;
  ray(angle: number): { factor: number; stretch: number };
  /** On the ray at the angle `spread`, or at a right angle if that is less, the integral of |f| e^(-rho r) is at most (this / rho)^order. */
  readonly rate: number;
}

/** On the ray at the angle, |e^(-sD)| = e^(-rho |D|) with rho = Re s cos(angle) + Im s sin(angle), which must not be negative. */
function byQuadrature({ spread, widestAngle, ray, rate, ...delay }: Sectorial): DelayDistribution {
  const alongRay = (angle: number, x: number, frequency: number): number => {
    const { factor, stretch } = ray(angle);
    const rho = x * Math.cos(angle) + frequency * Math.sin(angle);
    return rho < 0 ? Infinity : factor * (1 - delay.complement({ re: rho * stretch, im: 0 }).re + QUADRATURE_ERROR);
  };
  /** The derivative has one more factor r in the integral, and r e^(-rho r / 2) <= 2 / (e rho). */
  const slopeAlongRay = (angle: number, x: number, frequency: number): number => {
    const { factor, stretch } = ray(angle);
    const rho = x * Math.cos(angle) + frequency * Math.sin(angle);
    if (rho < 0) return Infinity;
    return Math.min(factor * stretch * delay.mean, (2 * alongRay(angle, x / 2, frequency / 2)) / (Math.E * rho));
  };
  /** For a narrow delay, the saddle is the best angle. */
  const bestOf = (bound: typeof alongRay, x: number, frequency: number): number => {
    const saddle = Math.min(delay.mean * frequency * spread ** 2, widestAngle);
    const least = Math.min(2 * Math.atan2(-x, frequency), widestAngle);
    const angles = new Set([saddle, saddle / 2].map((angle) => Math.max(angle, least)));
    return Math.min(...[...angles].map((angle) => bound(angle, x, frequency)));
  };
  const cutOffAngle = Math.min(spread, Math.PI / 2);
  const distribution: DelayDistribution = {
    ...delay,
    least: 0,
    most: Infinity,
    isFixed: false,
    cost: tuning.passage.delayCost.quadrature,
    envelope: (x, frequency) => Math.min(x < 0 ? Infinity : 1, bestOf(alongRay, x, frequency)),
    slope: (x, frequency) => bestOf(slopeAlongRay, x, frequency),
    // From the first of these frequencies on, rho is at least half of Im s sin(angle).
    cutOff: (x, level) =>
      2 * Math.max(-x / Math.tan(cutOffAngle), (rate * level ** (-1 / delay.order)) / Math.sin(cutOffAngle)),
    randomPart: () => distribution,
  };
  return distribution;
}

function weibull(shape: number, scale: number): DelayDistribution {
  const [first, second] = [1, 2].map((power) => logGamma(1 + power / shape));
  const mean = scale * Math.exp(first);
  return byQuadrature({
    mean,
    variance: Math.expm1(second - 2 * first) * mean ** 2,
    complement: (s) => weibullComplement(shape, scaled(s, scale)),
    order: shape,
    spread: 1 / shape,
    widestAngle: Math.min(WEIBULL_SECTOR / shape, Math.PI / 2),
    ray: (angle) => ({ factor: 1 / Math.cos(shape * angle), stretch: Math.cos(shape * angle) ** (-1 / shape) }),
    rate: Math.exp(logGamma(1 + shape) / shape) / scale,
  });
}

function lognormal(mu: number, sigma: number): DelayDistribution {
  const mean = Math.exp(mu + sigma ** 2 / 2);
  return byQuadrature({
    mean,
    variance: Math.expm1(sigma ** 2) * mean ** 2,
    complement: (s) => lognormalComplement(sigma, scaled(s, Math.exp(mu))),
    order: 1,
    spread: sigma,
    widestAngle: Math.min(LOGNORMAL_SECTOR * sigma, Math.PI / 2),
    ray: (angle) => ({ factor: Math.exp((angle / sigma) ** 2 / 2), stretch: 1 }),
    // The greatest density, times the factor of that ray.
    rate: Math.exp((1 + sigma ** 2) / 2 - mu) / (sigma * Math.sqrt(2 * Math.PI)),
  });
}

const families: Record<Delay["family"], (...parameters: number[]) => DelayDistribution> = {
  exp: (rate) => gamma(1, rate),
  erlang: gamma,
  gamma,
  uniform,
  det: fixed,
  weibull,
  lognormal,
  immediate: () => fixed(0),
};

export function distributionOf({ family, parameters }: Delay): DelayDistribution {
  return families[family](...parameters);
}

/** At least the integral, from a frequency on, of d(w) / w, where d is the greatest share of its envelope that a delay keeps at w. */
export function spanOf(
  delays: readonly { distribution: DelayDistribution; envelope: number }[],
  x: number,
  frequency: number,
): number {
  let [cutOff, order] = [frequency, Infinity];
  for (const { distribution, envelope } of delays) {
    cutOff = Math.max(cutOff, distribution.cutOff(x, envelope));
    order = Math.min(order, distribution.order);
  }
  return Math.log(cutOff / frequency) + 1 / order;
}
