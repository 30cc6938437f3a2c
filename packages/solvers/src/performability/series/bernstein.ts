import { fits } from "../model/numbers.js";
import type { Band } from "./band.js";

/** What all times of one series share. */
export interface Layout {
  readonly rewardRates: Float64Array;
  readonly sums: Float64Array;
  readonly starts: readonly number[];
  readonly band: Band;
}

/** The length of a row of the series' table after n jumps: P^n f, and then the coefficients that are kept. */
export function widthAfter({ rewardRates, band }: Layout, n: number): number {
  return 1 + (n > band.last ? band.last + 1 : (rewardRates.length - 1) * (n + 1));
}

/**
 * The distribution of Y(t) at one time, from each start. For each sum of impulses, the reward earned by staying has a
 * distribution function that is a polynomial between consecutive reward rates times t. The polynomials are kept in Bernstein
 * form, in which adding and evaluating them takes only convex combinations.
 */
export class BernsteinForm {
  /** By start, then by sum: the probability of earning that sum and ending in a final state. */
  private readonly masses: Float64Array;
  /** By start, sum, interval and coefficient. With a band there is one interval, counted from its end of the range. */
  private readonly coefficients: Float64Array;
  private readonly intervals: number;
  private readonly count: number;
  private readonly isMirrored: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly time: number,
    readonly degree: number,
  ) {
    const { rewardRates, sums, starts, band } = layout;
    this.count = Math.min(degree, band.last) + 1;
    this.intervals = degree > band.last ? 1 : rewardRates.length - 1;
    this.isMirrored = degree > band.last && band.isUpper;
    this.masses = new Float64Array(starts.length * sums.length);
    this.coefficients = new Float64Array(this.masses.length * this.intervals * this.count);
  }

  /** Raises the polynomials from degree n - 1 to n, and adds those of n jumps. */
  add(n: number, weight: number, table: Float64Array): void {
    const { coefficients, masses, intervals, count, layout } = this;
    const sumCount = layout.sums.length;
    const width = widthAfter(layout, n);
    const [share, last, direction] = [1 / Math.max(1, n), Math.min(n, count - 1), this.isMirrored ? -1 : 1];
    for (let row = 0; row < masses.length; row++) {
      const source = (layout.starts[Math.floor(row / sumCount)] * sumCount + (row % sumCount)) * width;
      masses[row] += weight * table[source];
      for (let interval = 0; interval < intervals; interval++) {
        const from = source + (this.isMirrored ? width - 1 : 1 + interval * (n + 1));
        const to = (row * intervals + interval) * count;
        for (let k = 0, previous = 0; k <= last; k++) {
          const own = coefficients[to + k];
          coefficients[to + k] = k * share * previous + (1 - k * share) * own + weight * table[from + direction * k];
          previous = own;
        }
      }
    }
  }

  /** By start. */
  at(bound: number): Float64Array {
    const { time, degree, intervals, count, coefficients } = this;
    const { rewardRates, sums, starts } = this.layout;
    const values = new Float64Array(starts.length);
    for (const [position, sum] of sums.entries()) {
      const interval = rewardRates.findLastIndex((reward) => fits(reward * time, sum, bound));
      if (interval < 0) break;
      if (interval === rewardRates.length - 1) {
        for (let start = 0; start < starts.length; start++)
          values[start] += this.masses[start * sums.length + position];
        continue;
      }
      const kept = this.isMirrored ? rewardRates.length - 2 - interval : interval;
      if (kept >= intervals) throw new RangeError(`the bound ${bound} was not planned`);
      const basis = binomial(
        degree,
        bound - sum - rewardRates[interval] * time,
        rewardRates[interval + 1] * time - (bound - sum),
      );
      if (this.isMirrored) basis.reverse();
      for (let start = 0; start < starts.length; start++) {
        const first = ((start * sums.length + position) * intervals + kept) * count;
        for (let k = 0; k < count; k++) values[start] += basis[k] * coefficients[first + k];
      }
    }
    return values;
  }
}

/** The binomial distribution with odds `success : failure`, grown from its mode so that nothing overflows. */
function binomial(trials: number, success: number, failure: number): Float64Array {
  const odds = Math.max(0, success) / failure;
  const mode = Math.min(trials, Math.floor(((trials + 1) * odds) / (1 + odds)));
  const weights = new Float64Array(trials + 1);
  weights[mode] = 1;
  for (let k = mode; k < trials; k++) weights[k + 1] = (weights[k] * odds * (trials - k)) / (k + 1);
  for (let k = mode; k > 0; k--) weights[k - 1] = (weights[k] * k) / (odds * (trials - k + 1));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}
