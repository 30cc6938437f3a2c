import { type Approximation, hasSureDigits, type Resumable, shortfallWarnings, tolerance } from "../core/index.js";
import { IterativeSolver, residualTest, roomForVectors, SOLVER_VECTORS, weightedMaxNorm } from "../iterative/index.js";
import type { Chain, PagedVector } from "../matrix/index.js";
import type { LinearOptions, MakeStrategy, StationaryProblem, StationarySolution } from "./problem.js";

/**
 * Turns estimated long-run means into proved ones. The stationary vector annuls Q h for any h, so the mean of r lies
 * between the least and the greatest entry of r + Q h; solving the Poisson equation Q h = mean - r closes that interval.
 */
export function* certify(
  { chain, measures }: StationaryProblem,
  estimated: StationarySolution,
  makeStrategy: MakeStrategy,
  options: LinearOptions,
): Resumable<StationarySolution> {
  const values: Approximation[] = [];
  const warnings: string[] = [];
  let certificateSweeps = 0;
  for (const [index, estimate] of estimated.values.entries()) {
    const { size, sweeps } = yield* boundError(chain, measures[index], estimate.value, makeStrategy, options);
    const proved: Approximation = { value: estimate.value, error: { kind: "bound", size } };
    const useful = hasSureDigits(proved) || size <= tolerance(options, proved.value);
    if (!useful)
      warnings.push(`The error could only be proved to be below ${size.toPrecision(2)}, so it stays an estimate.`);
    values.push(useful ? proved : estimate);
    certificateSweeps += sweeps;
    options.monitor?.explain({
      event: "proved",
      subject: "steady state",
      reason: "the mean lies between the least and the greatest entry of r + Q h",
      figures: { error: size, "sweeps for h": sweeps },
    });
  }
  const stats = { ...estimated.stats, certificateSweeps };
  return { values, method: estimated.method, stats, warnings: [...warnings, ...shortfallWarnings(values, options)] };
}

function* boundError(
  chain: Chain,
  measure: PagedVector,
  mean: number,
  makeStrategy: MakeStrategy,
  options: LinearOptions,
): Resumable<{ size: number; sweeps: number }> {
  if (measure.minimum === measure.maximum) return { size: Math.abs(mean - measure.minimum), sweeps: 0 };
  const { workspace } = chain;
  using arena = workspace.arena();
  const system = { chain, side: "right", b: measure.map(arena, (value) => value - mean), signed: true } as const;
  // A solver's residual is divided by the exit rates, and these weights undo that.
  const weights = { values: chain.holdingTimes.expand(arena.vector(chain.size)), floor: Number.MIN_VALUE };

  using strategy = makeStrategy(system, options);
  using solver = new IterativeSolver(system, strategy, options, roomForVectors(system, SOLVER_VECTORS));
  yield* solver.solve(residualTest("certifying", tolerance(options, mean) / 2, () => weights));
  const rounding = 2 * Number.EPSILON * weightedMaxNorm(workspace, solver.current, weights);
  return { size: weightedMaxNorm(workspace, solver.residual(), weights) + rounding, sweeps: solver.sweeps };
}
