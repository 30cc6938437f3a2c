import type { Method, OptionTable } from "../core/index.js";
import { autoMeasures, autoTransient } from "../policy/index.js";
import {
  ace,
  chebyshev,
  expm,
  krylov,
  layeredUniformization,
  MeasureAccumulator,
  modifiedAce,
  pade,
  resolvent,
  review,
  solutionOf,
  standardUniformization,
  type TransientMethod,
  type TransientOptions,
  type TransientProblem,
  type TransientSolution,
  type TransientVectorProblem,
  type TransientVectorSolution,
  VectorAccumulator,
} from "../transient/index.js";

export {
  type ExponentialOptions,
  exponential,
  type TransientOptions,
} from "../transient/index.js";

const options = {
  instrument: { type: "switch", summary: "count the operations of uniformization" },
} as const satisfies OptionTable;

export const transientMethods = {
  auto: { summary: "chooses by size, stiffness, horizon and the error asked for", options, solve: autoTransient },
  su: { summary: "standard uniformization over all states", options, solve: standardUniformization },
  lu: { summary: "adaptive uniformization, layered", options, solve: layeredUniformization },
  ace: { summary: "adaptive uniformization with closed forms; unstable", options, solve: ace },
  "modified-ace": { summary: "the same, and cheaper once the rate has converged", options, solve: modifiedAce },
  expm: { summary: "dense scaling and squaring without subtraction; any horizon", solve: expm },
  pade: { summary: "dense scaling and squaring of a Padé approximant", solve: pade },
  krylov: { summary: "Krylov projection, for large stiff chains", solve: krylov },
  chebyshev: { summary: "Chebyshev expansion, for large stiff chains", solve: chebyshev },
  resolvent: { summary: "shift-and-invert steps, for narrow stiff chains; any horizon", solve: resolvent },
} satisfies Record<string, Method<TransientMethod>>;

function methodOf({ method = "auto" }: TransientOptions): TransientMethod {
  return transientMethods[method as keyof typeof transientMethods].solve;
}

/** Measures of x(t), at many times in one pass. */
export function solveTransient(problem: TransientProblem, options: TransientOptions): TransientSolution {
  const solve = methodOf(options);
  if (solve === autoTransient) return autoMeasures(problem, options) as TransientSolution;
  const accumulator = new MeasureAccumulator(problem, options);
  return solutionOf(problem, accumulator, solve(problem, accumulator, options), options);
}

/** The whole of x(t). */
export function solveTransientVector(
  problem: TransientVectorProblem,
  options: TransientOptions,
): TransientVectorSolution {
  using arena = problem.chain.workspace.arena();
  const accumulator = new VectorAccumulator(arena, problem, options);
  const outcome = methodOf(options)(problem, accumulator, options);
  const { method, stats, kind } = outcome;
  const { values, errors } = accumulator.values(outcome);
  const least = accumulator.leastWanted(values);
  const worst = { value: values[least], error: { kind, size: errors[least] } };
  return { method, stats, kind, values, errors, warnings: review(least < 0 ? [] : [worst], outcome, options) };
}
