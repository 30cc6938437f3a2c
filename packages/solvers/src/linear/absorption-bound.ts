// Reachability probabilities and expected rewards, with a proved bound. Write A = -Q; its inverse is non-negative. If
// an iterate has the residual r, and some w has A w >= |r|, then w bounds its error, state by state. This is the check of
// Hartmanns and Kaminski, "Optimistic value iteration", with the guess for w solved for rather than assumed.
import {
  type Approximation,
  hasSureDigits,
  type Resumable,
  shortfallWarnings,
  tolerance,
  tuning,
  UNDERFLOW,
  unbounded,
} from "../core/index.js";
import {
  type ConvergedReason,
  type Failure,
  IterativeSolver,
  type LinearSystem,
  type NormWeights,
  notConverged,
  ROUNDING_LEVEL,
  residualTest,
  roomForVectors,
  SOLVER_VECTORS,
  weightedMaxNorm,
} from "../iterative/index.js";
import type { PagedVector } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";
import type { AbsorptionProblem, AbsorptionSolution, LinearOptions, MakeStrategy } from "./problem.js";

/** Besides the solvers for x and for w: the weights of the norm, and the right-hand side for w. */
const OTHER_VECTORS = 2;
/** Far enough below `UNDERFLOW` that a value of 0 gets a bound within it. */
const SMALLEST_FLOOR = 1e-280;

/**
 * Iterates until the wanted values are proved to be within epsilon, or as near to that as they get. A state whose holding
 * time is given as 0 has the value 0.
 */
export function* proveAbsorption(
  problem: AbsorptionProblem & { readonly holdingTimes?: PagedVector },
  makeStrategy: MakeStrategy,
  options: LinearOptions,
): Resumable<AbsorptionSolution> {
  const { chain, b, holdingTimes } = problem;
  const { workspace, size } = chain;
  const { firstPass, aim } = tuning.linear.absorption;
  const system: LinearSystem = { chain, side: "right", b, holdingTimes };
  using arena = workspace.arena();
  using strategy = makeStrategy(system, options);
  const room = roomForVectors(system, 2 * SOLVER_VECTORS + OTHER_VECTORS);
  using solver = new IterativeSolver(system, strategy, options, (room - OTHER_VECTORS) / 2);
  const result = () => ({ values: new Float64Array(solver.current), method: solver.scheme.name, stats: solver.stats });
  const refusal = (failure: Failure) =>
    notConverged(solver, failure, unbounded(solver.current[problem.wanted?.[0] ?? 0]));
  const solveTo = (target: number, weights: () => NormWeights) =>
    solver.solve(residualTest("reachability", Math.max(target, ROUNDING_LEVEL), weights));

  const following = (): NormWeights => ({ values: solver.current, floor: floorOf(problem, solver.current, options) });
  let reason: ConvergedReason = yield* options.stop === "iterates"
    ? solver.solveBySuccessiveIterates()
    : solveTo(Math.min(options.epsilon, firstPass.loosest) / firstPass.condition, following);
  if (reason !== "converged") throw refusal(reason);
  if (options.stop === "iterates") {
    return {
      ...result(),
      errors: new Float64Array(size).fill(Number.POSITIVE_INFINITY),
      kind: "unknown",
      warnings: [],
    };
  }

  const { floor } = following();
  const weights = { values: arena.vector(size), floor };
  for (let state = 0; state < size; state++) weights.values[state] = Math.max(solver.current[state], floor);
  const { perResidual, sweeps: certificateSweeps } = yield* errorPerResidual(system, weights, makeStrategy, options);
  for (;;) {
    const norm = (x: Vector): number => weightedMaxNorm(workspace, x, weights);
    const residual = norm(solver.residual()) + ROUNDING_LEVEL * norm(solver.current);
    const errors = perResidual.map((factor) => factor * residual);
    const { excess, worst } = worstWanted(problem, solver.current, errors, options);
    if (excess <= 1 || reason !== "converged") {
      if (reason !== "converged" && excess > 1 && !hasSureDigits(worst)) throw notConverged(solver, reason, worst);
      options.monitor?.explain({
        event: "proved",
        subject: "reachability",
        reason: "a second solve bounds the error that the residual can cause",
        figures: {
          error: worst.error.size,
          residual,
          sweeps: solver.sweeps,
          "sweeps for the bound": certificateSweeps,
        },
      });
      const stats = { ...solver.stats, certificateSweeps };
      return { ...result(), stats, errors, kind: "bound", warnings: shortfallWarnings([worst], options) };
    }
    const target = (aim * residual) / excess;
    reason = yield* solveTo(target, () => weights);
    if (reason === "converged" && !(target > ROUNDING_LEVEL)) reason = "stagnated";
  }
}

/** By state, a bound on the error of any iterate whose residual has the weighted norm 1. */
function* errorPerResidual(
  original: LinearSystem,
  weights: NormWeights,
  makeStrategy: MakeStrategy,
  options: LinearOptions,
): Resumable<{ perResidual: Float64Array; sweeps: number }> {
  const { chain } = original;
  const { boundResidual } = tuning.linear.absorption;
  using arena = chain.workspace.arena();
  const b = chain.paged(
    arena,
    chain.exitRates.expand().map((exit, state) => exit * weights.values[state]),
  );
  const system = { ...original, b };
  using strategy = makeStrategy(system, options);
  using solver = new IterativeSolver(system, strategy, options, roomForVectors(system, SOLVER_VECTORS));
  const reason = yield* solver.solve(residualTest("bounding the error", boundResidual, () => weights));
  if (reason !== "converged") throw notConverged(solver, reason);
  const perResidual = new Float64Array(solver.current).map((value) => value / (1 - boundResidual));
  return { perResidual, sweeps: solver.sweeps };
}

/** Values below the least wanted one need no relative accuracy of their own. */
function floorOf({ wanted }: AbsorptionProblem, x: Vector, { absolute }: LinearOptions): number {
  if (absolute) return 1;
  return Math.max(SMALLEST_FLOOR, wanted?.reduce((least, state) => Math.min(least, x[state]), Number.MAX_VALUE) ?? 0);
}

/** The wanted value that is farthest from epsilon, and its error in units of what is allowed. */
export function worstWanted(
  { wanted }: AbsorptionProblem,
  x: Float64Array,
  errors: Float64Array,
  options: LinearOptions,
): { excess: number; worst: Approximation } {
  let [excess, worst] = [0, 0];
  for (const state of wanted ?? x.keys()) {
    const ratio = errors[state] / (tolerance(options, x[state]) + UNDERFLOW);
    if (!(ratio <= excess)) [excess, worst] = [ratio, state];
  }
  return { excess, worst: { value: x[worst], error: { kind: "bound", size: errors[worst] } } };
}
