// The `performability` question: the distribution of accumulated reward, its quantiles, and its mean and variance.
import {
  checkStates,
  type Expression,
  InputError,
  type Model,
  type RewardStructure,
  type StateSpace,
  semantics,
  suggest,
} from "@sojourn/models";
import { type Earnings, requireSupport } from "../backends/index.js";
import { type Draft, draftOf } from "../core/index.js";
import { checkLists, type QuestionContext } from "./context.js";
import { rewardInSteps } from "./reward-in-steps.js";
import { rewardInTime } from "./reward-in-time.js";

export interface PerformabilityQuestion {
  readonly kind: "performability";
  /** The name of a reward structure or of a label. */
  readonly reward: string;
  readonly times: readonly number[];
  readonly bounds?: readonly number[];
  readonly quantiles?: readonly number[];
  readonly in?: string;
}

export function* performabilityRows(question: PerformabilityQuestion, context: QuestionContext): Generator<Draft> {
  const { model } = context;
  const { times, bounds = [], quantiles: levels = [] } = question;
  requireSupport(model, "performability");
  checkLists(question, model);
  const earner = earnerNamed(question.reward, model);
  const final = question.in === undefined ? undefined : checkStates({ name: "`in`", text: question.in }, model);

  const numerics = context.numerics({
    formulas: [earner, final].filter((one): one is Expression => one !== undefined && !("items" in one)),
    rewards: "items" in earner ? [earner] : [],
  });
  const { space } = numerics;
  const earnings = earningsIn(space, earner);
  const problem = { earnings, final: final && space.evaluate(final), times, bounds, levels };
  using reward = semantics[model.type].isDiscrete ? rewardInSteps(numerics, problem) : rewardInTime(numerics, problem);
  for (const time of times) {
    for (const bound of bounds) yield draftOf({ measure: "cdf", time, bound }, () => reward.cdf(time, bound));
  }
  for (const time of times) {
    for (const level of levels) yield draftOf({ measure: "quantile", time, level }, () => reward.quantile(time, level));
  }
  for (const time of times) {
    yield draftOf({ measure: "mean", time }, () => reward.mean(time));
    yield draftOf({ measure: "variance", time }, () => reward.variance(time));
  }
}

/** A label earns 1 per time unit. Where a reward structure has the same name, that is meant. */
export function earnerNamed(name: string, { rewards, labels }: Model): RewardStructure | Expression {
  const bare = name.replace(/^"(.*)"$/, "$1");
  const label = labels.get(bare);
  const structure = rewards.find((each) => each.name === bare) ?? (label ? undefined : rewards[Number(bare) - 1]);
  const earner = structure ?? label;
  if (earner) return earner;
  const known = [...rewards.map((each, position) => each.name ?? `${position + 1}`), ...labels.keys()];
  const advice = known.length > 0 ? suggest(bare, known, '"') : "; the model has neither";
  throw new InputError(`unknown reward structure or label "${bare}"${advice}`);
}

function earningsIn(space: StateSpace, earner: RewardStructure | Expression): Earnings {
  if (!("items" in earner)) return { state: space.evaluate(earner), impulses: [] };
  const { state, impulses } = space.rewards(earner);
  return { state, impulses: impulses() };
}
