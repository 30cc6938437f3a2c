// `hold U^{time<=t, reward<=y} goal`. With the goal made absorbing and free, this is the chance of being there at t with
// at most y earned.
import { type Diagram, ONE, StateIndex, ZERO } from "@sojourn/bdd";
import { InputError, type Interval, type Place, type RewardStructure, type StateSpace } from "@sojourn/models";
import { AccumulatedReward, fits, justBelow, refine, tolerance, tuning } from "@sojourn/solvers";
import { once, oneMinus } from "../../core/index.js";
import { type Context, tightened } from "./context.js";
import { regionOf } from "./graph.js";
import { untilProbability } from "./paths.js";
import { add, exact, greatest, mapIn, type Quantity } from "./quantity.js";
import { reachProbability, type SymbolicProbability, type Until, undecidedOf } from "./reachability.js";
import { type Earnings, performabilityProblem } from "./reward-chain.js";
import { pathLengths } from "./shortest-paths.js";

/** A chain that moves only in `through`, and earns only there. */
interface Problem extends Earnings {
  readonly through: Diagram;
  readonly goal: Diagram;
  readonly rates: Diagram;
  readonly limit: number;
}

export function rewardBoundedUntil(
  context: Context,
  until: Until,
  { time, structure, allowed }: { time: Interval; structure: RewardStructure; allowed: Interval },
  place: Place,
): SymbolicProbability {
  const { space, manager, numerics } = context;
  const { goal } = until;
  if (time.from > 0) throw new InputError("beside a bound on a reward, time can only be bounded from above", place);
  if (time.to === 0 || allowed.to === Infinity) return untilProbability(context, until, time);
  const eventually = reachProbability(context, until);
  const through = manager.without(manager.without(space.reachable, eventually.zero), goal);
  const earned = numerics.rewards(structure);
  const whole = {
    through,
    goal,
    rates: space.rates,
    state: manager.times(through, earned.state),
    impulses: earned.impulses(),
  };
  // Only impulses can give the bound itself a chance.
  const limit = allowed.strict && whole.impulses.length > 0 ? justBelow(allowed.to) : allowed.to;
  const problem = scaled(space, { ...whole, limit }, through);
  if (manager.values(problem.state)[0] < 0 || problem.impulses.some((impulse) => impulse.reward < 0)) {
    throw new InputError("a bound on a reward needs rewards that are not negative", structure.place);
  }
  const zero = manager.without(space.reachable, affordableStates(space, problem));
  const one = time.to < Infinity ? goal : manager.and(eventually.one, safeStates(space, problem));

  function solve(inner: Context, wanted: Diagram, complement: boolean): Quantity {
    const known = exact(manager.and(wanted, complement ? zero : one));
    const starts = manager.and(wanted, undecidedOf(space, { zero, one }));
    if (starts === ZERO) return known;
    const found =
      time.to < Infinity ? endingIn(inner, problem, starts, time.to, goal) : atAnyTime(inner, problem, starts);
    return add(manager, [known, complement ? mapIn(manager, found, starts, oneMinus) : found]);
  }
  return {
    zero,
    one,
    isOneSided: true,
    solve: (inner, wanted, complement) => once(() => solve(inner, wanted, complement)),
  };
}

/** The problem with the transitions out of each state made faster by a factor. */
function scaled({ manager }: StateSpace, problem: Problem, speeds: Diagram): Problem {
  const impulses = problem.impulses.map(({ reward, rates }) => ({ reward, rates: manager.times(speeds, rates) }));
  return {
    ...problem,
    rates: manager.times(speeds, problem.rates),
    impulses: impulses.filter(({ rates }) => rates !== ZERO),
  };
}

/** From each start, the chance of being in `final` at the time and within the limit. */
function endingIn(context: Context, problem: Problem, starts: Diagram, time: number, final: Diagram): Quantity {
  const { space, manager, numerics, log } = context;
  const { through, goal, rates, limit } = problem;
  const region = regionOf(context, starts, through);
  using part = numerics.subChain(manager.or(region, manager.and(goal, space.graph.successors(region))), rates);
  const onChain = performabilityProblem(part, problem, part.numbersOf(starts), final);
  const options = numerics.settings.optionsFor("performability", context.accuracy);
  using reward = new AccumulatedReward(onChain, { times: [time], bounds: [limit] }, options);
  const found = reward.cdf(time, limit);
  log.record(found, found.kind);
  log.isFinal ||= !found.isAccurate;
  const index = new StateIndex(manager, starts, space.bits);
  return { value: index.toDiagram((at) => found.values[at]), error: index.toDiagram((at) => found.errors[at]) };
}

