// `hold U<=time goal` on an smp: the distribution function of a passage, from each wanted state.
import { type Diagram, ONE, OutOfReachError, StateIndex, ZERO } from "@sojourn/bdd";
import type { Interval } from "@sojourn/models";
import { type DelayDistribution, distributionOf, isBefore, justBefore, PassageTime, tuning } from "@sojourn/solvers";
import { once, oneMinus } from "../../core/index.js";
import type { Context } from "./context.js";
import { openPassage } from "./passage-region.js";
import { add, exact, mapIn, type Quantity } from "./quantity.js";
import { reachProbability, type SymbolicProbability, type Until } from "./reachability.js";
import { pathLengths } from "./shortest-paths.js";

export function semiMarkovUntil({ space }: Context, until: Until, bound: Interval): SymbolicProbability {
  const { manager, reachable, branches } = space;
  const { hold, goal } = until;
  const time = bound.strict ? justBefore(bound.to) : bound.to;
  const durations = (end: "min" | "max", within: Diagram, lengthOf: (delay: DelayDistribution) => number): Diagram =>
    pathLengths(space, end, {
      edges: branches.map(({ delay, probabilities }) => ({
        matrix: probabilities,
        length: lengthOf(distributionOf(delay)),
      })),
      through: manager.without(within, goal),
      goal,
      isWithin: (edge, rest) => !isBefore(time, edge + rest),
    });
  // A path whose shortest time is just the bound has a chance only if all its delays are fixed.
  const never = once(() => {
    const sooner = durations("min", hold, ({ least }) => least);
    const exactly = durations("min", hold, (delay) => (delay.isFixed ? delay.least : Infinity));
    const possible = manager.or(
      manager.where(sooner, (least) => isBefore(least, time)),
      manager.where(exactly, Number.isFinite),
    );
    return manager.without(reachable, possible);
  });
  const always = once(() => {
    // A delay that is not fixed ends before its greatest length, so a path with one meets a strict bound too.
    const longest = (delay: DelayDistribution): number =>
      delay.isFixed ? delay.most : Math.max(delay.least, delay.most - (bound.to - time));
    const latest = durations("max", reachProbability(space, until).one, longest);
    return manager.and(reachable, manager.where(latest, Number.isFinite));
  });
  return {
    get zero() {
      return never();
    },
    get one() {
      return always();
    },
    isOneSided: true,
    solve: (context, wanted, complement) =>
      once(() => {
        const inside = solveEach(context, until, time, manager.without(wanted, goal));
        const found = add(manager, [inside, exact(manager.and(wanted, goal))]);
        return complement ? mapIn(manager, found, wanted, oneMinus) : found;
      }),
  };
}

function solveEach(context: Context, { hold, goal }: Until, time: number, wanted: Diagram): Quantity {
  const { space, manager, numerics, accuracy, log } = context;
  using passage = openPassage(numerics, wanted, hold, goal);
  if (!passage) return exact(ZERO);
  const { index } = passage.region;
  const starts: number[] = [];
  index.forEachNonZero(wanted, (state) => starts.push(state));
  const error = { kind: "bound", size: 0 } as const;
  const found = starts.map((state, done) => {
    const { work } = passage;
    if (work > tuning.checker.inversionTrialWork && (work / done) * starts.length > tuning.work.limit) {
      throw new OutOfReachError(
        `On an smp, a time bound takes one inversion for each state, and ${starts.length.toLocaleString("en-US")} ` +
          "would take hours. Ask for fewer states, with a filter.",
        { reason: "work" },
      );
    }
    const cdf = new PassageTime(passage, { states: [state], weights: [1], isComplete: true, error }, accuracy).cdf(
      time,
    );
    log.record({ method: cdf.method, stats: cdf.stats }, cdf.error.kind);
    log.isFinal ||= cdf.error.size > accuracy.epsilon;
    return cdf;
  });
  log.isAbsolute = true;
  const solved = new StateIndex(manager, manager.and(wanted, index.states), space.bits);
  return {
    value: manager.min(
      ONE,
      solved.toDiagram((position) => Math.max(0, found[position].value)),
    ),
    error: solved.toDiagram((position) => found[position].error.size),
  };
}
