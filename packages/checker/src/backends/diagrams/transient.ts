// Expected values at a time, and their integrals: forwards from one state, or backwards for many.
import { type Diagram, StateIndex } from "@sojourn/bdd";
import { type Model, semantics } from "@sojourn/models";
import {
  type Accuracy,
  solveSteps,
  solveStepVectors,
  solveTransient,
  solveTransientVector,
  type TransientProblem,
  type TransientSolution,
  type TransientVectorProblem,
  type TransientVectorSolution,
  weakest,
} from "@sojourn/solvers";
import type { SolverSettings } from "../../core/index.js";
import { positive, type Solved, type SubChain } from "./sub-chain.js";

/** From each wanted state, the expected `weights` at `time` on the paths that are still in `region`. */
export interface TransientRequest {
  readonly region: Diagram;
  /** A part of the region. */
  readonly wanted: Diagram;
  /** Not negative, and 0 outside the region. */
  readonly weights: Diagram;
  readonly time: number;
  /** Asks for the integral up to `time` instead. */
  readonly accumulated: boolean;
  /** Whether no path that leaves the region comes back. Any larger region then gives the same answer. */
  readonly convex: boolean;
  readonly floor?: number;
  /** With a distribution, every wanted state gets the mean over them all. */
  readonly start?: Diagram;
}

/** The transient problems on one chain, in the kind of time that its model has. */
export interface TransientSolvers {
  readonly accuracy: Accuracy;
  measures(problem: Omit<TransientProblem, "chain">): TransientSolution;
  vector(problem: Omit<TransientVectorProblem, "chain">): TransientVectorSolution;
  /** From a solver's error to that of a value which graph analysis has left open. */
  errorOf(size: number): number;
}

export function transientSolvers(
  { type }: Model,
  part: SubChain,
  settings: SolverSettings,
  accuracy: Accuracy,
): TransientSolvers {
  const { chain } = part;
  if (!semantics[type].isDiscrete) {
    const options = settings.optionsFor("transient", accuracy);
    return {
      accuracy,
      measures: (problem) => solveTransient({ ...problem, chain }, options),
      vector: (problem) => solveTransientVector({ ...problem, chain }, options),
      errorOf: positive,
    };
  }
  const [loops, options] = [part.loops(), { ...accuracy, monitor: settings.monitor }];
  return {
    accuracy,
    measures: (problem) => solveSteps({ ...problem, chain, loops }, options),
    vector: (problem) => solveStepVectors({ ...problem, chain, loops, times: [problem.time] }, options)[0],
    // What can be reached at all may be out of reach in so many steps, and then the solvers give an exact 0.
    errorOf: (size) => size,
  };
}

/** The requests want the same states from the same start, and have the same region or are all convex. */
export function solveTransients(
  part: SubChain,
  requests: readonly TransientRequest[],
  solvers: TransientSolvers,
): Solved[] {
  const { manager, bits } = part.index;
  const starts = new StateIndex(manager, requests[0].wanted, bits);
  // A pass forwards serves all requests from one state; a pass backwards serves one request in all states.
  if (requests[0].start !== undefined || starts.size <= requests.length)
    return forwards(part, starts, requests, solvers);
  return requests.map((request) => backwards(part, request, solvers));
}

function forwards(
  part: SubChain,
  starts: StateIndex,
  requests: readonly TransientRequest[],
  solvers: TransientSolvers,
): Solved[] {
  const { chain, index } = part;
  const keyOf = ({ weights, accumulated, floor }: TransientRequest): string => `${weights} ${accumulated} ${floor}`;
  const distinct = new Map(requests.map((request) => [keyOf(request), request]));
  const measures = [...distinct.values()].map(({ weights, accumulated, floor }) => ({
    weights: part.paged(weights),
    accumulated,
    floor,
  }));
  const times = [...new Set(requests.map(({ time }) => time))];
  const [measureNumbers, timeNumbers] = [numbering(distinct.keys()), numbering(times)];
  const solveFrom = (start: Float64Array) => solvers.measures({ side: "left", start, times, measures });
  const { start } = requests[0];
  const solutions =
    start === undefined
      ? part.numbersOf(starts.states).map((state) => solveFrom(new Float64Array(chain.size).fill(1, state, state + 1)))
      : [solveFrom(normalized(index.toVector(index.manager.times(starts.states, start))))];
  const provenance = { method: solutions[0].method, stats: solutions[0].stats };
  const warnings = solutions.flatMap((solution) => solution.warnings);
  return requests.map((request) => {
    const found = solutions.map(({ values }) => values[timeNumbers(request.time)][measureNumbers(keyOf(request))]);
    const at = (position: number) => found[start === undefined ? position : 0];
    return {
      value: starts.toDiagram((position) => at(position).value),
      error: starts.toDiagram((position) => solvers.errorOf(at(position).error.size)),
      kind: weakest(...found.map(({ error }) => error.kind)),
      provenance,
      warnings,
    };
  });
}

function backwards(
  part: SubChain,
  { weights, wanted, time, accumulated }: TransientRequest,
  solvers: TransientSolvers,
): Solved {
  const evolution = { side: "right", start: part.index.toVector(weights) } as const;
  const solution = solvers.vector({ ...evolution, time, accumulated, wanted: part.subset(wanted) });
  return part.solved(solution, wanted, solvers.accuracy, solvers.errorOf);
}

/** Gives the position of each of the distinct keys. */
function numbering<Key>(keys: Iterable<Key>): (key: Key) => number {
  const positions = new Map([...keys].map((key, position) => [key, position]));
  return (key) => positions.get(key) ?? -1;
}

function normalized(masses: Float64Array): Float64Array {
  const total = masses.reduce((sum, mass) => sum + mass);
  return masses.map((mass) => mass / total);
}
