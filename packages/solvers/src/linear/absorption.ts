// Reachability probabilities and expected rewards by iteration. A first pass gives the shape of x; a rough solve gives the
// vector w that certify/absorption.ts needs, with -Q w about exit * x; further passes follow until its bound is narrow.
import { OutOfReachError } from "@sojourn/bdd";
import { boundAbsorption, Residuals } from "../certify/index.js";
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
import type { Arena, Vector } from "../runtime/index.js";
import {
  type AbsorptionProblem,
  type AbsorptionSolution,
  type LinearOptions,
  type MakeStrategy,
  Unfinished,
  unexplained,
} from "./problem.js";

/** Besides the solvers for x and for w: the weights of the norm, and the right-hand side for w. */
const OTHER_VECTORS = 2;
/** Of a weight, and of its flow. Far enough below `UNDERFLOW` that a value of 0 gets a bound within it. */
const LEAST_WEIGHT = 1e-280;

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
  const solveTo = (target: number, weights: () => NormWeights) =>
    solver.solve(residualTest("reachability", Math.max(target, ROUNDING_LEVEL), weights));

  const following = (): NormWeights => ({ values: solver.current, floor: floorOf(problem, solver.current, options) });
  let reason: ConvergedReason = yield* options.stop === "iterates"
    ? solver.solveBySuccessiveIterates()
    : solveTo(Math.min(options.epsilon, firstPass.loosest) / firstPass.condition, following);
  if (reason !== "converged") throw notConverged(solver, reason, unbounded(solver.current[problem.wanted?.[0] ?? 0]));
  if (options.stop === "iterates") {
    const [values, errors] = [new Float64Array(solver.current), new Float64Array(size).fill(Number.POSITIVE_INFINITY)];
    return { values, errors, kind: "unknown", method: solver.scheme.name, stats: solver.stats, warnings: [] };
  }

  // Multilevel cycles may have taken the room that acceleration was to leave for the second solve.
  if (workspace.roomFor(size) < SOLVER_VECTORS + OTHER_VECTORS) solver.reset();
  const weights = { values: chain.holdingTimes.expand(arena.vector(size)), floor: following().floor };
  for (let state = 0; state < size; state++) {
    weights.values[state] = Math.max(solver.current[state], weights.floor, LEAST_WEIGHT * weights.values[state]);
  }
  const { w, sweeps: certificateSweeps } = yield* findBoundingVector(system, weights, arena, makeStrategy, options);
  const residuals = new Residuals(chain);
  const x = arena.vector(size);
  for (;;) {
    copyWithoutNegatives(solver.current, x);
    const errors = boundAbsorption(residuals, problem, x, w, solver.spare);
    const { excess, worst } = worstWanted(problem, x, errors, options);
    if (excess <= 1 || reason !== "converged") {
      options.monitor?.explain({
        event: "proved",
        subject: "reachability",
        reason: "a second solve bounds the error that the residual can cause",
        figures: { error: worst.error.size, sweeps: solver.sweeps, "sweeps for the bound": certificateSweeps },
      });
      const stats = { ...solver.stats, certificateSweeps };
      const values = new Float64Array(x);
      return withSureDigits(
        problem,
        { values, errors, kind: "bound", method: solver.scheme.name, stats, warnings: [] },
        options,
      );
    }
    const target = (aim * weightedMaxNorm(workspace, solver.residual(), weights)) / excess;
    reason = yield* solveTo(target, () => weights);
    if (reason === "converged" && !(target > ROUNDING_LEVEL)) reason = "stagnated";
  }
}

/** A rough solution of Q w + exit * weights = 0. */
function* findBoundingVector(
  original: LinearSystem,
  weights: NormWeights,
  into: Arena,
  makeStrategy: MakeStrategy,
  options: LinearOptions,
): Resumable<{ w: Vector; sweeps: number }> {
  const { chain } = original;
  using arena = chain.workspace.arena();
  const flows = chain.exitRates.expand();
  for (let state = 0; state < flows.length; state++) flows[state] *= weights.values[state];
  const system = { ...original, b: chain.paged(arena, flows) };
  using strategy = makeStrategy(system, unexplained(options));
  using solver = new IterativeSolver(system, strategy, options, roomForVectors(system, SOLVER_VECTORS));
  const test = residualTest("bounding the error", tuning.linear.absorption.boundResidual, () => weights);
  const reason = yield* solver.solve(test);
  if (reason !== "converged") throw notConverged(solver, reason);
  arena[Symbol.dispose]();
  return { w: copyWithoutNegatives(solver.current, into.vector(chain.size)), sweeps: solver.sweeps };
}

/** Over-relaxation and over-correction can leave some. */
function copyWithoutNegatives(from: Vector, to: Vector): Vector {
  for (let state = 0; state < to.length; state++) to[state] = Math.max(from[state], 0);
  return to;
}

/** Values below the least wanted one need no relative accuracy of their own. */
function floorOf({ wanted }: AbsorptionProblem, x: Vector, { absolute }: LinearOptions): number {
  if (absolute) return 1;
  return Math.max(LEAST_WEIGHT, wanted?.reduce((least, state) => Math.min(least, x[state]), Number.MAX_VALUE) ?? 0);
}

/** Adds the warning if a wanted value misses epsilon, and refuses if one has no sure digit. */
export function withSureDigits(
  problem: AbsorptionProblem,
  solution: AbsorptionSolution,
  options: LinearOptions,
): AbsorptionSolution {
  const { excess, worst } = worstWanted(problem, solution.values, solution.errors, options);
  if (excess <= 1) return solution;
  if (hasSureDigits(worst))
    return { ...solution, warnings: [...solution.warnings, ...shortfallWarnings([worst], options)] };
  const { method } = solution;
  const message = `The chain takes so many steps to be absorbed that ${method} leaves no digit sure.`;
  throw new Unfinished(new OutOfReachError(message, { reason: "accuracy", method, alternatives: ["gth"] }), solution);
}

/** The wanted value that is farthest from epsilon, and its error in units of what is allowed. An infinite one is final. */
export function worstWanted(
  { wanted }: AbsorptionProblem,
  x: Float64Array,
  errors: Float64Array,
  options: LinearOptions,
): { excess: number; worst: Approximation } {
  let [excess, worst] = [0, wanted?.[0] ?? 0];
  for (const state of wanted ?? x.keys()) {
    const ratio =
      x[state] === Number.POSITIVE_INFINITY ? 0 : errors[state] / (tolerance(options, x[state]) + UNDERFLOW);
    if (!(ratio <= excess)) [excess, worst] = [ratio, state];
  }
  return { excess, worst: { value: x[worst], error: { kind: "bound", size: errors[worst] } } };
}
