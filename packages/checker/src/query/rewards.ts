// Expected rewards.
import { type Diagram, ZERO } from "@sojourn/bdd";
import { InputError, type RewardPath, type RewardStructure } from "@sojourn/models";
import type { Context } from "./context.js";
import { longRunMean, totalReward } from "./long-run.js";
import { add, type Deferred, exact, settled } from "./quantity.js";
import { regionOf, rewardUntil } from "./reachability.js";
import { perVisit } from "./semi-markov.js";

/** The expected value of non-negative `weights` at a time, or their integral up to it. */
export function expectedAt(
  context: Context,
  { weights, time, accumulated }: { weights: Diagram; time: number; accumulated: boolean },
  wanted: Diagram,
): Deferred {
  const { manager, graph, reachable, numerics } = context;
  if (time === 0) return settled(accumulated ? ZERO : manager.times(wanted, weights));
  const region = regionOf(context, wanted, graph.backward(manager.nonZero(weights), reachable));
  const problem = { region, wanted: manager.and(wanted, region), weights: manager.times(region, weights) };
  return numerics.transient(context, { ...problem, time, accumulated, convex: true });
}

/** What a structure earns per time unit (on an smp, per visit) in each state, by staying and by firing. */
export function earningOf({ space, manager, numerics }: Context, structure: RewardStructure): Diagram {
  const { state, transition } = numerics.rewards(structure);
  return manager.plus(perVisit(space, state), transition);
}

/** Extends a linear measure of non-negative weights to any weights. */
export function signed(context: Context, weights: Diagram, measure: (weights: Diagram) => Deferred): Deferred {
  const { manager } = context;
  const negate = (values: Diagram): Diagram => manager.times(values, manager.constant(-1));
  const losses = manager.max(negate(weights), ZERO);
  if (losses === ZERO) return measure(weights);
  const [gain, loss] = [measure(manager.max(weights, ZERO)), measure(losses)];
  return () => add(manager, [gain(), { value: ZERO, error: loss().error }, exact(negate(loss().value))]);
}

/** `path` has its goal evaluated. */
export function expectedReward(
  context: Context,
  structure: RewardStructure,
  path: Exclude<RewardPath, { kind: "reach" }> | { readonly kind: "reach"; readonly goal: Diagram },
  wanted: Diagram,
): Deferred {
  requireNonNegative(context, structure);
  const earning = earningOf(context, structure);
  switch (path.kind) {
    case "longRun":
      return longRunMean(context, earning, wanted);
    case "total":
      return totalReward(context, earning, wanted);
    case "reach":
      return rewardUntil(context, earning, path.goal, wanted);
    case "accumulated":
      return expectedAt(context, { weights: earning, time: path.time, accumulated: true }, wanted);
    case "instantaneous": {
      const weights = context.numerics.rewards(structure).state;
      return expectedAt(context, { weights, time: path.time, accumulated: false }, wanted);
    }
  }
}

function requireNonNegative({ space, manager, numerics }: Context, structure: RewardStructure): void {
  const { state, transition } = numerics.rewards(structure);
  const negative = manager.where(manager.min(state, transition), (value) => value < 0);
  if (negative === ZERO) return;
  const cause = `R needs rewards that are not negative, but this one is negative in the state ${space.describe(negative)}`;
  throw new InputError(cause, structure.place);
}
