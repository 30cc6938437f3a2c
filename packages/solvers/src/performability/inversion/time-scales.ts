// Uniformization at the greatest rate makes every stay look short, and so F look rough. But given the stays in the quick
// states, those in the others are exchangeable at their own greatest rate, and share the time that is left.
import { tuning } from "../../core/index.js";
import { greatest } from "../model/numbers.js";
import { type RewardModel, uniformizationRate, withoutImpulses } from "../model/reward-model.js";
import { probableRange } from "../model/tail-bounds.js";

/** The states that are left at more than `rate` are quick. But for the probability `loss`, they take and earn at most this. */
export interface TimeScale {
  readonly rate: number;
  readonly quickTime: number;
  readonly quickReward: number;
  readonly loss: number;
}

/** The slowest first. The last has no quick state. No reward is negative. */
export function timeScales(whole: RewardModel, time: number, loss: number): TimeScale[] {
  const { scaleRatio, leastJumpsOfScale } = tuning.performability;
  const model = withoutImpulses(whole);
  const scales = [{ rate: uniformizationRate(model), quickTime: 0, quickReward: 0, loss: 0 }];
  while (scales[0].rate * time > scaleRatio * leastJumpsOfScale) {
    const rate = greatest(model.exitRates.filter((exit) => exit <= scales[0].rate / scaleRatio));
    if (!(rate >= 0)) break;
    const most = (rewardOf: (state: number) => number): number => {
      const rewards = model.exitRates.map((exit, state) => (exit > rate ? rewardOf(state) : 0));
      return probableRange({ ...model, rewards }, time, loss / 2).high;
    };
    const quickTime = most(() => 1);
    if (quickTime > time / 2) break;
    scales.unshift({ rate, quickTime, quickReward: most((state) => model.rewards[state]), loss });
  }
  return scales;
}
