// `hold U^{time<=t, reward<=y} goal`. With the goal made absorbing and free, this is the chance of being there at t with
// at most y earned.
import { type Diagram, ONE, StateIndex, targetLevels, ZERO } from "@sojourn/bdd";
import { InputError, type Interval, type Place, type RewardStructure, type StateSpace } from "@sojourn/models";
import { fits, justBelow, meets, solvePerformability, tolerance } from "@sojourn/solvers";
import { type Context, requireCtmc, sharpened } from "./context.js";
import { untilProbability } from "./paths.js";
import { add, exact, greatest, once, type Quantity } from "./quantity.js";
import { type Probability, reachProbability, regionOf, undecidedOf } from "./reachability.js";
import { type Earnings, performabilityOptions, performabilityProblem } from "./rewarded-chain.js";

/** A chain that moves only in `through`, and earns only there. */
interface Race extends Earnings {
  readonly through: Diagram;
  readonly goal: Diagram;
  readonly rates: Diagram;
  readonly limit: number;
}

/** Without a bound on time: the jumps that are first allowed to states that earn nothing, how that grows, and its end. */
const FIRST_FREE_JUMPS = 32;
const GROWTH = 4;
const MOST_FREE_JUMPS = 2 ** 15;

export function rewardUntilProbability(
  context: Context,
  { hold, goal }: { hold: Diagram; goal: Diagram },
  { time, structure, allowed }: { time: Interval; structure: RewardStructure; allowed: Interval },
  place: Place,
): Probability {
  const { space, manager } = context;
  requireCtmc(context, "a bound on a reward", place);
  if (time.from > 0) throw new InputError("beside a bound on a reward, time can only be bounded from above", place);
  if (time.to === 0 || allowed.to === Infinity) return untilProbability(space, hold, goal, time);
  const eventually = reachProbability(space, hold, goal);
  const through = manager.without(manager.without(space.reachable, eventually.zero), goal);
  const earned = space.rewards(structure);
  const whole = { through, goal, rates: space.rates, state: earned.state, impulses: earned.impulses() };
  // Only impulses can give the bound itself a chance.
  const limit = allowed.strict && whole.impulses.length > 0 ? justBelow(allowed.to) : allowed.to;
  const race = scaled(space, { ...whole, state: manager.times(through, earned.state), limit }, through);
  if (manager.values(race.state)[0] < 0 || race.impulses.some((impulse) => impulse.reward < 0)) {
    throw new InputError("a bound on a reward needs rewards that are not negative", structure.place);
  }
  const zero = manager.without(space.reachable, affordableStates(space, race));
  const one = time.to < Infinity ? goal : manager.and(eventually.one, safeStates(space, race));

  function solve(inner: Context, wanted: Diagram, complement: boolean): Quantity {
    const known = exact(manager.and(wanted, complement ? zero : one));
    const starts = manager.and(wanted, undecidedOf(space, { zero, one }));
    if (starts === ZERO) return known;
    const found = time.to < Infinity ? endingIn(inner, race, starts, time.to, goal) : atAnyTime(inner, race, starts);
    const value = complement ? manager.apply((all, part) => all - part, starts, found.value) : found.value;
    return add(manager, [known, { value, error: found.error }]);
  }
  return { zero, one, solve: (inner, wanted, complement) => once(() => solve(inner, wanted, complement)) };
}

/** The race with the transitions out of each state made faster by a factor. */
function scaled({ manager }: StateSpace, race: Race, speeds: Diagram): Race {
  const impulses = race.impulses.map(({ reward, rates }) => ({ reward, rates: manager.times(speeds, rates) }));
  return {
    ...race,
    rates: manager.times(speeds, race.rates),
    impulses: impulses.filter(({ rates }) => rates !== ZERO),
  };
}

/** From each start, the chance of being in `final` at the time and within the limit. */
function endingIn(context: Context, race: Race, starts: Diagram, time: number, final: Diagram): Quantity {
  const { space, manager, numerics, trace } = context;
  const region = regionOf(space, starts, race.through);
  const states = manager.or(region, manager.and(race.goal, space.graph.successors(region)));
  using part = numerics.subChain(states, race.rates);
  const problem = performabilityProblem(part, race, part.numbersOf(starts), final);
  const options = performabilityOptions(numerics, context.accuracy);
  const found = solvePerformability(problem, { times: [time], bounds: [race.limit] }, options)(time, race.limit);
  trace.record(found, found.kind);
  trace.atLimit ||= !meets(found, options);
  const index = new StateIndex(manager, starts, space.bits);
  return { value: index.toDiagram((at) => found.values[at]), error: index.toDiagram((at) => found.errors[at]) };
}

