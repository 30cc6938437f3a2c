// `hold U[from,to] goal` in steps: `goal` holds at some step from `from` to `to`, and `hold` at all steps before that.
import { type Diagram, ZERO } from "@sojourn/bdd";
import type { Interval } from "@sojourn/models";
import { UNDERFLOW, UNIT_ROUNDOFF } from "@sojourn/solvers";
import { once } from "../../core/index.js";
import type { Context } from "./context.js";
import { lasting, untilProbability } from "./paths.js";
import { add, exact } from "./quantity.js";
import type { SymbolicProbability, Until } from "./reachability.js";

/**
 * It is solved as in continuous time, where graph analysis finds only some of the states that have 0 or 1. The others
 * take a search of as many steps as the bound has, so they are found only if they are asked for.
 */
export function stepUntil(context: Context, until: Until, { from, to }: Interval): SymbolicProbability {
  const { manager, reachable } = context;
  const { hold, goal } = until;
  const rest = untilProbability(context, until, { from: 0, to: to - from });
  if (from === 0 && to === Infinity) return rest;
  let numerical = rest;
  if (from > 0 && hold === reachable) numerical = lasting(context, hold, from, rest);
  else if (from > 0) numerical = lasting(context, hold, from - 1, afterStep(context, hold, rest));

  const outside = (states: Diagram): Diagram => manager.without(reachable, states);
  const maySucceed = (later: Diagram): Diagram => manager.and(hold, before(context, later));
  const mayFail = (later: Diagram): Diagram => manager.or(outside(hold), before(context, later));
  const zero = once(() => {
    const inTime = (later: Diagram): Diagram => manager.or(goal, maySucceed(later));
    const last = to < Infinity ? repeated(context, inTime, goal, to - from) : outside(rest.zero);
    return outside(repeated(context, maySucceed, last, from));
  });
  const one = once(() => {
    const tooLate = (later: Diagram): Diagram => manager.without(mayFail(later), goal);
    const last = to < Infinity ? repeated(context, tooLate, outside(goal), to - from) : outside(rest.one);
    return outside(repeated(context, mayFail, last, from));
  });
  return {
    get zero() {
      return zero();
    },
    get one() {
      return one();
    },
    solve(inner, wanted, complement) {
      const solved = numerical.solve(inner, wanted, complement);
      return once(() => {
        const { value, error } = solved();
        const isDoubtful = manager.without(error, value) !== ZERO;
        return { value, error: isDoubtful ? manager.without(error, complement ? one() : zero()) : error };
      });
    },
  };
}

/** The states from which some path is in `states` after just so many steps, and in `hold` before. */
export function canBeInAtStep(context: Context, states: Diagram, hold: Diagram, steps: number): Diagram {
  return repeated(context, (later) => context.manager.and(hold, before(context, later)), states, steps);
}

/** The states with a step into the set. A deadlock steps to itself. */
function before({ manager, space }: Context, states: Diagram): Diagram {
  return manager.or(space.graph.predecessors(states), manager.and(space.deadlocks, states));
}

/** Applies a map to a set so many times. The sets must repeat, and from then on nothing is computed. */
function repeated({ numerics }: Context, next: (set: Diagram) => Diagram, first: Diagram, times: number): Diagram {
  const positions = new Map<Diagram, number>();
  for (let set = first; ; set = next(set)) {
    const [done, earlier] = [positions.size, positions.get(set)];
    if (done === times) return set;
    if (earlier !== undefined) return [...positions.keys()][earlier + ((times - earlier) % (done - earlier))];
    positions.set(set, done);
    numerics.settings.monitor.progress({ phase: "graph analysis" });
  }
}

/** `hold` now, and `rest` from the next state on. */
function afterStep(context: Context, hold: Diagram, rest: SymbolicProbability): SymbolicProbability {
  const { space, manager, reachable, numerics } = context;
  const canLeave = (states: Diagram): Diagram => before(context, manager.without(reachable, states));
  // The sum over the targets is a tree of the bits, or runs along a row.
  const rounding = manager.constant((space.matrix?.starts.length ?? space.bits + 2) * 2 * UNIT_ROUNDOFF);
  return {
    zero: manager.without(reachable, manager.and(hold, canLeave(rest.zero))),
    one: manager.without(hold, canLeave(rest.one)),
    solve(inner, wanted, complement) {
      const from = manager.and(wanted, hold);
      const stuck = manager.and(from, space.deadlocks);
      const later = rest.solve(inner, manager.or(space.graph.successors(from), stuck), complement);
      const meanOf = (values: Diagram): Diagram =>
        manager.plus(numerics.flowInto(values, from), manager.times(stuck, values));
      return once(() => {
        const [value, error] = [meanOf(later().value), meanOf(later().error)];
        const positive = manager.and(
          from,
          before(context, manager.nonZero(manager.plus(later().value, later().error))),
        );
        const own = manager.plus(
          manager.times(value, rounding),
          manager.times(positive, manager.constant(UNDERFLOW / 4)),
        );
        const failed = exact(complement ? manager.without(wanted, hold) : ZERO);
        return add(manager, [failed, { value, error: manager.plus(error, own) }]);
      });
    },
  };
}
