// The two problems by elimination. The result is undefined if it takes more work than the budget.
import type { Approximation } from "../core/index.js";
import { eliminate } from "../direct/index.js";
import type {
  AbsorptionProblem,
  AbsorptionSolution,
  LinearOptions,
  StationaryProblem,
  StationarySolution,
} from "./problem.js";

export function eliminateStationary(
  problem: StationaryProblem,
  budget: number,
  options: LinearOptions,
): StationarySolution | undefined {
  const eliminated = eliminate(problem.chain, undefined, budget, options);
  if (!eliminated) return undefined;
  const { chain, measures, distribution } = problem;
  const { values, entries } = eliminated;
  using arena = chain.workspace.arena();
  distribution?.set(values);
  const [x, errors] = [arena.copyOf(values), arena.copyOf(eliminated.errors)];
  const means = measures.map((measure): Approximation => {
    // A product with an error may underflow.
    const size = chain.dot(measure, errors).magnitude + chain.size * Number.MIN_VALUE;
    return { value: chain.dot(measure, x).sum, error: { kind: "bound", size } };
  });
  return { values: means, isElementwise: true, method: "gth", stats: { entries }, warnings: [] };
}

export function eliminateAbsorption(
  { chain, b }: AbsorptionProblem,
  budget: number,
  options: LinearOptions,
): AbsorptionSolution | undefined {
  const eliminated = eliminate(chain, b, budget, options);
  if (!eliminated) return undefined;
  const { values, errors, entries } = eliminated;
  return { values, errors, kind: "bound", method: "gth", stats: { entries }, warnings: [] };
}
