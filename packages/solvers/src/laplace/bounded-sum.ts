// Sums of the Fourier series whose truncation error is proved. docs/methods/passage.md derives the three bounds.
import { type ErrorKind, tuning } from "../core/index.js";
import { integrated, type Sample, times } from "./complex.js";
import { type EulerLine, eulerPoint, eulerWeights, fourierSum } from "./euler.js";
import { DENSITY_CEILING, type Inverted, type Line, type Sum } from "./series.js";

/** A transform L is analytic where Re s >= x and Im s >= w. With m(v) the greatest |L| there from Im s = v on: */
export interface TailBound {
  /** At least m(w). Infinite if nothing is known. */
  readonly height: number;
  /** The integral of m(v) / v from w on is at most `height * span`. */
  readonly span: number;
  readonly kind: ErrorKind;
}

/** A height below `negligible` need not be sharp. */
export type Majorant = (x: number, frequency: number, negligible: number) => TailBound;

/** Weights for the first terms, and a bound on what they leave out of the distribution function at a time. */
interface Rule {
  weights(): Float64Array;
  readonly kind: ErrorKind;
  truncation(time: number): number;
}

/** A normal density is cut off after this many standard deviations, where it has fallen to `CUT_OFF`. */
const DEVIATIONS = 8.5;
const CUT_OFF = Math.exp(-(DEVIATIONS ** 2) / 2);
/** It covers 1 / (1 - e^(-2 pi y)) on a contour at a height y > 1. */
const POLE_FACTOR = 1.01;

const frequencyOf = (line: EulerLine, k: number): number => eulerPoint(line, k).im;

/** The terms of the density are those of the distribution function times s. So it is an estimate: this times the bound. */
const densityFactor = (line: EulerLine, count: number): number => 2 * frequencyOf(line, count);

/** The bound on the truncation that meets both tolerances of a line, if an error of `enough` will do. */
export function allowedTruncation(line: Line, count: number, enough = line.epsilon): number {
  const share = (tuning.laplace.errorShares.truncation * enough) / line.epsilon;
  return share * Math.min(line.epsilon, line.densityEpsilon / densityFactor(line, count));
}

/** The height of the tail on the line itself for which the plain sum of `count` terms meets the tolerances. */
export function allowedHeight(line: Line, count: number, span: number): number {
  return (Math.PI * allowedTruncation(line, count)) / (Math.exp(line.damping / 2) * (span + 1 / count));
}

const plainWeights = (count: number): Float64Array => new Float64Array(count).fill(1).fill(0.5, 0, 1);

/** The plain sum leaves out at most e^(at) times the sum of |L(s_k)| / (pi k). */
function plainRule(line: Line, count: number, majorant: Majorant): Rule {
  const { re: a, im: frequency } = eulerPoint(line, count);
  const { height, span, kind } = majorant(a, frequency, allowedHeight(line, count, 1));
  return {
    weights: () => plainWeights(count),
    kind,
    truncation: (time) => (Math.exp(a * time) * height * (span + 1 / count)) / Math.PI,
  };
}

/** From `first` on, the tail of a normal distribution on the integers. */
function taperedWeights(count: number, first: number, deviation: number): Float64Array {
  const weights = plainWeights(count);
  let tail = 0;
  for (let k = count - 1; k >= first; k--) {
    weights[k] = tail;
    tail += Math.exp(-(((k - (first + count) / 2) / deviation) ** 2) / 2);
  }
  for (let k = first; k < count; k++) weights[k] /= tail;
  return weights;
}

/**
 * Weights that fall like a normal tail are an entire function of k, so what they leave out is a contour integral. Its upper
 * part runs at Im k = y, where Re s = x = a - pi y / H: the factor e^(at) becomes e^(xt), at the price of e^(y^2 / 2 sigma^2).
 */
function* taperedRules(line: Line, count: number, majorant: Majorant): Generator<() => Rule> {
  const { leastPlainPoints, taperShare, majorantMargin } = tuning.laplace;
  const a = eulerPoint(line, 0).re;
  const allowed = allowedTruncation(line, count);
  // At the earliest time the exponent is at - slope y + y^2 / 2 sigma^2, which has to fall by `drop`.
  const slope = (Math.PI * line.earliest) / line.horizon;
  const drop = a * line.earliest + Math.log(majorantMargin / allowed);
  const wanted = Math.max(2 * DEVIATIONS * (Math.sqrt(2 * drop) / slope), taperShare * count);
  const first = Math.max(leastPlainPoints, Math.floor(count - wanted));
  const sigma = (count - first) / (2 * DEVIATIONS);
  const deepest = slope * sigma ** 2;
  const enough = deepest - Math.sqrt(Math.max(deepest ** 2 - 2 * drop * sigma ** 2, 0));
  const rule = (y: number) => (): Rule => {
    const x = a - (Math.PI * y) / line.horizon;
    const upper = (time: number): number => Math.exp(x * time + (y / sigma) ** 2 / 2);
    const negligible = allowed / Math.max(upper(line.earliest), upper(line.horizon));
    const { height, span, kind } = majorant(x, frequencyOf(line, first - 0.5), negligible);
    const lower = Math.exp(-((Math.PI * sigma) ** 2) / 2);
    // The terms past the last, and the part of the contour that crosses the line where the taper begins.
    const crossing = CUT_OFF * (1 / count + (height * (1 / slope + 1 / Math.PI)) / (first - 0.5));
    const truncation = (time: number): number =>
      (POLE_FACTOR * (height * span * upper(time) + Math.exp(a * time) * (height * span * lower + crossing))) / Math.PI;
    return { weights: () => taperedWeights(count, first, sigma), kind, truncation };
  };
  // The imaginary axis, where no transform exceeds 1; as far left as epsilon asks; and as far as still gains.
  const axis = line.damping / (2 * Math.PI);
  if (axis <= deepest) yield rule(axis);
  if (enough > axis) yield rule(enough);
  if (deepest > 2 * enough) yield rule(deepest);
}

