// What is collected, or reached, before a set of states is left for good.
import { type Diagram, targetLevels, ZERO } from "@sojourn/bdd";
import type { StateSpace } from "@sojourn/models";
import { type Deferred, once } from "../../core/index.js";
import { type Context, tightened } from "./context.js";
import { regionOf, type Topology } from "./graph.js";
import { add, exact, inherit, type Quantity, restrict, settled } from "./quantity.js";

/** For each state of `from`, the sum over its transitions of the rate times the target's value. */
export function flowInto({ manager, rates, bits }: StateSpace, values: Diagram, from: Diagram): Diagram {
  if (values === ZERO) return ZERO;
  return manager.multiply(manager.times(from, rates), manager.transpose(values), targetLevels(bits));
}

/** The expected total of `earnings` until `states` is left, which must happen almost surely. */
export function totalWithin(context: Context, states: Diagram, earnings: Diagram, wanted: Diagram): Deferred<Quantity> {
  const { manager, graph, numerics } = context;
  const undecided = graph.backward(manager.and(states, manager.nonZero(earnings)), states);
  const region = regionOf(context, wanted, undecided);
  if (region === ZERO) return settled(ZERO);
  return numerics.absorption(context, region, manager.times(region, earnings), manager.and(wanted, region));
}

/**
 * The expected value of `outcome` in the first state outside `undecided`, a set that is left almost surely. The
 * outcome is not negative, and must be known in the wanted states outside the set and wherever it can be left to.
 */
export function onLeaving(context: Context, undecided: Diagram, outcome: Quantity, wanted: Diagram): Quantity {
  const { space, manager } = context;
  const outside = restrict(manager, outcome, manager.without(space.reachable, undecided));
  const region = regionOf(context, wanted, undecided);
  const inner = outside.error === ZERO ? context : tightened(context, 2);
  const inside = totalWithin(inner, region, flowInto(space, outside.value, region), wanted)();
  return add(manager, [inherit(manager, inside, outside, inner.accuracy.epsilon), restrict(manager, outside, wanted)]);
}

/** A probability, with the states in which the graph alone shows it to be 0 or 1. Elsewhere it is neither. */
export interface SymbolicProbability {
  readonly zero: Diagram;
  readonly one: Diagram;
  solve(context: Context, wanted: Diagram, complement: boolean): Deferred<Quantity>;
}

export function undecidedOf(
  { manager, reachable }: Topology,
  { zero, one }: Pick<SymbolicProbability, "zero" | "one">,
): Diagram {
  return manager.without(manager.without(reachable, zero), one);
}

/** The operands of `hold U goal`. */
export interface Until {
  readonly hold: Diagram;
  readonly goal: Diagram;
}

/** The probability of reaching `goal` through `hold`, at any time. */
export function reachProbability(topology: Topology, { hold, goal }: Until): SymbolicProbability {
  const { manager, graph, reachable } = topology;
  const through = manager.without(hold, goal);
  const zero = manager.without(reachable, graph.backward(goal, through));
  const one = manager.without(reachable, graph.backward(zero, through));
  const undecided = undecidedOf(topology, { zero, one });
  return {
    zero,
    one,
    solve: (context, wanted, complement) =>
      once(() => onLeaving(context, undecided, exact(complement ? zero : one), wanted)),
  };
}

/** The expected total of `earnings` until `goal`; infinite where the goal may be missed. */
export function rewardUntil(context: Context, earnings: Diagram, goal: Diagram, wanted: Diagram): Deferred<Quantity> {
  const { manager, reachable } = context;
  const { one } = reachProbability(context, { hold: reachable, goal });
  const finite = totalWithin(context, manager.without(one, goal), earnings, wanted);
  return withInfinity(context, finite, manager.without(wanted, one));
}

export function withInfinity({ manager }: Context, finite: Deferred<Quantity>, infinite: Diagram): Deferred<Quantity> {
  return () => add(manager, [finite(), exact(manager.times(infinite, manager.constant(Infinity)))]);
}
