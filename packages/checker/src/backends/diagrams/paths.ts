// The probability of a path formula.
import { type Diagram, ZERO } from "@sojourn/bdd";
import type { Interval } from "@sojourn/models";
import { type Deferred, once } from "../../core/index.js";
import { type Context, tightened } from "./context.js";
import { regionOf, type Topology } from "./graph.js";
import { add, exact, inherit, type Quantity, restrict, settled } from "./quantity.js";
import { reachProbability, type SymbolicProbability, type Until, undecidedOf } from "./reachability.js";

export function complementOf(probability: SymbolicProbability): SymbolicProbability {
  return {
    get zero() {
      return probability.one;
    },
    get one() {
      return probability.zero;
    },
    isOneSided: probability.isOneSided,
    solve: (context, wanted, complement) => probability.solve(context, wanted, !complement),
  };
}

/** The event of being in `states` now. */
function certainty({ manager, reachable }: Topology, states: Diagram): SymbolicProbability {
  const zero = manager.without(reachable, states);
  return {
    zero,
    one: states,
    solve: (_, wanted, complement) => settled(manager.and(wanted, complement ? zero : states)),
  };
}

/** `hold U[from,to] goal`: first `hold` must last until `from`, then the goal must come within the time that is left. */
export function untilProbability(
  topology: Topology,
  { hold, goal }: Until,
  { from, to }: Interval,
): SymbolicProbability {
  const { manager, graph, reachable } = topology;
  let rest = certainty(topology, goal);
  if (to === Infinity) rest = reachProbability(topology, { hold, goal });
  else if (to > from) {
    const zero = manager.without(reachable, graph.backward(goal, manager.without(hold, goal)));
    rest = afterTime(topology, { zero, one: goal, time: to - from, convex: false }, rest);
  }
  return from === 0 ? rest : lasting(topology, hold, from, rest);
}

/** `hold` lasts up to a time and at it, and `rest` is the probability from there. */
export function lasting(
  topology: Topology,
  hold: Diagram,
  time: number,
  rest: SymbolicProbability,
): SymbolicProbability {
  const { manager, graph, reachable } = topology;
  // In any positive continuous time, every finite path has a chance to be run to its end and no further.
  const zero = manager.without(reachable, graph.backward(manager.without(hold, rest.zero), hold));
  const one = manager.without(reachable, graph.backward(manager.without(reachable, manager.and(hold, rest.one)), hold));
  return afterTime(topology, { zero, one, time, convex: hold === reachable }, rest);
}

interface Phase {
  /** Entering these states during the phase decides the event. */
  readonly zero: Diagram;
  readonly one: Diagram;
  readonly time: number;
  /** Whether the model itself never leads from those states back to undecided ones. */
  readonly convex: boolean;
}

/** An event that is decided during a phase, or else has the probability `rest` from where the phase ends. */
function afterTime(
  topology: Topology,
  { zero, one, time, convex }: Phase,
  rest: SymbolicProbability,
): SymbolicProbability {
  const { manager } = topology;
  const undecided = undecidedOf(topology, { zero, one });
  const isRestExact = manager.and(undecided, undecidedOf(topology, rest)) === ZERO;

  function solve(whole: Context, wanted: Diagram, complement: boolean): Deferred<Quantity> {
    const sure = complement ? zero : one;
    const known = exact(manager.and(wanted, sure));
    const region = regionOf(whole, wanted, undecided);
    if (region === ZERO) return () => known;
    const context = isRestExact && !whole.accuracy.absolute ? whole : tightened(whole, 3);
    const request = { region, wanted: manager.and(wanted, region), time, convex };
    const { numerics, accuracy } = context;
    const decided = numerics.transient(context, {
      ...request,
      weights: numerics.flowInto(sure, region),
      accumulated: true,
    });
    const pose = (): Deferred<Quantity> => {
      const later = rest.solve({ ...context, start: undefined, isReserve: false }, region, complement)();
      const remaining = numerics.transient(context, { ...request, weights: later.value, accumulated: false });
      return once(() =>
        add(manager, [known, decided(), inherit(manager, remaining(), later, accuracy.epsilon, request.wanted)]),
      );
    };
    // The later phase is solved at once, so that this one can share its pass with other properties; but not in reserve.
    return context.isReserve && !isRestExact ? once(() => pose()()) : pose();
  }
  return { zero, one, solve };
}

/** `X[from,to] goal`. A deadlock steps to itself, at rate 1. */
export function nextProbability(
  { space, numerics }: Context,
  goal: Diagram,
  { from, to }: Interval,
): SymbolicProbability {
  const { manager, reachable, deadlocks } = space;
  const rateInto = (states: Diagram): Diagram =>
    manager.plus(numerics.flowInto(states, reachable), manager.and(deadlocks, states));
  const hit = rateInto(goal);
  const miss = rateInto(manager.without(reachable, goal));
  const total = manager.plus(hit, miss);
  const share = (part: Diagram): Diagram => manager.apply((rate, all) => (rate === 0 ? 0 : rate / all), part, total);
  const byRate = (chance: (rate: number) => number): Diagram =>
    manager.map(total, (rate) => (rate === 0 ? 0 : chance(rate)));
  const inTime = byRate((rate) => -Math.exp(-rate * from) * Math.expm1(-rate * (to - from)));
  const outOfTime = byRate((rate) => Math.exp(-rate * to) - Math.expm1(-rate * from));
  // A sum of rates rounds once for each bit, and exp(-x) multiplies that relative error by x.
  const rounding = byRate(
    (rate) =>
      2 *
      (space.bits + 2) *
      Number.EPSILON *
      (1 + Math.min(rate * (to < Infinity ? to : from), -Math.log(Number.MIN_VALUE))),
  );
  const zero = from === to ? reachable : manager.without(reachable, hit);
  const one = from === 0 && to === Infinity ? manager.without(reachable, miss) : ZERO;
  return {
    zero,
    one,
    solve: (_, wanted, complement) => {
      const inside = manager.times(share(complement ? miss : hit), inTime);
      const value = complement ? manager.plus(inside, outOfTime) : inside;
      const error = manager.times(undecidedOf(space, { zero, one }), manager.times(value, rounding));
      return () => restrict(manager, { value, error }, wanted);
    },
  };
}
