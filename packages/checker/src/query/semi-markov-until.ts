// `hold U<=time goal` on an smp: the distribution function of a passage, from each wanted state.
import { type Diagram, ONE, OutOfReachError, StateIndex, targetLevels, ZERO } from "@sojourn/bdd";
import type { Interval, StateSpace } from "@sojourn/models";
import { isBefore, isFixed, justBefore, type Law, lawOf } from "@sojourn/solvers";
import type { Context } from "./context.js";
import { openPassage } from "./passage-setup.js";
import { add, exact, once, type Quantity } from "./quantity.js";
import { type Probability, reachProbability } from "./reachability.js";

/** After the first number of multiplications, a question is refused if it is heading for the second: about an hour. */
const TRIAL_WORK = 2e9;
const MOST_WORK = 2e12;

interface Until {
  readonly hold: Diagram;
  readonly goal: Diagram;
  readonly time: number;
}

export function timedSemiMarkovUntil(
  space: StateSpace,
  { hold, goal }: Omit<Until, "time">,
  bound: Interval,
): Probability {
  const { manager, reachable } = space;
  const time = bound.strict ? justBefore(bound.to) : bound.to;
  const until = { hold, goal, time };
  // A path whose shortest time is just the bound has a chance only if all its delays are fixed.
  const never = once(() => {
    const sooner = extremeTimes(space, until, "min", ({ least }) => least);
    const exactly = extremeTimes(space, until, "min", (law) => (isFixed(law) ? law.least : Infinity));
    const possible = manager.or(
      manager.where(sooner, (least) => isBefore(least, time)),
      manager.where(exactly, Number.isFinite),
    );
    return manager.without(reachable, possible);
  });
  const always = once(() => {
    const sure = { ...until, hold: reachProbability(space, hold, goal).one };
    // A delay that is not fixed ends before its greatest length, so a path with one meets a strict bound too.
    const longest = (law: Law): number => (isFixed(law) ? law.most : Math.max(law.least, law.most - (bound.to - time)));
    const latest = extremeTimes(space, sure, "max", longest);
    return manager.and(reachable, manager.where(latest, Number.isFinite));
  });
  return {
    get zero() {
      return never();
    },
    get one() {
      return always();
    },
    solve: (context, wanted, complement) =>
      once(() => {
        const inside = solveEach(context, until, manager.without(wanted, goal));
        const { value, error } = add(manager, [inside, exact(manager.and(wanted, goal))]);
        return { value: complement ? manager.apply((all, part) => all - part, wanted, value) : value, error };
      }),
  };
}

/** By state, the least or the greatest length of a path to the goal (Bellman and Ford); infinite beyond the bound. */
function extremeTimes(
  space: StateSpace,
  { hold, goal, time }: Until,
  end: "min" | "max",
  lengthOf: (law: Law) => number,
): Diagram {
  const { manager, branches, bits } = space;
  const [infinite, absent] = [Infinity, end === "min" ? Infinity : -Infinity].map((value) => manager.constant(value));
  const lengths = branches
    .map(({ delay, probabilities }) => manager.ite(probabilities, manager.constant(lengthOf(lawOf(delay))), absent))
    .reduce((all, part) => manager[end](all, part), absent);
  const extend = (step: number, rest: number): number => {
    if (step === -Infinity) return step;
    return isBefore(time, step + rest) ? Infinity : step + rest;
  };
  const through = manager.without(hold, goal);
  const outside = manager.ite(goal, ZERO, infinite);
  const longestSimplePath = space.countStates(through);
  let times = end === "min" ? outside : manager.without(outside, through);
  for (let round = 0; ; round++) {
    const extended = manager.apply(extend, lengths, manager.transpose(times));
    const next = manager.ite(through, manager[`${end}Over`](extended, targetLevels(bits)), outside);
    if (next === times) return times;
    // What still grows now is on a loop that takes time.
    times = round < longestSimplePath ? next : manager.apply((a, b) => (a === b ? a : Infinity), times, next);
  }
}

function solveEach(context: Context, { hold, goal, time }: Until, wanted: Diagram): Quantity {
  const { space, manager, numerics, accuracy, trace } = context;
  using passage = openPassage(numerics, wanted, hold, goal);
  if (!passage) return exact(ZERO);
  const { index } = passage.region;
  const starts: number[] = [];
  index.forEachNonZero(wanted, (state) => starts.push(state));
  let work = 0;
  const found = starts.map((state, done) => {
    if (work > TRIAL_WORK && (work / done) * starts.length > MOST_WORK) {
      throw new OutOfReachError(
        `On an smp, a time bound takes one inversion for each state, and ${starts.length.toLocaleString("en-US")} ` +
          "would take hours. Ask for fewer states, with a filter.",
      );
    }
    const curve = passage.curve({ states: [state], weights: [1] }, { absolute: true });
    const [{ cdf }] = curve.read([time], accuracy.epsilon, "cdf");
    const { provenance } = curve;
    work += Number(provenance.stats.multiplications);
    trace.record(provenance, cdf.error.kind);
    trace.atLimit ||= cdf.error.size > accuracy.epsilon;
    return cdf;
  });
  trace.isAbsolute = true;
  const solved = new StateIndex(manager, manager.and(wanted, index.states), space.bits);
  return {
    value: manager.min(
      ONE,
      solved.toDiagram((position) => Math.max(0, found[position].value)),
    ),
    error: solved.toDiagram((position) => found[position].error.size),
  };
}
