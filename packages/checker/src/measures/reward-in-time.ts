// The reward that a `ctmc` has earned by a time.
import { AccumulatedReward, type RewardValues, weakest } from "@sojourn/solvers";
import { type Numerics, performabilityProblem } from "../backends/index.js";
import type { Finding } from "../core/index.js";
import { hasOneStart } from "./initial.js";
import { type RewardLaw, type RewardProblem, rangeOf } from "./reward-law.js";

export function rewardInTime(numerics: Numerics, { earnings, final, ...questions }: RewardProblem): RewardLaw {
  const { space, settings } = numerics;
  const part = numerics.subChain(space.reachable);
  let reward: AccumulatedReward;
  try {
    const problem = performabilityProblem(part, earnings, part.numbersOf(space.initial), final);
    reward = new AccumulatedReward(problem, questions, settings.optionsFor("performability"));
  } catch (error) {
    part[Symbol.dispose]();
    throw error;
  }
  const findingOf = ({ values, errors, ...rest }: RewardValues): Finding => ({
    ...rest,
    readings: rangeOf(space, values, errors),
  });
  return {
    cdf: (time, bound) => findingOf(reward.cdf(time, bound)),
    quantile(time, level) {
      const { ends, ...rest } = reward.quantile(time, level);
      const shown = hasOneStart(space) ? ends : [ends[0], ends[ends.length - 1]];
      const readings = shown.map(({ value, error }) => ({ value, error: error.size }));
      return { ...rest, readings, kind: weakest(...ends.map(({ error }) => error.kind)) };
    },
    mean: (time) => findingOf(reward.mean(time)),
    variance: (time) => findingOf(reward.variance(time)),
    [Symbol.dispose]() {
      reward[Symbol.dispose]();
      part[Symbol.dispose]();
    },
  };
}
