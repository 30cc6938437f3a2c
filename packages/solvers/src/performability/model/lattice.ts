// Impulses make F a staircase, whose steps are as wide as the reward R that is earned by staying. If R lies in a range
// narrower than the distance from one sum of impulses to its neighbours, that step overlaps no other, and the flat
// stretches beside it can be cut out: with smaller impulses that still keep it apart, F takes the same values on it.
import { tuning } from "../../core/index.js";
import { reachableSums } from "./impulse-sums.js";
import { greatest, SAME_REWARD } from "./numbers.js";
import type { ProbableRange } from "./tail-bounds.js";

/** A lattice that is finer than this share of the greatest impulse is beyond any series. */
const FINEST_UNIT = 1e-5;

/** The greatest u of which all impulses are whole multiples, by Euclid's algorithm; 0 if there is none. */
export function latticeUnit(impulses: readonly number[]): number {
  const largest = greatest(impulses);
  let unit = largest;
  for (let rest of impulses) {
    while (rest > FINEST_UNIT * largest) [unit, rest] = [rest, Math.abs(unit - Math.round(unit / rest) * rest)];
    unit = largest / Math.round(largest / unit);
  }
  const isMultiple = (impulse: number) =>
    Math.abs(impulse - Math.round(impulse / unit) * unit) <= SAME_REWARD * impulse;
  return largest > 0 && impulses.every(isMultiple) ? unit : 0;
}

/** The sums of some impulses, none of which is negative. */
export class ImpulseSums {
  /** 0 if they have none. */
  readonly unit: number;
  private known: { readonly limit: number; readonly sums: Float64Array } | undefined;

  constructor(readonly impulses: readonly number[]) {
    this.unit = latticeUnit(impulses);
  }

  /** All sums from `low` to `high`, and perhaps other numbers, ascending. Undefined if they are more than `most`. */
  between(low: number, high: number, most: number = tuning.performability.mostSums): number[] | undefined {
    const { unit, impulses } = this;
    if (unit > 0) {
      const first = Math.max(0, Math.ceil(low / unit));
      const length = Math.floor(high / unit) - first + 1;
      return length > most ? undefined : Array.from({ length }, (_, at) => (first + at) * unit);
    }
    if (!(this.known && high <= this.known.limit)) {
      const limit = high + greatest(impulses);
      this.known = { limit, sums: reachableSums(impulses, Infinity, limit) };
    }
    const { sums } = this.known;
    const found = sums.length <= tuning.performability.mostSums && sums.filter((sum) => low <= sum && sum <= high);
    return found && found.length <= most ? Array.from(found) : undefined;
  }
}

/** But for the runs whose R is outside its range, Y <= y is the event that Y <= `bound` with impulses of `factor` times the size. */
export interface Compression {
  readonly factor: number;
  readonly bound: number;
}

export function compress(sums: ImpulseSums, { low, high }: ProbableRange, bound: number): Compression {
  // No neighbour is further than one impulse.
  const largest = greatest(sums.impulses);
  const around = Math.max(0, bound - low);
  const near = sums.between(around - 2 * largest, around + 2 * largest) ?? [];
  const at = near.findLastIndex((sum) => sum <= around);
  const step = near[at];
  const spacing = sums.unit || Math.min(step - (near[at - 1] ?? -Infinity), near[at + 1] - step);
  const [width, rest] = [high - low, bound - step];
  const smaller = tuning.performability.stepSpacing[rest < high ? "onStep" : "between"] * width;
  if (!(width > 0 && smaller < spacing && at >= 0)) return { factor: 1, bound };
  const factor = smaller / spacing;
  // On a flat stretch any point will do, and its middle is farthest from the kinks.
  return { factor, bound: step * factor + (rest >= high ? high + (smaller - width) / 2 : rest) };
}
