// Long-run means by iteration: find them, prove them, and only where that fails estimate them.
import { OutOfReachError } from "@sojourn/bdd";
import {
  type Approximation,
  type Resumable,
  shortfallWarnings,
  tolerance,
  tuning,
  UNDERFLOW,
  unbounded,
} from "../core/index.js";
import {
  IterativeSolver,
  type LinearSystem,
  notConverged,
  roomForVectors,
  SOLVER_VECTORS,
  weightedMaxNorm,
} from "../iterative/index.js";
import type { PagedVector } from "../matrix/index.js";
import type { SolveAggregated } from "../multilevel/index.js";
import { StationaryEstimate } from "./estimate/stationary-estimate.js";
import { initialGuess } from "./initial-guess.js";
import {
  type LinearOptions,
  meansUnder,
  type SolveStationary,
  type StationaryProblem,
  type StationarySolution,
  type Subsolvers,
  storeDistribution,
  Unfinished,
  unexplained,
} from "./problem.js";
import { StationaryProof } from "./proof/stationary-proof.js";

/** Those of the solver, and room for the labels of the metastable sets. */
export const STATIONARY_VECTORS = SOLVER_VECTORS + 1;

export interface IteratedSolution extends StationarySolution {
  /** Whether a proof had room, and yet did not reach epsilon. */
  readonly isOpen: boolean;
  readonly work: number;
}

export function* iterateStationary(
  problem: StationaryProblem,
  subsolvers: Subsolvers,
  options: LinearOptions,
): Resumable<IteratedSolution> {
  const { chain, start, guess } = problem;
  const system: LinearSystem = { chain, side: "left" };
  using strategy = subsolvers.strategy(system, options);
  using solver = new IterativeSolver(system, strategy, options, roomForVectors(system, STATIONARY_VECTORS));
  if (guess) solver.current.set(guess);
  else if (start === undefined) solver.current.fill(1 / chain.size);
  else solver.sweeps += initialGuess(chain, start, solver.current);

  if (options.stop === "iterates") {
    const reason = yield* solver.solveBySuccessiveIterates();
    const values = meansUnder(problem, solver.current).map(unbounded);
    if (reason !== "converged") throw notConverged(solver, reason, values[0]);
    storeDistribution(problem, solver.current);
    return { ...solutionOf(solver, values, options), warnings: [] };
  }
  const estimate = new StationaryEstimate(problem, options, aggregatedSolver(subsolvers.stationary, options));
  if (options.certify !== false && problem.measures.length > 0) {
    return yield* provedOrEstimated(problem, solver, estimate, subsolvers, options);
  }
  yield* estimate.converge(solver);
  return solutionOf(solver, estimated(problem, solver, estimate.values, options), options);
}

/** Solves the chains of metastable sets for a solve with these options. */
export function aggregatedSolver(solve: SolveStationary, options: LinearOptions): SolveAggregated {
  const { aggregated, least } = tuning.linear.innerEpsilon;
  const epsilon = Math.max(least, aggregated * options.epsilon);
  const { monitor } = unexplained(options);
  return (chain, guess) => {
    const distribution = new Float64Array(chain.size);
    solve({ chain, measures: [], guess, distribution }, { epsilon, absolute: false, monitor });
    return distribution;
  };
}

