// The share of the time that a chain spends in each state, if it goes back to its start at a rate s and when it is
// absorbed. That is a stationary vector, so aggregation finds it however stiff the chain is, tiny elements included.
import { type Resumable, tuning, UNDERFLOW } from "../core/index.js";
import { IterativeSolver, notConverged, residualTest, roomForVectors, SOLVER_VECTORS } from "../iterative/index.js";
import { type Chain, CompressedChain } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";
import type { LinearOptions, MakeStrategy } from "./problem.js";

/** d = s start (s I - Q)^-1, for a start that is not negative. */
export interface OccupancyProblem {
  readonly chain: Chain;
  readonly start: ArrayLike<number>;
  readonly shift: number;
  /** The elements of d that do not matter, judging by a rough d. */
  negligible(rough: Vector): number;
}

/** The chain, and one more state through which it restarts. The stay there is short, and the start has any norm. */
export class RestartedChain extends CompressedChain {
  constructor(readonly problem: OccupancyProblem) {
    const { chain, start, shift } = problem;
    const absorptionRates = chain.absorptionRates.expand();
    super(chain.workspace, chain.size + 1, (visit) => {
      chain.forEachTransition(visit);
      for (let state = 0; state < chain.size; state++) {
        visit(state, chain.size, shift + absorptionRates[state]);
        visit(chain.size, state, start[state] * chain.exitRates.maximum);
      }
    });
  }

  /** d over a multiple of the stationary vector. */
  scaleOf(x: ArrayLike<number>): number {
    const { chain, shift } = this.problem;
    return shift / (x[chain.size] * chain.exitRates.maximum);
  }

  occupancyOf(x: Float64Array): Float64Array {
    const scale = this.scaleOf(x);
    return new Float64Array(x.subarray(0, -1)).map((value) => scale * value);
  }
}

/** Iterates until the residual of each element that matters is a small share of s d. Nothing is proved of the result. */
export function* iterateOccupancy(
  chain: RestartedChain,
  makeStrategy: MakeStrategy,
  options: LinearOptions,
): Resumable<Float64Array> {
  const { shift, negligible } = chain.problem;
  const system = { chain, side: "left" } as const;
  using strategy = makeStrategy(system, options);
  using solver = new IterativeSolver(system, strategy, options, roomForVectors(system, SOLVER_VECTORS));
  solver.current.fill(tuning.linear.background / chain.size).set(chain.problem.start);
  const target = (tuning.linear.occupancyResidual * shift) / chain.exitRates.maximum;
  const weights = () => ({ values: solver.current, floor: Math.max(UNDERFLOW, negligible(solver.current)) });
  const reason = yield* solver.solve(residualTest("surveying the chain", target, weights));
  if (reason !== "converged") throw notConverged(solver, reason);
  return chain.occupancyOf(solver.current);
}
