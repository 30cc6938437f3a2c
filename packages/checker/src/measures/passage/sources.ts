// The weights with which a passage starts in its sources.
import { type Diagram, StateIndex, sourceLevel, ZERO } from "@sojourn/bdd";
import { InputError, type StateSpace } from "@sojourn/models";
import { type Region, solveStationary, tuning, type WeightedStart } from "@sojourn/solvers";
import type { Numerics } from "../../backends/index.js";

/** The sources that have weight. The weights are in the order of the states, and add up to 1. */
export interface Sources {
  readonly states: Diagram;
  readonly weights: readonly number[];
  /** An estimate of their relative error. */
  readonly error: number;
  readonly isExact: boolean;
  readonly warnings: readonly string[];
}

export function givenSources({ manager, bits }: StateSpace, distribution: Diagram): Sources {
  const states = manager.nonZero(distribution);
  const weights = [...new StateIndex(manager, states, bits).toVector(distribution)];
  return { states, weights, error: 0, isExact: true, warnings: [] };
}

/** Several sources are weighted by the stationary vector of the embedded chain. */
export function weighSources(numerics: Numerics, from: Diagram): Sources {
  const { space } = numerics;
  const { manager } = space;
  const single = { weights: [1], error: 0, isExact: true };
  if (space.countStates(from) === 1n) return { ...single, states: from, warnings: [] };
  const { absorbing, classes, recurrent } = numerics.bsccs();
  const states = manager.and(from, recurrent);
  const rule = "several sources are weighted by how often each is visited in the long run";
  const advice = "give a single source with `from`";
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
  const exitRates = manager.times(states, manager.rowSums(space.rates, space.bits));
  const distribution = new Float64Array(part.index.size);
  const { weightShare, weightSpread, leastLinearEpsilon } = tuning.passage;
  const epsilon = Math.max(weightShare * Math.min(numerics.accuracy.epsilon, 1), leastLinearEpsilon);
  const solution = solveStationary(
    { chain: part.chain, measures: [part.paged(exitRates)], distribution },
    numerics.linearOptions({ epsilon, absolute: false }),
  );
  const visits: number[] = [];
  part.index.forEachNonZero(exitRates, (state, rate) => visits.push(rate * distribution[state]));
  const total = visits.reduce((sum, share) => sum + share);
  const { value, error } = solution.values[0];
  const isExact = solution.isElementwise === true;
  const relative = isExact ? (2 * error.size) / value : weightSpread * Math.max(error.size / value, epsilon);
  return { states, weights: visits.map((share) => share / total), error: relative, isExact, warnings };
}

/** Leaves out the sources that cannot reach the target. */
export function startIn({ manager, bits }: StateSpace, region: Region | undefined, sources: Sources): WeightedStart {
  const [states, weights]: number[][] = [[], []];
  if (region) {
    region.index.forEachNonZero(sources.states, (state) => states.push(state));
    const inRegion = manager.exists(region.index.states, [sourceLevel(bits)]);
    new StateIndex(manager, sources.states, bits).forEachNonZero(inRegion, (at) => weights.push(sources.weights[at]));
  }
  const error = { kind: sources.isExact ? "bound" : "estimate", size: sources.error } as const;
  return { states, weights, isComplete: states.length === sources.weights.length, error };
}
