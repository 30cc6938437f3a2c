// The one driver for quantiles: it decides how accurately F is needed, and hands the probes to the search.
import { type Accuracy, type Approximation, type Monitor, refine, tolerance, tuning } from "../core/index.js";
import { type Bracket, findQuantile, type Jump } from "./quantile-search.js";

export interface QuantileProblem extends Bracket {
  readonly level: number;
  /** The limit of F. It is above the level. */
  readonly mass: number;
  /**
   * F at the points. No call of a search asks for a smaller absolute error than its `epsilon`, so what is built for
   * that can be kept; an error of `enough` will do for this call.
   */
  at(points: readonly number[], epsilon: number, enough: number): Approximation[];
  /** In ascending order. Later ones may be listed too. A quantile that falls on a jump is found exactly. */
  jumpsUpTo(x: number): readonly Jump[];
  /** Whether F is smooth, and many points cost little more than the last. */
  readonly isBatched?: boolean;
}

/** Jumps that add up to a level reach it, even if rounding leaves them this much short. */
const LEVEL_ROUNDING = 32 * Number.EPSILON;

/** The error of F in a first search. In a tail of mass p, F changes by about p when x changes by its own size. */
export function cdfTolerance(level: number, mass: number, relative: number): number {
  const { tailShare } = tuning.laplace.quantile;
  return Math.max(tailShare * Math.min(relative, 0.01) * Math.min(level, mass - level), Number.EPSILON * level);
}

/** The least x with F(x) >= level. Its error covers every x that the errors of F leave possible. */
export function quantileOf(problem: QuantileProblem, accuracy: Accuracy, monitor?: Monitor): Approximation {
  const { level, mass, least, greatest, guess, hasGaps, isBatched } = problem;
  const { roughShare, clearance, flatFactor } = tuning.laplace.quantile;
  const first = cdfTolerance(level, mass, accuracy.absolute ? accuracy.epsilon / Math.abs(guess) : accuracy.epsilon);
  const rough = roughShare * Math.min(level, mass - level);
  const refinement = {
    subject: "quantile",
    first,
    least: Math.max(flatFactor * first, Number.EPSILON * level),
    monitor,
  };
  return refine(refinement, (epsilon) => {
    const at = (x: number): Approximation => {
      const [found] = problem.at([x], epsilon, isBatched ? epsilon : Math.max(rough, epsilon));
      const isClear = found.error.size <= epsilon || Math.abs(found.value - level) >= clearance * found.error.size;
      return isClear || isBatched ? found : problem.at([x], epsilon, epsilon)[0];
    };
    const batch = isBatched
      ? { mass, at: (points: readonly number[]) => problem.at(points, epsilon, epsilon) }
      : undefined;
    const distribution = { least, greatest, guess, hasGaps, at, batch, jumpsUpTo: (x: number) => problem.jumpsUpTo(x) };
    const result = findQuantile(distribution, level * (1 - LEVEL_ROUNDING), accuracy);
    // Where F is flat the answer is wide. A proved series gains the digits in a few terms; an estimate gains none.
    const excess = result.error.size / tolerance(accuracy, result.value) || 0;
    return { result, excess, isFinal: result.error.kind !== "bound", isUsable: true };
  });
}