/**
 * Where time does not count, any clock will do. States that earn are timed by their reward, and the others run as fast
 * as the fastest of those. The horizon then grows until hardly any path is still under way and within the limit.
 */
function atAnyTime(whole: Context, race: Race, starts: Diagram): Quantity {
  const { space, manager } = whole;
  const earning = manager.nonZero(race.state);
  const free = manager.without(race.through, earning);
  const exits = manager.rowSums(race.rates, space.bits);
  const perReward = manager.map(race.state, (reward) => (reward > 0 ? 1 / reward : 0));
  const pace = greatest(manager, manager.times(exits, perReward)) || 1;
  const freeSpeeds = manager.map(manager.times(free, exits), (exit) => (exit > 0 ? pace / exit : 0));
  const timed = { ...scaled(space, race, manager.plus(perReward, freeSpeeds)), state: earning };
  if (free === ZERO) return endingIn(whole, timed, starts, race.limit, race.goal);
  const context = sharpened(whole, 4);
  for (let jumps = FIRST_FREE_JUMPS; ; jumps *= GROWTH) {
    const horizon = (earning === ZERO ? 0 : race.limit) + jumps / pace;
    const { value, error } = endingIn(context, timed, starts, horizon, race.goal);
    // What is still under way is needed only to within a share of what has arrived.
    const allowed = manager.map(value, (own) => tolerance(context.accuracy, own));
    const epsilon = manager.values(allowed).find((size) => size > 0) ?? context.accuracy.epsilon;
    const open = endingIn({ ...context, accuracy: { epsilon, absolute: true } }, timed, starts, horizon, race.through);
    const isOpen = manager.apply((left, size) => Number(left > size), open.value, allowed) !== ZERO;
    if (isOpen && jumps < MOST_FREE_JUMPS) continue;
    whole.trace.atLimit ||= isOpen;
    return { value, error: manager.plus(error, manager.plus(open.value, open.error)) };
  }
}

/** By transition, the least or the most that a firing earns; `absent` where there is none. */
function tollsOf({ manager }: StateSpace, { rates, impulses }: Race, end: "min" | "max", absent: Diagram): Diagram {
  const rewarded = impulses.reduce((sum, impulse) => manager.plus(sum, impulse.rates), ZERO);
  const unrewarded = manager.apply((all, part) => Number(!fits(all, 0, part)), rates, rewarded);
  return impulses.reduce(
    (tolls, impulse) => manager[end](tolls, manager.ite(impulse.rates, manager.constant(impulse.reward), absent)),
    manager.ite(unrewarded, ZERO, absent),
  );
}

/** By state, the least or the most that the impulses add up to on a way to the goal; infinite beyond the limit. */
function tollToGoal(space: StateSpace, race: Race, end: "min" | "max"): Diagram {
  const { manager, bits } = space;
  const absent = manager.constant(end === "min" ? Infinity : -Infinity);
  const tolls = tollsOf(space, race, end, absent);
  const none = manager.value(absent);
  const extend = (toll: number, rest: number): number =>
    toll === none || rest === none ? none : rest < Infinity && fits(toll, rest, race.limit) ? toll + rest : Infinity;
  for (let known = manager.ite(race.goal, ZERO, absent); ; ) {
    const ways = manager.apply(extend, tolls, manager.transpose(known));
    const next = manager[end](known, manager[`${end}Over`](ways, targetLevels(bits)));
    if (next === known) return known;
    known = next;
  }
}

/** Where the goal can be reached within the limit. A stay can be short, but in a state that earns it is never free. */
function affordableStates(space: StateSpace, race: Race): Diagram {
  const { manager, graph } = space;
  const free = manager.without(race.through, race.state);
  if (race.impulses.length === 0) return graph.backward(race.goal, race.limit > 0 ? race.through : free);
  const leavesRoom = (toll: number): boolean => toll < Infinity && !fits(race.limit, 0, toll);
  return manager.or(
    manager.where(tollToGoal(space, race, "min"), leavesRoom),
    manager.where(tollToGoal(space, scaled(space, race, free), "min"), Number.isFinite),
  );
}

/** Where no way to the goal can exceed the limit, however long it takes. */
function safeStates(space: StateSpace, race: Race): Diagram {
  const { manager, graph } = space;
  const tolerable = race.impulses.length === 0 ? ONE : manager.where(tollToGoal(space, race, "max"), Number.isFinite);
  return manager.without(tolerable, graph.backward(manager.nonZero(race.state), race.through));
}
