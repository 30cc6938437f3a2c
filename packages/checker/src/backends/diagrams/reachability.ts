// What is collected, or reached, before a set of states is left for good.
import { type Diagram, ZERO } from "@sojourn/bdd";
import { type Deferred, once, type Reading } from "../../core/index.js";
import { type Context, tightened } from "./context.js";
import { regionOf, type Topology } from "./graph.js";
import { add, exact, inherit, mapIn, type Quantity, restrict, settled } from "./quantity.js";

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
  const inside = totalWithin(inner, region, context.numerics.flowInto(outside.value, region), wanted)();
  const positive = manager.nonZero(manager.plus(outside.value, outside.error));
  const reached =
    outside.error === ZERO ? ZERO : manager.and(manager.and(wanted, region), context.graph.backward(positive, region));
  return add(manager, [
    inherit(manager, inside, outside, inner.accuracy.epsilon, reached),
    restrict(manager, outside, wanted),
  ]);
}

/** A probability, with the states in which the graph alone shows it to be 0 or 1. Elsewhere it is neither. */
export interface SymbolicProbability {
  readonly zero: Diagram;
  readonly one: Diagram;
  /** Whether the complement is only found by subtraction. */
  readonly isOneSided?: boolean;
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
      withFloor(context, complement ? zero : one, reachable, wanted, (outcome) =>
        once(() => onLeaving(context, undecided, exact(outcome), wanted)),
      ),
  };
}

/**
 * A mean q of `weights`, which are 0 or `unit` in each state, to the accuracy that `context.floor` leaves. With the floor
 * in place of 0 the mean is q + floor (1 - q), so that no solver has to chase a rarer one.
 */
export function withFloor(
  { manager, floor }: Context,
  weights: Diagram,
  unit: Diagram,
  wanted: Diagram,
  mean: (weights: Diagram) => Deferred<Quantity>,
): Deferred<Quantity> {
  if (!floor) return mean(weights);
  const raised = mean(manager.max(weights, manager.times(unit, manager.constant(floor))));
  const lower = ({ value, error }: Reading): Reading => ({
    value: Math.max(0, value - floor) / (1 - floor),
    error: error / (1 - floor),
  });
  return once(() => mapIn(manager, raised(), wanted, lower));
}
