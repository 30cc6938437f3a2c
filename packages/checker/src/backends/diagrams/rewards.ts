// Expected rewards.
import { type Diagram, ZERO } from "@sojourn/bdd";
import { InputError, type RewardPath, type RewardStructure } from "@sojourn/models";
import type { Deferred } from "../../core/index.js";
import type { Context } from "./context.js";
import { regionOf } from "./graph.js";
import { longRunMean, totalReward } from "./long-run.js";
import { add, type Quantity, settled } from "./quantity.js";
import { rewardUntil } from "./reachability.js";
import { semanticsOf } from "./semantics.js";

/** `path` has its goal evaluated. */
export function expectedReward(
  context: Context,
  structure: RewardStructure,
  path: Exclude<RewardPath, { kind: "reach" }> | { readonly kind: "reach"; readonly goal: Diagram },
  wanted: Diagram,
): Deferred<Quantity> {
  const { space, manager, numerics } = context;
  const { state, transition } = numerics.rewards(structure);
  const earnings = manager.plus(semanticsOf(space).earningsOf(space, state), transition);
  switch (path.kind) {
    case "longRun":
      return signed(context, earnings, (part) => longRunMean(context, part, wanted));
    case "total":
      requireNonNegative(context, structure);
      return totalReward(context, earnings, wanted);
    case "reach":
      requireNonNegative(context, structure);
      return rewardUntil(context, earnings, path.goal, wanted);
    case "accumulated":
      return signed(context, earnings, (part) => expectedAt(context, part, path.time, true, wanted));
    case "instantaneous":
      return signed(context, state, (part) => expectedAt(context, part, path.time, false, wanted));
  }
}

/** The expected value of non-negative `weights` at a time, or their integral up to it. */
function expectedAt(
  context: Context,
  weights: Diagram,
  time: number,
  accumulated: boolean,
  wanted: Diagram,
): Deferred<Quantity> {
  const { manager, graph, reachable, numerics } = context;
  if (time === 0) return settled(accumulated ? ZERO : manager.times(wanted, weights));
  const region = regionOf(context, wanted, graph.backward(manager.nonZero(weights), reachable));
  const request = { region, wanted: manager.and(wanted, region), weights: manager.times(region, weights) };
  return numerics.transient(context, { ...request, time, accumulated, convex: true });
}

/** Extends a linear measure of non-negative weights to any weights. */
function signed(
  { manager }: Context,
  weights: Diagram,
  measure: (weights: Diagram) => Deferred<Quantity>,
): Deferred<Quantity> {
  const negate = (values: Diagram): Diagram => manager.times(values, manager.constant(-1));
  const losses = manager.max(negate(weights), ZERO);
  if (losses === ZERO) return measure(weights);
  const [gain, loss] = [measure(manager.max(weights, ZERO)), measure(losses)];
  return () => add(manager, [gain(), { value: negate(loss().value), error: loss().error }]);
}

function requireNonNegative({ space, manager, numerics }: Context, structure: RewardStructure): void {
  const { state, transition } = numerics.rewards(structure);
  const negative = manager.where(manager.min(state, transition), (value) => value < 0);
  if (negative === ZERO) return;
  const cause = `a total needs rewards that are not negative, but this one is negative in the state ${space.describe(negative)}`;
  throw new InputError(cause, structure.place);
}
