import { fits } from "./numbers.js";

/**
 * The distribution of Y(t) at one time, from each start. For each total of impulses, the reward earned by staying has a
 * distribution function that is a polynomial between consecutive levels times t. The polynomials are kept in Bernstein
 * form, in which adding and evaluating them takes only convex combinations.
 */
export class Curve {
  /** By start, then by total: the probability of earning that total and ending in a final state. */
  readonly masses: Float64Array;
  /** By start, total, gap between levels and k = 0 .. degree. */
  private readonly coefficients: Float64Array;

  constructor(
    private readonly time: number,
    readonly degree: number,
    private readonly levels: Float64Array,
    readonly totals: Float64Array,
    private readonly starts: readonly number[],
  ) {
    this.masses = new Float64Array(starts.length * totals.length);
    this.coefficients = new Float64Array(this.masses.length * (levels.length - 1) * (degree + 1));
  }

  /** Raises the polynomials from degree n - 1 to n, and adds those of n jumps, as `blendLevels` lays them out. */
  add(n: number, weight: number, table: Float64Array): void {
    const { coefficients, masses, starts, degree } = this;
    const gaps = this.levels.length - 1;
    const layers = this.totals.length;
    const step = 1 / Math.max(1, n);
    for (let row = 0; row < masses.length; row++) {
      const source = (starts[Math.floor(row / layers)] * layers + (row % layers)) * (1 + gaps * (n + 1));
      masses[row] += weight * table[source];
      for (let gap = 0; gap < gaps; gap++) {
        const from = source + 1 + gap * (n + 1);
        const to = (row * gaps + gap) * (degree + 1);
        for (let k = 0, previous = 0; k <= n; k++) {
          const own = coefficients[to + k];
          coefficients[to + k] = k * step * previous + (1 - k * step) * own + weight * table[from + k];
          previous = own;
        }
      }
    }
  }

  /** By start. */
  at(bound: number): Float64Array {
    const { time, degree, levels, totals, coefficients } = this;
    const gaps = levels.length - 1;
    const values = new Float64Array(this.starts.length);
    for (const [layer, total] of totals.entries()) {
      const gap = levels.findLastIndex((level) => fits(level * time, total, bound));
      if (gap < 0) break;
      const rest = bound - total;
      const basis = gap < gaps && binomial(degree, rest - levels[gap] * time, levels[gap + 1] * time - rest);
      for (let start = 0; start < values.length; start++) {
        const row = start * totals.length + layer;
        if (!basis) values[start] += this.masses[row];
        else {
          const first = (row * gaps + gap) * (degree + 1);
          for (let k = 0; k <= degree; k++) values[start] += basis[k] * coefficients[first + k];
        }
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
