import type { Method } from "../solver.js";
import { standardUniformization } from "../uniformization/standard.js";
import type {
  TransientMethod,
  TransientOptions,
  TransientProblem,
  TransientSolution,
  TransientVectorProblem,
  TransientVectorSolution,
} from "./problem.js";
import { MeasureTally, VectorTally } from "./tally.js";

export const transientMethods: Readonly<Record<string, Method<TransientMethod>>> = {
  auto: { summary: "chooses by size, stiffness, horizon and the error asked for", solve: standardUniformization },
  su: { summary: "standard uniformization", solve: standardUniformization },
};

/** Measures of x(t), at many times in one pass. */
export function solveTransient(problem: TransientProblem, options: TransientOptions): TransientSolution {
  const tally = new MeasureTally(problem, options);
  const outcome = transientMethods[options.method ?? "auto"].solve(problem, tally, options);
  return { method: outcome.method, stats: outcome.stats, values: tally.values(outcome), warnings: [] };
}

/** The whole of x(t). */
export function solveTransientVector(
  problem: TransientVectorProblem,
  options: TransientOptions,
): TransientVectorSolution {
  using arena = problem.chain.workspace.arena();
  const tally = new VectorTally(arena, problem, options);
  const { method, stats, kind, errors, rounding } = transientMethods[options.method ?? "auto"].solve(
    problem,
    tally,
    options,
  );
  const values = new Float64Array(tally.sum);
  return { method, stats, kind, values, errors: values.map((x) => errors[0] + rounding * Math.abs(x)), warnings: [] };
}
