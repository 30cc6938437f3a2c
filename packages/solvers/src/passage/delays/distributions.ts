// What the solvers need to know of each family of delays.
import { type Complex, modulus, over, times } from "../../laplace/index.js";
import { logGamma, lognormalComplement, oneMinusExp, weibullComplement } from "./special-functions.js";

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
  /** About the greatest |E[e^((growth - i w) D)]| for w from `frequency` on. */
  envelope(frequency: number, growth: number): number;
}

const CLOSED_FORM_COST = 400;
const QUADRATURE_COST = 40_000;

const scaled = ({ re, im }: Complex, factor: number): Complex => ({ re: re * factor, im: im * factor });

function fixed(length: number): DelayDistribution {
  return {
    mean: length,
    variance: 0,
    least: length,
    most: length,
    isFixed: true,
    cost: CLOSED_FORM_COST,
    complement: (s) => oneMinusExp(scaled(s, length)),
    envelope: (_, growth) => Math.exp(growth * length),
  };
}

function gamma(shape: number, rate: number): DelayDistribution {
  return {
    mean: shape / rate,
    variance: shape / rate ** 2,
    least: 0,
    most: Number.POSITIVE_INFINITY,
    isFixed: false,
    cost: CLOSED_FORM_COST,
    complement: (s) => {
      const { re, im } = scaled(s, 1 / rate);
      const logarithm = { re: Math.log1p(re * (2 + re) + im * im) / 2, im: Math.atan2(im, 1 + re) };
      return oneMinusExp(scaled(logarithm, shape));
    },
    envelope: (frequency, growth) => (rate / Math.hypot(rate - growth, frequency)) ** shape,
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
  return {
    mean: least + width / 2,
    variance: width ** 2 / 12,
    least,
    most,
    isFixed: least === most,
    cost: 2 * CLOSED_FORM_COST,
    complement: (s) => {
      const wait = oneMinusExp(scaled(s, least));
      const spread = unitUniformComplement(scaled(s, width));
      const both = times(wait, spread);
      return { re: wait.re + spread.re - both.re, im: wait.im + spread.im - both.im };
    },
    envelope: (frequency, growth) => Math.exp(growth * most) / Math.sqrt(1 + (frequency * width) ** 2 / 12),
  };
}

/** A distribution without a transform in closed form. Its envelope is that of the gamma distribution with the same two moments. */
function byQuadrature(
  mean: number,
  squaredVariation: number,
  complement: DelayDistribution["complement"],
): DelayDistribution {
  const similar = gamma(1 / squaredVariation, 1 / (squaredVariation * mean));
  return {
    ...similar,
    mean,
    variance: squaredVariation * mean ** 2,
    cost: QUADRATURE_COST,
    complement,
  };
}

function weibull(shape: number, scale: number): DelayDistribution {
  const [first, second] = [1, 2].map((power) => logGamma(1 + power / shape));
  return byQuadrature(scale * Math.exp(first), Math.expm1(second - 2 * first), (s) =>
    weibullComplement(shape, scaled(s, scale)),
  );
}

function lognormal(mu: number, sigma: number): DelayDistribution {
  return byQuadrature(Math.exp(mu + sigma ** 2 / 2), Math.expm1(sigma ** 2), (s) =>
    lognormalComplement(sigma, scaled(s, Math.exp(mu))),
  );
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
