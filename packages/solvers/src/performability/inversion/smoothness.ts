// How smooth F is in a window. Given the n jumps of the uniformized chain, its states and its impulses J, the rest of the
// reward is R = t sum(r_i E_i) / S, with independent exponential E_i whose sum S is independent of R.
import { tuning } from "../../core/index.js";
import { GIBBS, type Smoothness, type Window } from "../../laplace/index.js";
import type { ImpulseSums } from "../model/lattice.js";
import { distinct, type RewardModel, uniformizationRate } from "../model/reward-model.js";
import type { ProbableRange } from "../model/tail-bounds.js";
import { logExpectation } from "../model/tilted.js";

/** The least c with min(GIBBS, p / (pi (1 - p^2))) <= c p. */
const TAIL_FACTOR = 1.27;

export class RewardSmoothness implements Smoothness {
  readonly loss: number;
  /** Where the density of R may jump: at each reward rate times t. */
  private readonly kinks: Float64Array;

  /** With impulses come their sums and the range of R. No reward is negative. */
  constructor(
    private readonly model: RewardModel,
    private readonly time: number,
    private readonly staircase?: { readonly sums: ImpulseSums; readonly range: ProbableRange },
  ) {
    this.loss = staircase?.range.loss ?? 0;
    this.kinks = distinct(model.rewards).map((reward) => reward * time);
  }

  /**
   * Between two kinks, P(R <= y) is a polynomial of degree n whose Bernstein coefficients lie in [0, 1] (Sericola). At a
   * complex share z of that interval it is at most (|z| + |1 - z|)^n, and n is Poisson with the mean qt.
   */
  curvature(window: Window): number {
    const { kinks } = this;
    const jumps = uniformizationRate(this.model) * this.time;
    return this.windowsOfRest(window, tuning.performability.mostWindows.curvature).reduce((most, [low, high]) => {
      const next = kinks.findIndex((kink) => kink >= low);
      if (next >= 0 && kinks[next] <= high) return Infinity;
      const product = (y: number): number => (y - kinks[next - 1]) * (kinks[next] - y);
      return next <= 0 ? most : Math.max(most, jumps / Math.min(product(low), product(high)));
    }, 0);
  }

  /**
   * R <= y is the event Z = sum((r_i - y / t) E_i) <= 0, whose probability is an integral of the characteristic function of Z
   * (Gil-Pelaez). Up to V, that integral is P(R <= y) cut off at the frequency V S / t. From V on it is at most `TAIL_FACTOR`
   * times the product of (1 + V^2 (r_i - y / t)^2)^(-1/2), and the mean of that product is one tilted exponential.
   */
  remainder(window: Window, frequency: number, negligible: number): number {
    const { model, time } = this;
    const drop = -Math.log(tuning.performability.longSumShare * negligible);
    const jumps = Math.max(uniformizationRate(model) * time, tuning.performability.leastJumpsPerDrop * drop);
    // Chernoff's bound gives P(S > longest) <= sqrt(longest / jumps) e^-drop.
    const longest = (Math.sqrt(jumps) + Math.sqrt(drop)) ** 2;
    const rate = jumps / time;
    const products = this.windowsOfRest(window, tuning.performability.mostWindows.remainder).map(([low, high]) => {
      const factors = model.rewards.map(
        (reward) => 1 / Math.hypot(1, (frequency / longest) * Math.max(low - reward * time, reward * time - high, 0)),
      );
      const diagonal = factors.map((factor, state) => (factor - 1) * rate - factor * model.exitRates[state]);
      const generator = { diagonal, factor: (source: number) => factors[source] };
      return Math.exp(logExpectation(model, time, generator, tuning.performability.longSumShare * negligible));
    });
    const long = GIBBS * Math.sqrt(longest / jumps) * Math.exp(-drop);
    return products.reduce((sum, product) => sum + TAIL_FACTOR * product, long);
  }

  /** Whatever J is, the window less J lies within one of these, or misses the range of R. They are at most `most`. */
  private windowsOfRest([low, high]: Window, most: number): Window[] {
    if (!this.staircase) return [[low, high]];
    const { sums, range } = this.staircase;
    const near = sums.between(low - range.high, high - range.low, most);
    if (near) return near.map((sum) => [low - sum, high - sum]);
    // Two halves, as a reward rate in the middle of one window would count for nothing.
    const [middle, width] = [(range.low + range.high) / 2, high - low];
    return [
      [range.low - width, middle + width / 2],
      [middle - width / 2, range.high + width],
    ];
  }
}