/** With `certify`, or where the estimate refuses, a bound that is wider than epsilon stands if it leaves some digits. */
function* provedOrEstimated(
  problem: StationaryProblem,
  solver: IterativeSolver,
  estimate: StationaryEstimate,
  { auxiliaryStrategy }: Subsolvers,
  options: LinearOptions,
): Resumable<IteratedSolution> {
  const reason = yield* solver.solve(estimate);
  if (reason !== "converged" && reason !== "stagnated") estimate.refuseUnlessUsable(solver, reason);
  const proof = new StationaryProof(problem, solver, estimate, options);
  const proved = () => ({ ...solutionOf(solver, proof.values, options, proof.sweeps), isOpen: !proof.isClosed });
  const hadRoom = yield* proof.byHittingTimes(auxiliaryStrategy);
  if (proof.isClosed) return proved();

  let estimates: Approximation[];
  try {
    if (proof.isMetastable) {
      estimate.isElementwise = true;
      solver.reject("metastability");
    }
    yield* estimate.converge(solver);
    estimates = estimate.values;
    yield* proof.bySpanningTree();
    if (!proof.hasSureDigits) {
      if (proof.isMetastable) refuseIfUnderflowed(solver);
      if (options.certify) throw unproved(hadRoom);
    }
  } catch (error) {
    if (!(error instanceof OutOfReachError)) throw error;
    if (proof.hasSureDigits) return proved();
    throw new Unfinished(error, proved());
  }
  const isNoWider = proof.values.every(({ error }, index) => error.size <= estimates[index].error.size);
  if (proof.isClosed || options.certify || isNoWider) return proved();

  // Where a proof has failed, the iteration cannot be trusted beyond what it was asked for.
  const values = estimated(problem, solver, estimates, options).map(({ value, error }) => ({
    value,
    error: { ...error, size: Math.max(error.size, tolerance(options, value)) },
  }));
  const solution = solutionOf(solver, values, options, proof.sweeps);
  const warnings = values.map(({ value }, index) =>
    unprovedWarning(value, proof.values[index], problem.measures[index]),
  );
  if (!hadRoom) warnings.push("The proof has no room within `maxMemory`.");
  return { ...solution, warnings: [...warnings, ...solution.warnings], isOpen: hadRoom };
}

/** A metastable set whose probability has underflowed on the way leaves no trace that an estimate could see. */
function refuseIfUnderflowed({ system, current, scheme }: IterativeSolver): void {
  const least = UNDERFLOW * system.chain.workspace.norm(current);
  if (current.every((value) => value >= least)) return;
  const message = `The chain may stay for ages behind states with probabilities below ${UNDERFLOW}, which an iteration cannot weigh.`;
  throw new OutOfReachError(message, { reason: "range", method: scheme.name, alternatives: ["gth"] });
}

function unproved(hadRoom: boolean): OutOfReachError {
  const cause = hadRoom ? "the chain is too stiff, or mixes too slowly" : "there is no room for its vectors";
  return new OutOfReachError(`The proof of the steady state does not close: ${cause}.`, {
    reason: hadRoom ? "accuracy" : "memory-limit",
    setting: "certify",
  });
}

/** The means under the present iterate. How far they have moved since the estimates were made counts as error. */
function estimated(
  problem: StationaryProblem,
  { current, sweeps }: IterativeSolver,
  estimates: readonly Approximation[],
  { monitor }: LinearOptions,
): Approximation[] {
  const reason = "from the rate of convergence and an aggregation step";
  monitor?.explain({ event: "estimated", subject: "steady state", reason, figures: { sweeps } });
  storeDistribution(problem, current);
  return meansUnder(problem, current).map((value, index) => {
    const { value: earlier, error } = estimates[index];
    return { value, error: { ...error, size: Math.max(error.size, Math.abs(value - earlier)) } };
  });
}

function unprovedWarning(estimate: number, { value, error }: Approximation, { minimum, maximum }: PagedVector): string {
  const [low, high] = [Math.max(minimum, value - error.size), Math.min(maximum, value + error.size)];
  return `The error of the long-run mean ${estimate} is an estimate. It is only proved to lie between ${low} and ${high}.`;
}

function solutionOf(
  solver: IterativeSolver,
  values: readonly Approximation[],
  options: LinearOptions,
  certificateSweeps?: number,
): IteratedSolution {
  const stats = { ...solver.stats, certificateSweeps, residual: residualOf(solver), memory: solver.memory };
  const work = (solver.sweeps + (certificateSweeps ?? 0)) * solver.system.chain.cost;
  return {
    values,
    method: solver.scheme.name,
    stats,
    warnings: shortfallWarnings(values, options),
    isOpen: false,
    work,
  };
}

/** The maximum norm of x Q, with x scaled to sum to 1. */
function residualOf({ system: { chain }, current, spare }: IterativeSolver): number {
  chain.multiply("left", current, spare);
  // No element exceeds the sum, so that is the weight of all of them.
  return weightedMaxNorm(chain.workspace, spare, { values: current, floor: chain.workspace.norm(current) });
}
