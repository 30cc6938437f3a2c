// A chain that is stiff in several ways at once defeats every residual bound: the residual of even the exact solution is
// rounding noise, times more steps than doubles have digits. Restarted whenever it is absorbed, it is a stationary problem,
// which aggregation can solve; the value of the start is then the long-run reward over the long-run rate of restarts.
import { tuning, weakest } from "../core/index.js";
import { CompressedChain } from "../matrix/index.js";
import { withSureDigits } from "./absorption.js";
import {
  type AbsorptionProblem,
  type AbsorptionSolution,
  type LinearOptions,
  type SolveStationary,
  type StationarySolution,
  Unfinished,
} from "./problem.js";

/** One rate of each state is a rounded sum. By the matrix-tree theorem, that moves a ratio of means by at most 2 n u. */
const roundingOf = (states: number): number => (states + 2) * Number.EPSILON;

export function canRestart({ chain, wanted }: AbsorptionProblem, { epsilon }: LinearOptions): boolean {
  const fits = chain.transitions <= tuning.linear.restarts.mostTransitions;
  return wanted?.length === 1 && fits && roundingOf(chain.size) < epsilon;
}

/** The value of the one wanted state, with the kind of error that the stationary solve has. The others get none. */
export function solveByRestarts(
  problem: AbsorptionProblem,
  solveStationary: SolveStationary,
  options: LinearOptions,
): AbsorptionSolution {
  const { chain, b, wanted: [start] = [] } = problem;
  const toStart = chain.absorptionRates.expand();
  chain.forEachTransition((source, target, rate) => {
    if (target === start) toStart[source] += rate;
  });
  using restarted = new CompressedChain(chain.workspace, chain.size, (visit) => {
    chain.forEachTransition((source, target, rate) => {
      if (target !== start) visit(source, target, rate);
    });
    toStart.forEach((rate, source) => void visit(source, start, rate));
  });
  using arena = chain.workspace.arena();
  const measures = [b, chain.absorptionRates].map((values) => restarted.paged(arena, values.expand()));
  // The relative errors of the two means add up.
  const tighter = { ...options, absolute: false, epsilon: options.epsilon / 3 };
  let means: StationarySolution;
  try {
    means = solveStationary({ chain: restarted, measures, start }, tighter);
  } catch (error) {
    throw error instanceof Unfinished ? new Unfinished(error, quotient(error.solution, chain.size, start)) : error;
  }
  const solution = quotient(means, chain.size, start);
  const isEstimate = solution.kind === "estimate" && options.certify !== false;
  const warnings = isEstimate ? [`The error of the value ${solution.values[start]} is an estimate.`] : [];
  return withSureDigits(problem, { ...solution, warnings }, options);
}

function quotient({ values, method, stats }: StationarySolution, size: number, start: number): AbsorptionSolution {
  const [reward, restarts] = values;
  const least = restarts.value - restarts.error.size;
  const ratio = reward.value / restarts.value;
  const value = Number.isFinite(ratio) ? ratio : 0;
  const rounding = roundingOf(size) * value + Number.MIN_VALUE;
  const error =
    least > 0 && value === ratio
      ? (reward.error.size + value * restarts.error.size) / least + rounding
      : Number.POSITIVE_INFINITY;
  return {
    values: new Float64Array(size).fill(value, start, start + 1),
    errors: new Float64Array(size).fill(Number.POSITIVE_INFINITY).fill(error, start, start + 1),
    kind: weakest(reward.error.kind, restarts.error.kind),
    method: `restarts+${method}`,
    stats,
    warnings: [],
  };
}