/** The best rule for a time. The rules are made as they are needed, since each asks the majorant. */
function rulesOf(line: Line, count: number, majorant: Majorant): (time: number, allowed: number) => Rule {
  const makers = [() => plainRule(line, count, majorant), ...taperedRules(line, count, majorant)];
  const rules = [makers[0]()];
  return (time, allowed) => {
    let best = rules[0];
    for (let at = 1; at < makers.length && !(best.truncation(time) <= allowed); at++) {
      rules[at] ??= makers[at]();
      if (rules[at].truncation(time) < best.truncation(time) || Number.isNaN(best.truncation(time))) best = rules[at];
    }
    return best;
  };
}

const integralsOf = (line: EulerLine, samples: readonly Sample[]): Sample[] =>
  samples.map((sample, k) => integrated(sample, eulerPoint(line, k)));

/**
 * The inverse of any measure, from the samples alone. With a normal Z, the transform of G(t) = P(T + delta Z <= t) has no
 * tail, and G(t - z delta) - P(Z > z) <= F(t) <= G(t + z delta) + P(Z > z). So the error is the mass that lies closer to t
 * than the series resolves. The density is that of G.
 */
export function monotoneSum(line: EulerLine, samples: readonly Sample[]): (time: number) => Inverted {
  const count = samples.length;
  const delta = DEVIATIONS / frequencyOf(line, count);
  const smoothed = samples.map((sample, k) => {
    const { re, im } = eulerPoint(line, k);
    const [size, angle] = [Math.exp((delta ** 2 * (re * re - im * im)) / 2), delta ** 2 * re * im];
    const factor = { re: size * Math.cos(angle), im: size * Math.sin(angle) };
    return { ...times(sample, factor), error: sample.error * size };
  });
  const [smoothAt, slopeAt] = [integralsOf(line, smoothed), smoothed].map((all) =>
    fourierSum(line, all, plainWeights(count)),
  );
  const eulerAt = fourierSum(line, integralsOf(line, samples), eulerWeights(count));
  // With this z, P(Z > z) is below the aliasing, which only ever adds to G.
  const [reach, aliasing] = [Math.sqrt(2 * line.damping) * delta, 1 / Math.expm1(line.damping)];
  return (time) => {
    const [before, after, slope] = [smoothAt(time - reach), smoothAt(time + reach), slopeAt(time)];
    const cutOff = CUT_OFF * Math.exp(eulerPoint(line, 0).re * (time + reach));
    const low = before.value - before.noise - 2 * aliasing - cutOff;
    const high = after.value + after.noise + aliasing + cutOff;
    const value = Math.min(Math.max(eulerAt(time).value, low), high);
    const error = Math.max(high - value, value - low);
    const mass = Math.max(after.value - before.value - before.noise - after.noise - aliasing, 0);
    const unseen = mass / delta;
    const densityError = unseen + aliasing * (1 / delta + DENSITY_CEILING / line.horizon) + slope.noise;
    return {
      cdf: { value, kind: "bound", error, truncation: Math.min(mass, error) },
      density: { value: slope.value, kind: "estimate", error: densityError, truncation: unseen },
    };
  };
}

/** The inverse with a proved error: by the majorant, or else by `monotoneSum`. */
export function boundedSum(line: Line, samples: readonly Sample[], majorant: Majorant): Sum {
  const count = samples.length;
  const ruleAt = rulesOf(line, count, majorant);
  const aliasing = 1 / Math.expm1(line.damping);
  const sums = new Map<Rule, ReturnType<typeof fourierSum>[]>();
  let monotoneAt: ReturnType<typeof monotoneSum> | undefined;
  return (time, enough): Inverted => {
    const allowed = allowedTruncation(line, count, enough);
    const rule = ruleAt(time, allowed);
    const sum =
      sums.get(rule) ?? [integralsOf(line, samples), samples].map((all) => fourierSum(line, all, rule.weights()));
    sums.set(rule, sum);
    const [integral, slope] = sum.map((at) => at(time));
    const truncation = rule.truncation(time);
    const error = truncation + aliasing + integral.noise;
    if (!(truncation <= allowed)) {
      monotoneAt ??= monotoneSum(line, samples);
      const found = monotoneAt(time);
      if (!(error <= found.cdf.error)) return found;
    }
    const unseen = densityFactor(line, count) * truncation;
    const densityError = unseen + (aliasing * DENSITY_CEILING) / line.horizon + slope.noise;
    return {
      cdf: { value: integral.value, kind: rule.kind, error, truncation },
      density: { value: slope.value, kind: "estimate", error: densityError, truncation: unseen },
    };
  };
}
