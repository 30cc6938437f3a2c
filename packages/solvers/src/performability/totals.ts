import { OutOfReachError } from "@sojourn/bdd";
import { least } from "./numbers.js";

/** A firing of `kind` takes the totals from `from` on to those from `to` on, for `length` totals in a row. */
interface Run {
  readonly kind: number;
  readonly from: number;
  readonly to: number;
  length: number;
}

/** The sums that impulses can reach. A method that keeps a layer of numbers for each counts impulses exactly. */
export interface Totals {
  /** Ascending. */
  readonly values: Float64Array;
  readonly runs: readonly Run[];
}

/** Each total multiplies the work, and this many leave room for only the smallest models. */
const MOST_TOTALS = 200_000;
/** Sums closer than this share of the smallest impulse differ only by the order of their additions. */
const RESOLUTION = 1e-9;

/** Gives equal keys to sums of these impulses that are equal but for rounding. */
export function totalKeys(impulses: readonly number[]): (total: number) => number {
  const unit = RESOLUTION * least(impulses.slice(1).map(Math.abs));
  return (total) => Math.round(total / unit);
}

/** The sums of at most `firings` impulses. Where none is negative, those beyond `limit` cannot count and are left out. */
export function totalsOf(impulses: readonly number[], firings: number, limit: number): Totals {
  const keyOf = totalKeys(impulses);
  const lastKey = least(impulses) < 0 || limit === Infinity ? Infinity : keyOf(limit) + 1;
  const found = new Map([[0, 0]]);
  for (let fresh = [0], firing = 0; firing < firings && fresh.length > 0; firing++) {
    const reached: number[] = [];
    for (const total of fresh) {
      for (const impulse of impulses) {
        const key = keyOf(total + impulse);
        if (key > lastKey || found.has(key)) continue;
        found.set(key, total + impulse);
        reached.push(total + impulse);
      }
      if (found.size > MOST_TOTALS) {
        throw new OutOfReachError(
          `The transition rewards add up to more than ${MOST_TOTALS.toLocaleString("en-US")} different sums. ` +
            "Round them to multiples of a common unit, or choose a larger unit.",
        );
      }
    }
    fresh = reached;
  }
  const values = Float64Array.from(found.values()).sort();
  const positions = new Map(Array.from(values, (total, position) => [keyOf(total), position]));
  const runs: Run[] = [];
  for (let kind = 1; kind < impulses.length; kind++) {
    for (const [from, total] of values.entries()) {
      const to = positions.get(keyOf(total + impulses[kind]));
      if (to === undefined) continue;
      const last = runs.at(-1);
      if (last?.kind === kind && last.from + last.length === from && last.to + last.length === to) last.length++;
      else runs.push({ kind, from, to, length: 1 });
    }
  }
  return { values, runs };
}
