// Chernoff's bound for the reward: P(Y >= y) <= exp(-l y) E[exp(l Y)] for every l > 0, and likewise below.
import { truncationPoint } from "../work.js";
import { greatest, least } from "./numbers.js";
import { type RewardModel, uniformizationRate } from "./reward-model.js";
import { logExpectation } from "./tilted.js";

/** From one exponent that is tried to the next. For a normal tail, the best of them is within 15% of the best of all. */
const EXPONENT_GROWTH = 3;

/** An x with P(X >= x) <= probability. As a function of l the bound has one minimum. */
function upperEnd(logMean: (exponent: number) => number, first: number, last: number, probability: number): number {
  let best = Infinity;
  for (let exponent = first; exponent <= last; exponent *= EXPONENT_GROWTH) {
    const end = (logMean(exponent) - Math.log(probability)) / exponent;
    if (end >= best) break;
    best = end;
  }
  return best;
}

/** The reward lies in this range, but for a probability of `loss`. */
export interface ProbableRange {
  readonly low: number;
  readonly high: number;
  readonly loss: number;
}

/** No impulse is negative. */
export function probableRange(model: RewardModel, time: number, loss: number): ProbableRange {
  const { rewards, impulses, exitRates } = model;
  const [lowest, largest, jumps] = [least(rewards), greatest(impulses), uniformizationRate(model) * time];
  const [floor, width] = [lowest * time, (greatest(rewards) - lowest) * time];
  if (width === 0 && largest === 0) return { low: floor, high: floor, loss: 0 };
  // A smaller exponent shows nothing, and a greater one makes the series much longer than that of the chain itself.
  const first = -Math.log(loss) / (width + (largest && largest * truncationPoint(jumps, loss)));
  const last = EXPONENT_GROWTH / Math.max(width / jumps, largest);
  const [above, below] = [1, -1].map((sign) => {
    const logMean = (exponent: number): number => {
      const diagonal = rewards.map((reward, state) => sign * exponent * (reward - lowest) - exitRates[state]);
      const factors = impulses.map((impulse) => Math.exp(sign * exponent * impulse));
      return logExpectation(model, time, { diagonal, factor: (_, kind) => factors[kind] });
    };
    return sign * upperEnd(logMean, first, last, loss / 2);
  });
  const low = floor + Math.max(0, below);
  // The ends cross only if hardly any path ends final.
  return { low, high: Math.max(low, floor + (largest > 0 ? above : Math.min(width, above))), loss };
}
