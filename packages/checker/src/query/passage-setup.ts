// From two sets of states to the region that a passage runs through, and the weights with which it starts.
import { type Diagram, StateIndex, sourceLevel, targetLevel, ZERO } from "@sojourn/bdd";
import { InputError, type StateSpace } from "@sojourn/models";
import { Passage, type Region, type Start, solveStationary } from "@sojourn/solvers";
import type { Numerics } from "./numerics.js";
import { regionOf } from "./reachability.js";
import { methodIn } from "./settings.js";

/** The weights of several sources are solved this much more accurately than the answer has to be. */
const WEIGHT_MARGIN = 1e-4;
const TIGHTEST = 1e-13;
/** The stationary solver watches sums of weights, not each one; a single weight may be this much worse. */
const WEIGHT_LATITUDE = 10;
/** Two complex vectors, or the same for a transient method. */
const LEAST_VECTORS = 4;

/** The sources that have weight. The weights are in the order of the states, and add up to 1. */
export interface Sources {
  readonly states: Diagram;
  readonly weights: readonly number[];
  /** An estimate of their relative error. */
  readonly error: number;
  readonly isExact: boolean;
  readonly warnings: readonly string[];
}

/** Several sources are weighted by the stationary vector of the embedded chain. */
export function weighSources(numerics: Numerics, from: Diagram): Sources {
  const { space } = numerics;
  const { manager } = space;
  const single = { weights: [1], error: 0, isExact: true };
  if (space.countStates(from) === 1n) return { ...single, states: from, warnings: [] };
  const { absorbing, classes, recurrent } = numerics.bottom();
  const states = manager.and(from, recurrent);
  const rule = "several sources are weighted by how often each is visited in the long run";
  const advice = "give a single source with --from";
  if (states === ZERO) throw new InputError(`${rule}, but all of these are left for good; ${advice}`);
  const passing = space.countStates(manager.without(from, states));
  const warnings = passing > 0n ? [`${rule}, so the ${passing} that are left for good have no weight`] : [];
  if (space.countStates(states) === 1n) return { ...single, states, warnings };
  const home = classes.find((members) => manager.without(states, members) === ZERO);
  if (home === undefined || manager.and(states, absorbing) !== ZERO) {
    throw new InputError(`${rule}, but these lie in different closed classes, which leaves that open; ${advice}`);
  }

  using part = numerics.subChain(home);
  // The steps per time unit. In an smp the chain is the embedded one already, and these are 1.
  const pace = manager.times(states, manager.rowSums(space.rates, space.bits));
  const distribution = new Float64Array(part.index.size);
  const epsilon = Math.max(WEIGHT_MARGIN * Math.min(numerics.accuracy.epsilon, 1), TIGHTEST);
  const solution = solveStationary(
    { chain: part.chain, measures: [part.paged(pace)], distribution },
    numerics.linearOptions({ epsilon, absolute: false }),
  );
  const visits: number[] = [];
  part.index.forEachNonZero(pace, (state, rate) => visits.push(rate * distribution[state]));
  const total = visits.reduce((sum, share) => sum + share);
  const { value, error } = solution.values[0];
  const isExact = error.kind === "bound";
  const relative = isExact ? (2 * error.size) / value : WEIGHT_LATITUDE * Math.max(error.size / value, epsilon);
  return { states, weights: visits.map((share) => share / total), error: relative, isExact, warnings };
}

/**
 * The states that a passage from `sources` can be in before it reaches `target` through `hold`. Undefined if it never
 * does. A source that is itself a target has to be left first, so it gets a copy that no step leads to: one more bit.
 */
function regionBetween(
  { space, workspace }: Numerics,
  sources: Diagram,
  hold: Diagram,
  target: Diagram,
): Region | undefined {
  const { manager, graph, bits } = space;
  const open = manager.without(graph.backward(target, manager.without(hold, target)), target);
  const cycling = manager.and(manager.and(sources, target), graph.predecessors(manager.or(open, target)));
  const inner = regionOf(space, manager.or(sources, graph.successors(cycling)), open);
  if (inner === ZERO && cycling === ZERO) return undefined;
  workspace.require(LEAST_VECTORS, Number(space.countStates(inner)));
  const [isCopy, toCopy] = [sourceLevel, targetLevel].map((level) =>
    cycling === ZERO ? ZERO : manager.variable(level(bits)),
  );
  const states = manager.ite(isCopy, cycling, inner);
  const within = (matrix: Diagram): Diagram => manager.without(manager.times(states, matrix), toCopy);
  const branches = space.branches.map(({ delay, probabilities }) => ({ delay, probabilities: within(probabilities) }));
  return {
    index: new StateIndex(manager, states, cycling === ZERO ? bits : bits + 1),
    target: manager.without(target, isCopy),
    rates: within(space.rates),
    branches: space.model.type === "smp" ? branches.filter(({ probabilities }) => probabilities !== ZERO) : undefined,
  };
}

export function openPassage(numerics: Numerics, sources: Diagram, hold: Diagram, target: Diagram): Passage | undefined {
  const { workspace, settings, monitor } = numerics;
  const region = regionBetween(numerics, sources, hold, target);
  return region && new Passage(workspace, region, { method: methodIn("passage", settings), monitor });
}

/** Leaves out the sources that cannot reach the target. */
export function startIn({ manager, bits }: StateSpace, { index }: Region, sources: Sources): Start {
  const states: number[] = [];
  index.forEachNonZero(sources.states, (state) => states.push(state));
  const weights: number[] = [];
  const inRegion = manager.exists(index.states, [sourceLevel(bits)]);
  new StateIndex(manager, sources.states, bits).forEachNonZero(inRegion, (at) => weights.push(sources.weights[at]));
  return { states, weights };
}
