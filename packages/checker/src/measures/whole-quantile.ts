// The quantile of a distribution on the whole numbers, from a distribution function that has errors.
import { tuning } from "@sojourn/solvers";
import type { Reading } from "../core/index.js";

/** A distribution function that is surely this close to the level has reached it: 0.1 + 0.7 is meant to be 0.8. */
const SAME_LEVEL = 1e-12;

/** The distribution function at many points, which cost little more than the greatest of them. */
export type WholeCdf = (points: readonly number[]) => readonly Reading[];

/** The least n from 0 to `most` with F(n) >= level, or else infinity. The error covers each n that F's leave open. */
export function wholeQuantile(cdf: WholeCdf, level: number, most: number): Reading {
  const known = new Map<number, Reading>();
  const leastWhere = (holds: (reading: Reading) => boolean): number => {
    let [below, found] = [-1, Infinity];
    while (below + 1 < found && below < most) {
      const points = pointsBetween(below, found < Infinity ? found - 1 : Math.min(most, nextReach(below)));
      const fresh = points.filter((point) => !known.has(point));
      if (fresh.length > 0) for (const [at, reading] of cdf(fresh).entries()) known.set(fresh[at], reading);
      const first = points.findIndex((point) => holds(known.get(point) as Reading));
      if (first >= 0) found = points[first];
      if (first !== 0) below = points[(first < 0 ? points.length : first) - 1];
    }
    return found;
  };
  const reached = (1 - SAME_LEVEL) * level;
  const earliest = leastWhere(({ value, error }) => value + error >= level);
  if (earliest === Infinity) return { value: Infinity, error: 0 };
  const latest = leastWhere(({ value, error }) => value - error >= reached);
  const value = leastWhere((reading) => reading.value >= reached);
  return { value, error: Math.max(0, value - earliest, latest - value) };
}

const nextReach = (below: number): number => tuning.discrete.search.points + tuning.discrete.search.growth * below;

/** Evenly spaced, above `below` and ending with `last`. */
function pointsBetween(below: number, last: number): number[] {
  const count = Math.min(last - below, tuning.discrete.search.points);
  return Array.from({ length: count }, (_, at) => last - Math.floor(((count - 1 - at) * (last - below)) / count));
}
