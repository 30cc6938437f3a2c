// The problems of a chain that moves in steps. Times are whole, and an integral is a sum over earlier steps.
import { OutOfReachError } from "@sojourn/bdd";
import { type Provenance, type SolverOptions, tuning } from "../core/index.js";
import {
  type Elements,
  readerOfElements,
  readerOfMeasures,
  type StepEvolution,
  type StepRun,
  workOfSquaring,
  workOfStep,
} from "../discrete/index.js";
import type { AbsorptionProblem, AbsorptionSolution, LinearOptions } from "../linear/index.js";
import { autoAbsorptionInSteps, autoSteps } from "../policy/index.js";
import type {
  TransientProblem,
  TransientSolution,
  TransientVectorProblem,
  TransientVectorSolution,
} from "../transient/index.js";
import { solveAbsorption } from "./linear.js";

export type { DiagramProblem } from "../discrete/index.js";
export { tryOnDiagrams } from "../policy/index.js";
export type { TransientProblem, TransientSolution, TransientVectorProblem, TransientVectorSolution };

/** P - I is a generator with the same solution, so every named method applies. */
export function solveAbsorptionInSteps(problem: AbsorptionProblem, options: LinearOptions): AbsorptionSolution {
  const { method = "auto" } = options;
  return (method === "auto" ? autoAbsorptionInSteps : solveAbsorption)(problem, options);
}

/** Measures of x(n), at many times in one pass. */
export function solveSteps(problem: StepEvolution & TransientProblem, options: SolverOptions): TransientSolution {
  const { chain, times, measures } = problem;
  if (settlesOnlyBackward(problem)) return solveBackward(problem, options);
  using arena = chain.workspace.arena();
  const reader = readerOfMeasures(arena, problem, measures, options);
  const needsSum = measures.some(({ accumulated }) => accumulated);
  const { results, ...provenance } = inAnyOrder({ evolution: problem, times, needsSum, reader }, options);
  for (const row of results) requireFinite(row.map(({ value }) => value));
  return { ...provenance, values: results, isElementwise: true, warnings: [] };
}

/** Elements of x(n), for each of the times. */
export function solveStepVectors(
  problem: StepEvolution & Elements & Pick<TransientProblem, "times">,
  options: SolverOptions,
): TransientVectorSolution[] {
  const { chain, times, accumulated: needsSum = false } = problem;
  using arena = chain.workspace.arena();
  const reader = readerOfElements(arena, problem, problem, options);
  const { results, ...provenance } = inAnyOrder({ evolution: problem, times, needsSum, reader }, options);
  for (const { values } of results) requireFinite(values);
  return results.map((result) => ({ ...provenance, ...result, kind: "bound", warnings: [] }));
}

function inAnyOrder<Result>(run: StepRun<Result>, { monitor }: SolverOptions): Provenance & { results: Result[] } {
  const times = [...new Set(run.times)].sort((a, b) => a - b);
  const { results, ...provenance } = autoSteps({ ...run, times }, monitor);
  const positions = new Map(times.map((time, position) => [time, position]));
  return { ...provenance, results: run.times.map((time) => results[positions.get(time) ?? 0]) };
}

/** Where no mass comes to rest, only values can be seen to settle. They take a pass for each measure. */
function settlesOnlyBackward({ chain, side, times, measures }: TransientProblem): boolean {
  const latest = times.reduce((a, b) => Math.max(a, b));
  const isLong =
    latest > tuning.discrete.settlingSteps * measures.length &&
    Math.min(latest * workOfStep(chain), workOfSquaring(chain, latest, times.length)) > tuning.work.negligible;
  return isLong && side === "left" && chain.absorptionRates.maximum === 0 && chain.exitRates.minimum > 0;
}

function solveBackward(problem: StepEvolution & TransientProblem, options: SolverOptions): TransientSolution {
  const { chain, start, times, measures } = problem;
  using arena = chain.workspace.arena();
  const distribution = chain.paged(arena, start);
  const solutions = measures.map(({ weights, ...measure }) => {
    const mirrored = [{ ...measure, weights: distribution }];
    return solveSteps({ ...problem, side: "right", start: weights.expand(), measures: mirrored }, options);
  });
  return { ...solutions[0], values: times.map((_, time) => solutions.map(({ values }) => values[time][0])) };
}

function requireFinite(values: Iterable<number>): void {
  for (const value of values) {
    if (!Number.isFinite(value))
      throw new OutOfReachError("A transient value is greater than 1.8e308, the greatest double.", { reason: "range" });
  }
}
