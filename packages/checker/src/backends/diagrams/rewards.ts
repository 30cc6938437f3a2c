// Expected rewards. The solvers take weights that are not negative, so gains and losses are solved apart.
import { type Diagram, type Manager, ONE, OutOfReachError, ZERO } from "@sojourn/bdd";
import { located, type RewardPath, type RewardStructure } from "@sojourn/models";
import { type Deferred, once } from "../../core/index.js";
import { calculateIn } from "./arithmetic.js";
import type { Context } from "./context.js";
import { regionOf } from "./graph.js";
import { endingIn, longRunMean } from "./long-run.js";
import type { Numerics } from "./numerics.js";
import { add, exact, greatest, type Quantity, settled, statesWhere } from "./quantity.js";
import { reachProbability, totalWithin } from "./reachability.js";
import { semanticsOf } from "./semantics.js";

/** What a structure earns in each state by staying there, and on request by leaving it. */
export function earningsOf(numerics: Numerics, structure: RewardStructure, withTransitions: boolean): Diagram {
  const { space } = numerics;
  const { state, transition } = numerics.rewards(structure);
  return space.manager.plus(semanticsOf(space).earningsOf(space, state), withTransitions ? transition : ZERO);
}

export function gainsAndLosses(manager: Manager, earnings: Diagram): [gains: Diagram, losses: Diagram] {
  return [manager.max(earnings, ZERO), manager.max(manager.times(earnings, manager.constant(-1)), ZERO)];
}

/** `path` has its goal evaluated. */
export function expectedReward(
  context: Context,
  structure: RewardStructure,
  path: Exclude<RewardPath, { kind: "reach" | "coSafe" }> | { readonly kind: "reach"; readonly goal: Diagram },
  wanted: Diagram,
): Deferred<Quantity> {
  const earnings = earningsOf(context.numerics, structure, path.kind !== "instantaneous");
  switch (path.kind) {
    case "longRun":
      return signed(context, earnings, (part) => longRunMean(context, part, wanted));
    case "total":
      return totalReward(context, earnings, wanted, structure);
    case "reach":
      return rewardUntil(context, earnings, path.goal, wanted);
    case "accumulated":
    case "instantaneous":
      return signed(context, earnings, (part) =>
        expectedAt(context, part, path.time, path.kind === "accumulated", wanted),
      );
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

/** The expected total until `goal`. Where the goal may be missed it is infinite by convention, whatever the sign. */
function rewardUntil(context: Context, earnings: Diagram, goal: Diagram, wanted: Diagram): Deferred<Quantity> {
  const { manager, reachable } = context;
  const { one } = reachProbability(context, { hold: reachable, goal });
  const finite = signed(context, earnings, (part) => totalWithin(context, manager.without(one, goal), part, wanted));
  return () => add(manager, [finite(), infiniteIn(manager, manager.without(wanted, one), Infinity)]);
}

/**
 * The expected total over all time. It is infinite where a closed class that earns can be reached. Where both gains and
 * losses go on for ever, the long-run mean gives the sign.
 */
function totalReward(
  context: Context,
  earnings: Diagram,
  wanted: Diagram,
  { place }: RewardStructure,
): Deferred<Quantity> {
  const { space, manager, numerics } = context;
  const [gaining, losing] = gainsAndLosses(manager, earnings).map((part) => endingIn(context, part));
  const endless = manager.or(gaining, losing);
  const passing = manager.without(manager.without(space.reachable, endless), numerics.bsccs().recurrent);
  const finite = signed(context, earnings, (part) => totalWithin(context, passing, part, wanted));
  const both = manager.and(wanted, manager.and(gaining, losing));
  const drift = both === ZERO ? settled(ZERO) : signed(context, earnings, (part) => longRunMean(context, part, both));
  return () => {
    const open = statesWhere(manager, drift(), both, ({ value, error }) => Math.abs(value) <= error);
    if (open !== ZERO) {
      const cause = `from the state ${space.describe(open)} this gains and loses for ever, with a mean too near 0 to give the total a sign`;
      throw new OutOfReachError(located(cause, place), { reason: "undecided" });
    }
    const falling = manager.or(
      manager.without(losing, gaining),
      statesWhere(manager, drift(), both, ({ value }) => value < 0),
    );
    const infinite = manager.and(wanted, endless);
    return add(manager, [
      finite(),
      infiniteIn(manager, manager.without(infinite, falling), Infinity),
      infiniteIn(manager, manager.and(infinite, falling), -Infinity),
    ]);
  };
}

const infiniteIn = (manager: Manager, states: Diagram, value: number): Quantity =>
  exact(manager.times(states, manager.constant(value)));

/** Extends a linear measure of non-negative weights to any weights. */
function signed(
  { manager, log }: Context,
  weights: Diagram,
  measure: (weights: Diagram) => Deferred<Quantity>,
): Deferred<Quantity> {
  const [gains, losses] = gainsAndLosses(manager, weights);
  if (losses === ZERO) return measure(weights);
  const [gain, loss] = [measure(gains), measure(losses)];
  return once(() => {
    const { open, undefinedIn: _, ...difference } = calculateIn(manager, "minus", gain(), loss(), ONE);
    if (open !== ZERO)
      throw new OutOfReachError("Both the gains and the losses are beyond the range of double precision.", {
        reason: "range",
      });
    log.cancellation = Math.max(log.cancellation, greatest(manager, manager.min(gain().value, loss().value)));
    return difference;
  });
}
