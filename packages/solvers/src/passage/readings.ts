// What is read off a curve: a table of values, quantiles, and a range of times that shows it.
import { type Accuracy, type Approximation, weakest } from "../core/index.js";
import { findQuantile } from "../laplace/index.js";
import type { Curve, Reading } from "./problem.js";

/** The default range reaches a little past the time by which this share of the passages that end have ended. */
export const SHOWN_SHARE = 0.99;
const SHOWN_MARGIN = 1.1;
/** The most steps of that range. It has at least half as many. */
const MOST_STEPS = 40;
const ROUND_STEPS = [1, 2, 2.5, 5, 10];
/** F must be this much more accurate, relative to its nearer tail, than the quantile. */
const QUANTILE_MARGIN = 4;
/** Jumps that add up to a level reach it, even if rounding leaves them this much short. */
const LEVEL_ROUNDING = 32 * Number.EPSILON;

/**
 * Makes the distribution function monotone and keeps it between 0 and the probability of arriving. A value that is
 * moved to another takes that one's error if it is larger, and so still covers the truth.
 */
export function tidied(times: readonly number[], readings: readonly Reading[], probability: Approximation): Reading[] {
  const movedTo = (own: Approximation, { value, error }: Approximation): Approximation => ({
    value,
    error: { kind: weakest(own.error.kind, error.kind), size: Math.max(own.error.size, error.size) },
  });
  const tidy = [...readings];
  let floor: Approximation = { value: 0, error: { kind: "bound", size: 0 } };
  for (const position of [...times.keys()].sort((a, b) => times[a] - times[b])) {
    const { cdf, density } = readings[position];
    const capped = cdf.value > probability.value ? movedTo(cdf, probability) : cdf;
    floor = capped.value < floor.value ? movedTo(capped, floor) : capped;
    tidy[position] = { cdf: floor, density: density && { ...density, value: Math.max(0, density.value) } };
  }
  return tidy;
}

export interface QuantileProblem {
  readonly level: number;
  /** Of ever arriving. It is not less than the level. */
  readonly probability: number;
  /** A typical time, which is positive. */
  readonly scale: number;
  /** The error that the curve has on top of what it reports, relative to its values. */
  readonly doubt: number;
}

/** The curve must hold epsilon in absolute terms. */
export function quantileOf(curve: Curve, problem: QuantileProblem, accuracy: Accuracy): Approximation {
  const { level, probability, scale, doubt } = problem;
  const relative = accuracy.absolute ? Math.min(accuracy.epsilon / scale, 0.01) : accuracy.epsilon;
  const epsilon = Math.max((relative * Math.min(level, probability - level)) / QUANTILE_MARGIN, Number.EPSILON * level);
  let latest = 0;
  const at = (times: readonly number[]): Approximation[] => {
    latest = Math.max(latest, ...times);
    return curve
      .read(times, epsilon, "cdf")
      .map(({ cdf: { value, error } }) => ({ value, error: { ...error, size: error.size + doubt * value } }));
  };
  // A pass looks far below its guess, so it can afford that of an exponential delay.
  const inPasses = { guess: -scale * Math.log1p(-level / probability), batch: { mass: probability, at } };
  const distribution = {
    least: 0,
    greatest: Number.POSITIVE_INFINITY,
    ...(curve.readsInOnePass ? inPasses : { guess: scale }),
    at: (time: number) => at([time])[0],
    get jumps() {
      return curve.jumpsUpTo(latest).jumps;
    },
  };
  return findQuantile(distribution, level * (1 - LEVEL_ROUNDING), accuracy);
}

/** Round times in equal steps, from the first step to a little past `end`. */
export function timesUpTo(end: number): number[] {
  const least = (SHOWN_MARGIN * end) / MOST_STEPS;
  const unit = 10 ** Math.floor(Math.log10(least));
  const step = unit * (ROUND_STEPS.find((factor) => factor * unit >= least) ?? 10);
  const steps = Math.ceil((SHOWN_MARGIN * end) / step);
  return Array.from({ length: steps }, (_, count) => Number(((count + 1) * step).toPrecision(12)));
}
