// Mean and variance of Y(t), by uniformizing the equations of the first two moments from each state:
//   a' = Q a + r + G 1,    b' = Q b + 2 (r a + G a) + H 1,
// where G holds each rate times its impulse, and H times its square.
import { forEachEntry } from "@sojourn/bdd";
import { type Accuracy, Poisson, type SolverOptions, tolerance } from "../core/index.js";
import { CALL_COST, greatest, requireAffordable } from "./numbers.js";
import type { PerformabilityProblem, ValuesByStart } from "./problem.js";
import { Stencil } from "./stencil.js";

export interface Moments {
  readonly mean: ValuesByStart;
  readonly variance: ValuesByStart;
}

/** A step costs about this many products of the chain. */
const PRODUCTS_PER_STEP = 6;
const VECTORS = 8;

/** The constant terms of the equations, and by state the sum of the magnitudes in its row of r + G. */
function sourcesOf({ rewards, impulses }: PerformabilityProblem, centre: number): Float64Array[] {
  const first = rewards.map((reward) => reward - centre);
  const second = new Float64Array(rewards.length);
  const magnitudes = first.map(Math.abs);
  for (const { reward, rates } of impulses) {
    forEachEntry(rates, (source, _target, rate) => {
      first[source] += rate * reward;
      second[source] += rate * reward * reward;
      magnitudes[source] += rate * Math.abs(reward);
    });
  }
  return [first, second, magnitudes];
}

/** The Poisson-weighted sums for one time, of the moments of Y - centre * t. */
class Sums {
  readonly jumps: Poisson;
  private readonly first: Float64Array;
  private readonly second: Float64Array;

  /** A step adds at most `gain` to the first moment, and `squares` plus 2 `gain` times the first to the second. */
  constructor(
    private readonly starts: readonly number[],
    private readonly offset: number,
    meanJumps: number,
    private readonly growth: { readonly gain: number; readonly squares: number },
  ) {
    this.jumps = new Poisson(meanJumps);
    [this.first, this.second] = [0, 1].map(() => new Float64Array(starts.length));
  }

  add(n: number, first: Float64Array, second: Float64Array): void {
    const weight = this.jumps.weight(n);
    if (weight === 0) return;
    for (const [at, start] of this.starts.entries()) {
      this.first[at] += weight * first[start];
      this.second[at] += weight * second[start];
    }
  }

  /** After the term n. Beyond it, the mean of N is mean * P(N >= n), and that of N (N - 1) is mean^2 * P(N >= n - 1). */
  moments(n: number, rounding: number): Moments {
    const { jumps, first, second, growth } = this;
    const firstTail = growth.gain * jumps.mean * jumps.tail(n - 1);
    const secondTail =
      (growth.gain * jumps.mean) ** 2 * jumps.tail(n - 2) + growth.squares * jumps.mean * jumps.tail(n - 1);
    const head = { kind: "bound", method: "su", stats: { iterations: n } } as const;
    return {
      mean: {
        ...head,
        values: first.map((value) => this.offset + value),
        errors: second.map((value) => firstTail + rounding * Math.sqrt(Math.abs(value))),
      },
      variance: {
        ...head,
        values: second.map((value, at) => Math.max(0, value - first[at] ** 2)),
        errors: second.map(
          (value, at) =>
            secondTail + firstTail * (2 * Math.abs(first[at]) + firstTail) + 3 * rounding * Math.abs(value),
        ),
      },
    };
  }

  isEnough(n: number, accuracy: Accuracy): boolean {
    return Object.values(this.moments(n, 0)).every(({ values, errors }: ValuesByStart) =>
      errors.every((error, at) => error <= tolerance(accuracy, values[at]) / 4),
    );
  }
}

/** By time, in one pass. All paths count, wherever they end; the chain must not leak. */
export function momentsOf(problem: PerformabilityProblem, times: readonly number[], options: SolverOptions): Moments[] {
  const { chain, rewards, impulses, starts } = problem;
  const { workspace, size } = chain;
  const latest = greatest(times);
  const rate = chain.exitRates.maximum || 1 / (latest || 1);
  const work = rate * latest * PRODUCTS_PER_STEP * (chain.cost + CALL_COST);
  requireAffordable(work, "The series for mean and variance", "Try an earlier time.");
  workspace.require(VECTORS, size);
  // Measured from the rate at the start, a reward that seldom changes keeps the digits of its variance.
  const centre = rewards[starts[0]];
  const [first, second, magnitudes] = sourcesOf(problem, centre);
  const growth = { gain: greatest(magnitudes) / rate, squares: greatest(second) / rate };
  const sums = times.map((time) => new Sums(starts, centre * time, rate * time, growth));

  using arena = workspace.arena();
  const coupling = new Stencil(workspace, arena, size, (visit) => {
    for (let state = 0; state < size; state++) visit(state, state, (2 * (rewards[state] - centre)) / rate);
    for (const { reward, rates } of impulses) {
      forEachEntry(rates, (source, target, own) => visit(source, target, (2 * own * reward) / rate));
    }
  });
  const [firstSource, secondSource] = [arena.copyOf(first), arena.copyOf(second)];
  const [a, b, moved] = [0, 1, 2].map(() => arena.vector(size));
  for (let n = 0; ; n++) {
    for (const each of sums) each.add(n, a, b);
    if (n >= rate * latest && sums.every((each) => each.isEnough(n, options))) {
      return sums.map((each) => each.moments(n, (n + 1) * Number.EPSILON));
    }
    options.monitor?.progress({ phase: "mean and variance", fraction: Math.min(1, n / (rate * latest)) });
    chain.multiply("right", b, moved, 1 / rate, rate);
    if (impulses.length > 0) workspace.axpby(moved, 1, moved, 1 / rate, secondSource);
    coupling.apply(a, b, { stride: 1, width: 1, to: 0 }, moved);
    chain.multiply("right", a, moved, 1 / rate, rate);
    workspace.axpby(a, 1, moved, 1 / rate, firstSource);
  }
}
