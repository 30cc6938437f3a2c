// `hold U{reward<=y} goal` in steps: a plain until on the chain together with a counter of what it has earned.
import { ZERO } from "@sojourn/bdd";
import {
  CountingSpace,
  InputError,
  type Interval,
  type Place,
  type RewardStructure,
  spacingOf,
  stepsByReward,
} from "@sojourn/models";
import { once } from "../../core/index.js";
import type { Context } from "./context.js";
import { Numerics } from "./numerics.js";
import { reachProbability, type SymbolicProbability, type Until } from "./reachability.js";
import { stepUntil } from "./step-until.js";

export function rewardBoundedStepUntil(
  context: Context,
  until: Until,
  { time, structure, allowed }: { time: Interval; structure: RewardStructure; allowed: Interval },
  place: Place,
): SymbolicProbability {
  const { space, manager, numerics } = context;
  const { hold, goal } = until;
  // Before the first step that counts, a path goes on through the goal.
  const eventually = reachProbability(context, until);
  const earning = time.from > 0 ? hold : manager.without(manager.without(hold, goal), eventually.zero);
  const { state, impulses } = numerics.rewards(structure);
  const steps = stepsByReward(space, { state, impulses: impulses() }, earning);
  const rewards = steps.map(({ reward }) => reward);
  const stray = rewards.find((reward) => !(Number.isSafeInteger(reward) && reward >= 0));
  if (stray !== undefined) {
    const rule = "in a dtmc, a bound on a reward needs whole rewards that are not negative";
    throw new InputError(`${rule}, but a step earns ${stray}`, place);
  }
  const most = allowed.strict ? Math.ceil(allowed.to) - 1 : Math.floor(allowed.to);
  if (most < 0) return stepUntil(context, { hold, goal: ZERO }, time);
  const greatest = rewards.at(-1) ?? 0;
  if (greatest === 0 || most >= greatest * time.to) return stepUntil(context, until, time);

  const unit = spacingOf([0, ...rewards]);
  const limit = Math.floor(most / unit);
  numerics.workspace.require(1, limit);
  const counted = steps.map((step) => ({ ...step, reward: step.reward / unit }));
  const product = new CountingSpace(space, counted, limit);
  const own = new Numerics(product, numerics.workspace, numerics.settings);
  const onProduct = (outer: Context): Context => ({
    ...outer,
    space: product,
    reachable: product.reachable,
    graph: own.graph,
    numerics: own,
    start: undefined,
  });
  const [within, reached] = [hold, goal].map((states) => product.withCounts(states, 0, limit));
  const probability = stepUntil(onProduct(context), { hold: within, goal: reached }, time);
  return {
    get zero() {
      return product.atStart(probability.zero);
    },
    get one() {
      return product.atStart(probability.one);
    },
    solve(inner, wanted, complement) {
      const solved = probability.solve(onProduct(inner), product.withCounts(wanted, 0, 0), complement);
      return once(() => ({ value: product.atStart(solved().value), error: product.atStart(solved().error) }));
    },
  };
}