/**
 * Where time does not count, any clock will do. States that earn are timed by their reward, and the others run as fast
 * as the fastest of those. The horizon then grows until hardly any path is still under way and within the limit.
 */
function atAnyTime(whole: Context, problem: Problem, starts: Diagram): Quantity {
  const { space, manager, numerics, log } = whole;
  const { through, goal, limit, state } = problem;
  const earning = manager.nonZero(state);
  const free = manager.without(through, earning);
  const exits = manager.rowSums(problem.rates, space.bits);
  const perReward = manager.map(state, (reward) => (reward > 0 ? 1 / reward : 0));
  const fastest = greatest(manager, manager.times(exits, perReward)) || 1;
  const freeSpeeds = manager.map(manager.times(free, exits), (exit) => (exit > 0 ? fastest / exit : 0));
  const timed = { ...scaled(space, problem, manager.plus(perReward, freeSpeeds)), state: earning };
  if (free === ZERO) return endingIn(whole, timed, starts, limit, goal);

  // The error has three parts: that of what has arrived, what is under way, and the error of that.
  const context = tightened(whole, 3);
  const { first, most, greatestExcess } = tuning.checker.freeJumps;
  const subject = "the inverse of the jumps that earn nothing";
  const { isShort, ...found } = refine(
    { subject, first: 1 / first, least: 1 / most, monitor: numerics.settings.monitor },
    (perJump) => {
      const horizon = (earning === ZERO ? 0 : limit) + 1 / (perJump * fastest);
      const { value, error } = endingIn(context, timed, starts, horizon, goal);
      // What is still under way is needed only to within a share of what has arrived.
      const allowed = manager.map(value, (own) => tolerance(context.accuracy, own));
      const epsilon = manager.values(allowed).find((size) => size > 0) ?? context.accuracy.epsilon;
      const open = endingIn({ ...context, accuracy: { epsilon, absolute: true } }, timed, starts, horizon, through);
      const excesses = manager.apply((left, size) => (left > 0 ? left / size : 0), open.value, allowed);
      const excess = Math.min(greatest(manager, excesses), greatestExcess);
      return {
        result: { value, error: manager.plus(error, manager.plus(open.value, open.error)), isShort: excess > 1 },
        excess,
      };
    },
  );
  log.isFinal ||= isShort;
  return found;
}

/** By state, the least or the most that the impulse rewards add up to on a path to the goal; infinite beyond the limit. */
function impulsesToGoal(
  space: StateSpace,
  end: "min" | "max",
  { rates, impulses, through, goal, limit }: Problem,
): Diagram {
  const { manager } = space;
  const rewarded = impulses.reduce((sum, impulse) => manager.plus(sum, impulse.rates), ZERO);
  const unrewarded = manager.apply((all, part) => Number(!fits(all, 0, part)), rates, rewarded);
  const edges = [
    { matrix: unrewarded, length: 0 },
    ...impulses.map(({ rates, reward }) => ({ matrix: rates, length: reward })),
  ];
  return pathLengths(space, end, { edges, through, goal, isWithin: (edge, rest) => fits(edge, rest, limit) });
}

/** Where the goal can be reached within the limit. A stay can be short, but in a state that earns it is never free. */
function affordableStates(space: StateSpace, problem: Problem): Diagram {
  const { manager, graph } = space;
  const { through, goal, limit, state, impulses } = problem;
  const free = manager.without(through, state);
  if (impulses.length === 0) return graph.backward(goal, limit > 0 ? through : free);
  const leavesRoom = (earned: number): boolean => earned < Infinity && !fits(limit, 0, earned);
  return manager.or(
    manager.where(impulsesToGoal(space, "min", problem), leavesRoom),
    manager.where(impulsesToGoal(space, "min", { ...problem, through: free }), Number.isFinite),
  );
}

/** Where no path to the goal can exceed the limit, however long it takes. */
function safeStates(space: StateSpace, problem: Problem): Diagram {
  const { manager, graph } = space;
  const within =
    problem.impulses.length === 0 ? ONE : manager.where(impulsesToGoal(space, "max", problem), Number.isFinite);
  return manager.without(within, graph.backward(manager.nonZero(problem.state), problem.through));
}
