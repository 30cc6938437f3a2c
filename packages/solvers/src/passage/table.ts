// The times and the values of a table of a distribution.
import { type Approximation, weakest } from "../core/index.js";
import type { Reading } from "./problem.js";

/** The default range reaches this many times past its end. */
const SHOWN_MARGIN = 1.1;
/** The most steps of that range. It has at least half as many. */
const MOST_STEPS = 40;
const ROUND_STEPS = [1, 2, 2.5, 5, 10];

/**
 * Makes the distribution function monotone and keeps it between 0 and the probability of arriving. A value that is
 * moved to another takes that one's error if it is larger, and so still covers the truth.
 */
export function monotone(
  times: readonly number[],
  readings: readonly Reading[],
  probability: Approximation,
): Reading[] {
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

/** Round times in equal steps, from the first step to a little past `end`. */
export function roundTimes(end: number): number[] {
  const least = (SHOWN_MARGIN * end) / MOST_STEPS;
  const unit = 10 ** Math.floor(Math.log10(least));
  const step = unit * (ROUND_STEPS.find((factor) => factor * unit >= least) ?? 10);
  const steps = Math.ceil((SHOWN_MARGIN * end) / step);
  return Array.from({ length: steps }, (_, count) => Number(((count + 1) * step).toPrecision(12)));
}
