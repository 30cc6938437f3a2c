// The `performability` question: the distribution of accumulated reward, its quantiles, and its mean and variance.
import {
  checkStates,
  type Expression,
  InputError,
  type Model,
  type RewardStructure,
  type StateSpace,
  suggest,
} from "@sojourn/models";
import { AccumulatedReward, type RewardValues, weakest } from "@sojourn/solvers";
import { type Earnings, performabilityProblem, requireSupport } from "../backends/index.js";
import { type Draft, draftOf, type Finding } from "../core/index.js";
import { checkLists, type QuestionContext } from "./context.js";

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
  using part = numerics.subChain(space.reachable);
  const problem = performabilityProblem(part, earnings, part.numbersOf(space.initial), final && space.evaluate(final));
  using reward = new AccumulatedReward(
    problem,
    { times, bounds, levels },
    numerics.settings.optionsFor("performability"),
  );

  const quantile = (time: number, level: number): Finding => {
    const { ends, ...rest } = reward.quantile(time, level);
    const readings = ends.map(({ value, error }) => ({ value, error: error.size }));
    return { ...rest, readings, kind: weakest(...ends.map(({ error }) => error.kind)) };
  };
  for (const time of times) {
    for (const bound of bounds)
      yield draftOf({ measure: "cdf", time, bound }, () => findingOf(reward.cdf(time, bound)));
  }
  for (const time of times) {
    for (const level of levels) yield draftOf({ measure: "quantile", time, level }, () => quantile(time, level));
  }
  for (const time of times) {
    yield draftOf({ measure: "mean", time }, () => findingOf(reward.mean(time)));
    yield draftOf({ measure: "variance", time }, () => findingOf(reward.variance(time)));
  }
}

/** The value from the one start, or the range over several. */
function findingOf({ values, errors, ...rest }: RewardValues): Finding {
  const ends = values.length > 1 ? [Math.min, Math.max] : [Math.min];
  const readings = ends.map((end) => {
    const value = values.reduce((a, b) => end(a, b));
    // A start that is not the extreme one adds only the part of its error that reaches past the extreme.
    const reach = errors.reduce((most, own, at) => Math.max(most, own - Math.abs(values[at] - value)), 0);
    return { value, error: reach };
  });
  return { ...rest, readings };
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
