// The two problems by elimination. The result is undefined if it takes more work than the budget.
import type { Approximation } from "../core/index.js";
import { eliminate } from "../direct/index.js";
import {
  type AbsorptionProblem,
  type AbsorptionSolution,
  type LinearOptions,
  meansUnder,
  type StationaryProblem,
  type StationarySolution,
} from "./problem.js";

/** A value that has underflowed is not exactly 0. */
const roundingError = (value: number, relativeError: number): number =>
  Math.max(relativeError * value, Number.MIN_VALUE);

export function eliminateStationary(
  problem: StationaryProblem,
  budget: number,
  options: LinearOptions,
): StationarySolution | undefined {
  const eliminated = eliminate(problem.chain, undefined, budget, options);
  if (!eliminated) return undefined;
  const { values, relativeError, entries } = eliminated;
  using arena = problem.chain.workspace.arena();
  problem.distribution?.set(values);
  const means = meansUnder(problem, arena.copyOf(values), 1).map(
    (value): Approximation => ({ value, error: { kind: "bound", size: roundingError(value, relativeError) } }),
  );
  return { values: means, isElementwise: true, method: "gth", stats: { entries }, warnings: [] };
}

export function eliminateAbsorption(
  { chain, b }: AbsorptionProblem,
  budget: number,
  options: LinearOptions,
): AbsorptionSolution | undefined {
  const eliminated = eliminate(chain, b, budget, options);
  if (!eliminated) return undefined;
  const { values, relativeError, entries } = eliminated;
  const errors = values.map((value) => roundingError(value, relativeError));
  return { values, errors, kind: "bound", method: "gth", stats: { entries }, warnings: [] };
}
