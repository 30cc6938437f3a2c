// The probability of every state, from the initial distribution or else the uniform one on the initial states.
import { type Diagram, StateIndex, ZERO } from "@sojourn/bdd";
import { type Approximation, type Provenance, solveStationary, weakest } from "@sojourn/solvers";
import { type Numerics, requireSupport, semanticsOf } from "../backends/index.js";
import { checkLists } from "./context.js";

export interface Distribution extends Provenance {
  /** Undefined for the long run. */
  readonly time?: number;
  /** In the order of `space.valuations(space.reachable)`. */
  readonly probabilities: Float64Array;
  /** Of all the probabilities together, in the 1-norm. */
  readonly error: Approximation["error"];
  readonly warnings: readonly string[];
}

/** The distribution at each of the times, ascending; without times, in the long run. */
export function distributions(numerics: Numerics, times: readonly number[] | undefined): Iterable<Distribution> {
  if (times) requireSupport(numerics.space.model, "transient");
  checkLists({ times }, numerics.space.model);
  return times ? atTimes(numerics, times) : [inTheLongRun(numerics)];
}

/** Each time starts from the one before, so the errors add up. */
function* atTimes(numerics: Numerics, times: readonly number[]): Generator<Distribution> {
  const { space, accuracy } = numerics;
  using part = numerics.subChain(space.reachable);
  const solvers = numerics.transientSolvers(part, { epsilon: accuracy.epsilon / times.length, absolute: true });
  let probabilities = part.index.toVector(startOf(numerics));
  let error: Distribution["error"] = { kind: "bound", size: 0 };
  let reached = 0;
  for (const time of times.toSorted((a, b) => a - b)) {
    const problem = { side: "left", start: probabilities, time: time - reached } as const;
    const { values, errors, kind, ...rest } = solvers.vector(problem);
    // On the left side, every element is given the error of the whole vector.
    error = { kind: weakest(kind, error.kind), size: error.size + errors.reduce((a, b) => Math.max(a, b)) };
    [probabilities, reached] = [values, time];
    yield { ...rest, time, probabilities, error };
  }
}

function startOf({ space, start }: Numerics): Diagram {
  return (
    start ?? space.manager.times(space.initial, space.manager.constant(1 / Number(space.countStates(space.initial))))
  );
}

/** The stationary law of an irreducible chain on `states`, given that it is in `within`, and weighted by `stays`. */
function stationary(
  numerics: Numerics,
  states: Diagram,
  stays: Diagram,
  within = states,
  rates?: Diagram,
): Distribution {
  using part = numerics.subChain(states, rates);
  const probabilities = new Float64Array(part.chain.size);
  const problem = { chain: part.chain, measures: [part.paged(stays)], distribution: probabilities };
  // Scaling to the sum 1 doubles the error, and that of the first entry into a class adds to that within it.
  const options = numerics.linearOptions({ epsilon: numerics.accuracy.epsilon / 4, absolute: false });
  const { values, ...rest } = solveStationary(problem, options);
  const [{ value: mass, error }] = values;
  part.index.forEachNonZero(numerics.space.manager.without(within, stays), (state) => {
    probabilities[state] = 0;
  });
  part.index.forEachNonZero(stays, (state, stay) => {
    probabilities[state] *= stay / mass;
  });
  let found = 0;
  part.index.forEachNonZero(within, (state) => {
    probabilities[found++] = probabilities[state];
  });
  // With a distribution, the solver's error covers sum_i stays(i) |x(i) - pi(i)|.
  const size = (2 * error.size) / Math.max(0, mass - error.size);
  return { ...rest, probabilities: probabilities.subarray(0, found), error: { kind: error.kind, size } };
}

/**
 * Where the chain first enters a closed class. If it started afresh from there, always at the same rate, it would be
 * irreducible and stay in each of these entrances in proportion to its probability. So one solve serves them all.
 */
function firstEntry(numerics: Numerics, recurrent: Diagram): { entrances: Diagram; law: Distribution } {
  const { space } = numerics;
  const { manager, graph } = space;
  const start = startOf(numerics);
  const passing = manager.without(graph.forward(manager.nonZero(start), space.reachable), recurrent);
  const entrances = manager.and(recurrent, manager.or(manager.nonZero(start), graph.successors(passing)));
  // A slow restart keeps the entrances from being rare.
  const slowest = manager.values(space.rates).find((rate) => rate > 0) ?? 1;
  const restart = manager.times(manager.constant(slowest), manager.transpose(start));
  const rates = manager.plus(manager.times(passing, space.rates), manager.times(entrances, restart));
  return { entrances, law: stationary(numerics, manager.or(passing, entrances), entrances, entrances, rates) };
}

function inTheLongRun(numerics: Numerics): Distribution {
  const { manager, reachable, bits } = numerics.space;
  const { absorbing, classes, recurrent } = numerics.bsccs();
  const lawOf = (states: Diagram) =>
    stationary(numerics, states, semanticsOf(numerics.space).earningsOf(numerics.space, states));
  if (classes[0] === reachable) return lawOf(reachable);

  const isSingle = absorbing === ZERO && classes.length === 1;
  const entry = isSingle ? undefined : firstEntry(numerics, recurrent);
  const laws = classes.map(lawOf);
  const index = new StateIndex(manager, reachable, bits);
  const probabilities = new Float64Array(index.size);
  const spread = (states: Diagram, law: Distribution, mass: number) => {
    let position = 0;
    index.forEachNonZero(states, (state) => {
      probabilities[state] = mass * law.probabilities[position++];
    });
  };
  if (entry) spread(entry.entrances, entry.law, 1);
  for (const [number, states] of classes.entries()) {
    let mass = entry ? 0 : 1;
    index.forEachNonZero(states, (state) => {
      mass += probabilities[state];
    });
    spread(states, laws[number], mass);
  }
  const all = entry ? [entry.law, ...laws] : laws;
  const size = (entry?.law.error.size ?? 0) + laws.reduce((most, { error }) => Math.max(most, error.size), 0);
  const error = { kind: weakest(...new Set(all.map((law) => law.error.kind))), size };
  return { ...all[0], probabilities, error, warnings: all.flatMap(({ warnings }) => warnings) };
}
