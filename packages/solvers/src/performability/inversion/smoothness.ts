// How smooth F is in a window. Given the jumps of the uniformized chain, its states, its impulses J and its quick stays, the
// other stays earn R = t sum(r_i E_i) / S in their time t, with independent exponential E_i whose sum S is independent of R.
import { tuning } from "../../core/index.js";
import { GIBBS, type Smoothness, type Window } from "../../laplace/index.js";
import type { ImpulseSums } from "../model/lattice.js";
import { greatest, least } from "../model/numbers.js";
import { distinct, type RewardModel } from "../model/reward-model.js";
import type { ProbableRange } from "../model/tail-bounds.js";
import { logExpectation } from "../model/tilted.js";
import type { TimeScale } from "./time-scales.js";

/** The least c with min(GIBBS, p / (pi (1 - p^2))) <= c p. */
const TAIL_FACTOR = 1.27;

/** What impulses bring: their sums, the range of J, and that of what is earned by staying. No run has the sum that is `omitted`. */
export interface Staircase {
  readonly sums: ImpulseSums;
  readonly impulseRange: ProbableRange;
  readonly range: ProbableRange;
  readonly omitted?: number;
}

export class RewardSmoothness implements Smoothness {
  readonly loss: number;
  /** By scale, the reward rates of its slow states, ascending. */
  private readonly rewardRates: Float64Array[];

  /** No reward is negative. */
  constructor(
    private readonly model: RewardModel,
    private readonly time: number,
    private readonly scales: readonly TimeScale[],
    private readonly staircase?: Staircase,
  ) {
    this.loss = (staircase ? staircase.range.loss + staircase.impulseRange.loss : 0) + scales[0].loss;
    this.rewardRates = scales.map(({ rate }) => distinct(model.rewards.filter((_, at) => model.exitRates[at] <= rate)));
  }

  /**
   * Between two kinks r t, P(R <= y) is a polynomial of degree n whose Bernstein coefficients lie in [0, 1] (Sericola). At a
   * complex share z of that interval it is at most (|z| + |1 - z|)^n, and n is Poisson with a mean of at most qt.
   */
  curvature(window: Window): number {
    const { time } = this;
    const windows = this.windowsOfRest(window, tuning.performability.mostWindows.curvature);
    const onScale = ({ rate, quickTime, quickReward }: TimeScale, at: number): number[] =>
      windows.map(([from, high]) => {
        const [low, rates] = [from - quickReward, this.rewardRates[at]];
        const next = rates.findIndex((reward) => reward * time >= low);
        const [before, after] = [rates[next - 1] * time, rates[next] * (time - quickTime)];
        if (after <= high) return Infinity;
        return next <= 0 ? 0 : (rate * time) / least([low, high].map((y) => (y - before) * (after - y)));
      });
    return Math.max(0, least(this.scales.map((scale, at) => greatest(onScale(scale, at)))));
  }

  remainder(window: Window, frequency: number, negligible: number): number {
    const windows = this.windowsOfRest(window, tuning.performability.mostWindows.remainder);
    let best = Infinity;
    for (const scale of this.scales) {
      best = Math.min(best, this.remainderOn(scale, windows, frequency, negligible));
      if (best <= negligible) break;
    }
    return best;
  }

  /**
   * R <= y is the event Z = sum((r_i - y / t) E_i) <= 0, whose probability is an integral of the characteristic function of Z
   * (Gil-Pelaez). Up to V, that integral is P(R <= y) cut off at the frequency V S / t. From V on it is at most `TAIL_FACTOR`
   * times the product of (1 + V^2 (r_i - y / t)^2)^(-1/2), and the mean of that product is one tilted exponential.
   */
  private remainderOn(scale: TimeScale, windows: readonly Window[], frequency: number, negligible: number): number {
    const { model, time } = this;
    const { longSumShare, leastJumpsPerDrop } = tuning.performability;
    const drop = -Math.log(longSumShare * negligible);
    const jumps = Math.max(scale.rate * time, leastJumpsPerDrop * drop);
    // Chernoff's bound gives P(S > longest) <= sqrt(longest / jumps) e^-drop.
    const longest = (Math.sqrt(jumps) + Math.sqrt(drop)) ** 2;
    const slowTime = time - scale.quickTime;
    const products = windows.map(([from, to]) => {
      const [low, high] = [Math.max(from - scale.quickReward, 0) / time, to / slowTime];
      const factors = model.rewards.map((reward, state) => {
        const distance =
          model.exitRates[state] > scale.rate ? 0 : Math.max(low - reward, reward - Math.max(high, 0), 0);
        return 1 / Math.hypot(1, (frequency * slowTime * distance) / longest);
      });
      const diagonal = factors.map((factor, state) => ((factor - 1) * jumps) / time - factor * model.exitRates[state]);
      const generator = { diagonal, factor: (source: number) => factors[source] };
      return Math.exp(logExpectation(model, time, generator, longSumShare * negligible));
    });
    const long = GIBBS * Math.sqrt(longest / jumps) * Math.exp(-drop);
    return products.reduce((sum, product) => sum + TAIL_FACTOR * product, long);
  }

  /** Whatever J is in its range, the window less J lies within one of these, or misses the range. They are at most `most`. */
  private windowsOfRest([low, high]: Window, most: number): Window[] {
    if (!this.staircase) return [[low, high]];
    const { sums, impulseRange, range, omitted } = this.staircase;
    const near = sums.between(
      Math.max(low - range.high, impulseRange.low),
      Math.min(high - range.low, impulseRange.high),
      most,
    );
    if (near) return near.filter((sum) => sum !== omitted).map((sum) => [low - sum, high - sum]);
    // Two halves, as a reward rate in the middle of one window would count for nothing.
    const [middle, width] = [(range.low + range.high) / 2, high - low];
    return [
      [range.low - width, middle + width / 2],
      [middle - width / 2, range.high + width],
    ];
  }
}
