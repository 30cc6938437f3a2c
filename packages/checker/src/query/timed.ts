// Expected values at a time, and their integrals: forwards from one state, or backwards for many.
import { type Diagram, StateIndex, ZERO } from "@sojourn/bdd";
import { type Accuracy, solveTransient, solveTransientVector, type TransientOptions, weakest } from "@sojourn/solvers";
import type { Numerics } from "./numerics.js";
import { methodIn } from "./settings.js";
import type { Solved, SubChain } from "./sub-chain.js";

/** From each wanted state, the expected `weights` at `time` on the paths that are still in `region`. */
export interface TimedProblem {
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
}

/** The problems want the same states, and have the same region or are all convex. */
export function solveTimed(numerics: Numerics, problems: readonly TimedProblem[], accuracy: Accuracy): Solved[] {
  const { space, settings, monitor } = numerics;
  const options = { ...settings, ...accuracy, method: methodIn("transient", settings), monitor };
  using part = numerics.subChain(problems.reduce((all, { region }) => space.manager.or(all, region), ZERO));
  const count = space.countStates(problems[0].wanted);
  // A pass forwards serves all problems from one state; a pass backwards serves one problem in all states.
  if (count <= problems.length) return forwards(part, problems, options);
  return problems.map((problem) => backwards(part, problem, options));
}

function forwards(part: SubChain, problems: readonly TimedProblem[], options: TransientOptions): Solved[] {
  const { chain, index } = part;
  const keyOf = ({ weights, accumulated }: TimedProblem): string => `${weights} ${accumulated}`;
  const distinct = new Map(problems.map((problem) => [keyOf(problem), problem]));
  const measures = [...distinct.values()].map(({ weights, accumulated }) => ({
    weights: part.paged(weights),
    accumulated,
  }));
  const times = [...new Set(problems.map(({ time }) => time))];
  const [measureNumbers, timeNumbers] = [numbering(distinct.keys()), numbering(times)];
  const { wanted } = problems[0];
  const solutions = part.numbersOf(wanted).map((state) => {
    const start = new Float64Array(chain.size);
    start[state] = 1;
    return solveTransient({ chain, side: "left", start, times, measures }, options);
  });
  const starts = new StateIndex(index.manager, wanted, index.bits);
  const provenance = { method: solutions[0].method, stats: solutions[0].stats };
  const warnings = solutions.flatMap((solution) => solution.warnings);
  return problems.map((problem) => {
    const found = solutions.map(({ values }) => values[timeNumbers(problem.time)][measureNumbers(keyOf(problem))]);
    return {
      value: starts.toDiagram((position) => found[position].value),
      error: starts.toDiagram((position) => found[position].error.size),
      kind: weakest(...found.map(({ error }) => error.kind)),
      provenance,
      warnings,
    };
  });
}

function backwards(
  part: SubChain,
  { weights, wanted, time, accumulated }: TimedProblem,
  options: TransientOptions,
): Solved {
  const evolution = { chain: part.chain, side: "right", start: part.index.toVector(weights) } as const;
  const solution = solveTransientVector({ ...evolution, time, accumulated, wanted: part.subset(wanted) }, options);
  return part.solved(solution, wanted, options);
}

/** Gives the position of each of the distinct keys. */
function numbering<Key>(keys: Iterable<Key>): (key: Key) => number {
  const positions = new Map([...keys].map((key, position) => [key, position]));
  return (key) => positions.get(key) ?? -1;
}
