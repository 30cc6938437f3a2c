import type { Band } from "./band.js";
import { fits } from "./numbers.js";

/** What all curves of one series share. */
export interface Frame {
  readonly levels: Float64Array;
  readonly totals: Float64Array;
  readonly starts: readonly number[];
  readonly band: Band;
}

/** The length of a row of the series' table after n jumps: P^n f, and then the coefficients that are kept. */
export function widthAfter({ levels, band }: Frame, n: number): number {
  return 1 + (n > band.last ? band.last + 1 : (levels.length - 1) * (n + 1));
}

/**
 * The distribution of Y(t) at one time, from each start. For each total of impulses, the reward earned by staying has a
 * distribution function that is a polynomial between consecutive levels times t. The polynomials are kept in Bernstein
 * form, in which adding and evaluating them takes only convex combinations.
 */
export class Curve {
  /** By start, then by total: the probability of earning that total and ending in a final state. */
  readonly masses: Float64Array;
  /** By start, total, gap and coefficient. A banded curve has one gap, and counts from its end of the range. */
  private readonly coefficients: Float64Array;
  private readonly gaps: number;
  private readonly count: number;
  private readonly isMirrored: boolean;

  constructor(
    private readonly frame: Frame,
    private readonly time: number,
    readonly degree: number,
  ) {
    const { levels, totals, starts, band } = frame;
    this.count = Math.min(degree, band.last) + 1;
    this.gaps = degree > band.last ? 1 : levels.length - 1;
    this.isMirrored = degree > band.last && band.isUpper;
    this.masses = new Float64Array(starts.length * totals.length);
    this.coefficients = new Float64Array(this.masses.length * this.gaps * this.count);
  }

  /** Raises the polynomials from degree n - 1 to n, and adds those of n jumps. */
  add(n: number, weight: number, table: Float64Array): void {
    const { coefficients, masses, gaps, count, frame } = this;
    const layers = frame.totals.length;
    const width = widthAfter(frame, n);
    const [share, last, direction] = [1 / Math.max(1, n), Math.min(n, count - 1), this.isMirrored ? -1 : 1];
    for (let row = 0; row < masses.length; row++) {
      const source = (frame.starts[Math.floor(row / layers)] * layers + (row % layers)) * width;
      masses[row] += weight * table[source];
      for (let gap = 0; gap < gaps; gap++) {
        const from = source + (this.isMirrored ? width - 1 : 1 + gap * (n + 1));
        const to = (row * gaps + gap) * count;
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
    const { time, degree, gaps, count, coefficients } = this;
    const { levels, totals, starts } = this.frame;
    const values = new Float64Array(starts.length);
    for (const [layer, total] of totals.entries()) {
      const gap = levels.findLastIndex((level) => fits(level * time, total, bound));
      if (gap < 0) break;
      if (gap === levels.length - 1) {
        for (let start = 0; start < starts.length; start++) values[start] += this.masses[start * totals.length + layer];
        continue;
      }
      const kept = this.isMirrored ? levels.length - 2 - gap : gap;
      if (kept >= gaps) throw new RangeError(`the bound ${bound} was not planned`);
      const basis = binomial(degree, bound - total - levels[gap] * time, levels[gap + 1] * time - (bound - total));
      if (this.isMirrored) basis.reverse();
      for (let start = 0; start < starts.length; start++) {
        const first = ((start * totals.length + layer) * gaps + kept) * count;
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
