import { type Approximation, type Resumable, shortfallWarnings, tuning, unbounded } from "../core/index.js";
import {
  IterativeSolver,
  type LinearSystem,
  notConverged,
  roomForVectors,
  SOLVER_VECTORS,
  weightedMaxNorm,
} from "../iterative/index.js";
import type { SolveAggregated } from "../multilevel/index.js";
import { certify } from "./certify.js";
import { StationaryEstimate } from "./estimate/stationary-estimate.js";
import { initialGuess } from "./initial-guess.js";
import {
  type LinearOptions,
  meansUnder,
  type SolveStationary,
  type StationaryProblem,
  type StationarySolution,
  type Subsolvers,
} from "./problem.js";

/** Those of the solver, and room for the labels of the metastable sets. */
export const STATIONARY_VECTORS = SOLVER_VECTORS + 1;

/** The long-run means of some measures, by iteration. */
export function* iterateStationary(
  problem: StationaryProblem,
  subsolvers: Subsolvers,
  options: LinearOptions,
): Resumable<StationarySolution> {
  if (!options.certify) return yield* estimateMeans(problem, subsolvers, options);
  // A certificate can be no tighter than the mean that it starts from, times a factor that grows with stiffness.
  const { certified, least } = tuning.linear.innerEpsilon;
  const epsilon = Math.min(options.epsilon, Math.max(least, certified * options.epsilon));
  const estimated = yield* estimateMeans(problem, subsolvers, { ...options, epsilon });
  return yield* certify(problem, estimated, subsolvers.auxiliaryStrategy, options);
}

/** Solves the chains of metastable sets for a solve with these options. Their choices are not explained. */
export function aggregatedSolver(solve: SolveStationary, options: LinearOptions): SolveAggregated {
  const { aggregated, least } = tuning.linear.innerEpsilon;
  const epsilon = Math.max(least, aggregated * options.epsilon);
  const { monitor: outer } = options;
  const monitor = outer && { progress: outer.progress.bind(outer), explain() {} };
  return (chain, guess) => {
    const distribution = new Float64Array(chain.size);
    solve({ chain, measures: [], guess, distribution }, { epsilon, absolute: false, monitor });
    return distribution;
  };
}

function* estimateMeans(
  problem: StationaryProblem,
  subsolvers: Subsolvers,
  options: LinearOptions,
): Resumable<StationarySolution> {
  const { chain, start, guess, distribution } = problem;
  const system: LinearSystem = { chain, side: "left" };
  using strategy = subsolvers.strategy(system, options);
  using solver = new IterativeSolver(system, strategy, options, roomForVectors(system, STATIONARY_VECTORS));
  if (guess) solver.current.set(guess);
  else if (start === undefined) solver.current.fill(1 / chain.size);
  else solver.sweeps += initialGuess(chain, start, solver.current);

  let values: Approximation[];
  let warnings: string[] = [];
  if (options.stop === "iterates") {
    const reason = yield* solver.solveBySuccessiveIterates();
    values = meansUnder(problem, solver.current).map(unbounded);
    if (reason !== "converged") throw notConverged(solver, reason, values[0]);
  } else {
    const estimate = new StationaryEstimate(problem, options, aggregatedSolver(subsolvers.stationary, options));
    yield* estimate.converge(solver);
    values = estimate.values;
    warnings = [...estimate.warnings, ...shortfallWarnings(values, options)];
  }
  if (distribution) {
    chain.workspace.axpby(solver.spare, 1 / chain.workspace.norm(solver.current), solver.current);
    distribution.set(solver.spare);
  }
  const stats = { ...solver.stats, residual: residualOf(solver), memory: solver.memory };
  return { values, method: solver.scheme.name, stats, warnings };
}

/** The maximum norm of x Q, with x scaled to sum to 1. */
function residualOf({ system: { chain }, current, spare }: IterativeSolver): number {
  chain.multiply("left", current, spare);
  // No element exceeds the sum, so that is the weight of all of them.
  return weightedMaxNorm(chain.workspace, spare, { values: current, floor: chain.workspace.norm(current) });
}
