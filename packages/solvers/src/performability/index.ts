export { discretisation } from "./comparison/discretisation.js";
export { markovian } from "./comparison/markovian.js";
export { paths } from "./comparison/paths.js";
export { picard } from "./comparison/picard.js";
export { laplace } from "./inversion/laplace.js";
export { fits, greatest, justBelow, least } from "./model/numbers.js";
export { type RewardModel, rewardModel } from "./model/reward-model.js";
export { truncate } from "./model/truncation.js";
export { Moments } from "./moments/moments.js";
export { LEAST_OMISSION, roundOmitting } from "./omission.js";
export {
  excessOf,
  type PerformabilityMethod,
  type PerformabilityProblem,
  type Plan,
  type RewardDistribution,
  type ValuesByStart,
} from "./problem.js";
export { type Quantile, Quantiles } from "./quantiles.js";
export { RewardRange } from "./range.js";
export { enclosure } from "./series/enclosure.js";
export { sericola } from "./series/sericola.js";
