import { type Approximation, hasSureDigits, shortfallWarnings, tolerance } from "../core/index.js";
import type { Chain, PagedVector } from "../matrix/index.js";
import { AutoPilot } from "./auto-pilot.js";
import type { LinearOptions, StationaryProblem, StationarySolution } from "./problem.js";
import { greatestRatio, residualGoal } from "./residual-goal.js";
import { Run, roomForVectors, type Solving } from "./run.js";

/**
 * Turns estimated long-run means into proved ones. The stationary vector annuls Q h for any h, so the mean of r lies
 * between the least and the greatest entry of r + Q h; solving the Poisson equation Q h = mean - r closes that interval.
 */
export function* certify(
  { chain, measures }: StationaryProblem,
  estimated: StationarySolution,
  options: LinearOptions,
): Solving<StationarySolution> {
  const values: Approximation[] = [];
  const warnings: string[] = [];
  let certificateSweeps = 0;
  for (const [index, estimate] of estimated.values.entries()) {
    const { size, sweeps } = yield* boundError(chain, measures[index], estimate.value, options);
    const proved: Approximation = { value: estimate.value, error: { kind: "bound", size } };
    const useful = hasSureDigits(proved) || size <= tolerance(options, proved.value);
    if (!useful)
      warnings.push(`The error could only be proved to be below ${size.toPrecision(2)}, so it stays an estimate.`);
    values.push(useful ? proved : estimate);
    certificateSweeps += sweeps;
  }
  const stats = { ...estimated.stats, certificateSweeps };
  return { values, method: estimated.method, stats, warnings: [...warnings, ...shortfallWarnings(values, options)] };
}

function* boundError(
  chain: Chain,
  measure: PagedVector,
  mean: number,
  options: LinearOptions,
): Solving<{ size: number; sweeps: number }> {
  if (measure.minimum === measure.maximum) return { size: Math.abs(mean - measure.minimum), sweeps: 0 };
  const { workspace } = chain;
  using arena = workspace.arena();
  const equations = { chain, side: "right", b: measure.map(arena, (value) => value - mean) } as const;
  // A run's residual is divided by the exit rates, and this yardstick undoes that.
  const yardstick = { values: chain.holdingTimes.expand(arena.vector(chain.size)), floor: Number.MIN_VALUE };

  using pilot = new AutoPilot(equations);
  using run = new Run(equations, pilot, options, { vectors: roomForVectors(equations, 3), signed: true });
  yield* run.pursue(residualGoal("certifying", tolerance(options, mean) / 2, () => yardstick));
  const rounding = 2 * Number.EPSILON * greatestRatio(run, run.current, yardstick);
  return { size: greatestRatio(run, run.residual(), yardstick) + rounding, sweeps: run.sweeps };
}
