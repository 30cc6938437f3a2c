import { integrated, invertLaguerre, laguerrePoints } from "../laplace/index.js";
import { type Continuous, densityTolerance } from "./euler-series.js";
import type { Evaluation } from "./problem.js";
import type { LaplacePoint } from "./transform.js";

/** The numbers of points to try. More would cost as much as the Euler lines that they replace. */
const COUNTS = [64, 192];
/** The share of epsilon that a sample's error may have. The inversion magnifies it by some thousands. */
const SAMPLE_SHARE = 1e-5;
/**
 * Detail that is much finer than the horizon spreads so thinly over the coefficients that the error does not show it.
 * It has died out by this share of the horizon.
 */
const EARLIEST_SHARE = 1e-3;

/** All the times from one set of points; undefined if the curve is not smooth enough for that. */
export function readLaguerre(
  evaluate: (points: readonly LaplacePoint[]) => Evaluation[],
  times: readonly number[],
  epsilon: number,
): Continuous[] | undefined {
  const horizon = times.reduce((latest, time) => Math.max(latest, time));
  if (times.some((time) => time < EARLIEST_SHARE * horizon)) return undefined;
  const allowed = densityTolerance(epsilon, horizon);
  const tolerance = SAMPLE_SHARE * Math.min(epsilon, (allowed * horizon) / COUNTS[1]);
  for (const count of COUNTS) {
    const points = laguerrePoints(horizon, count);
    const evaluations = evaluate(points.map((point) => ({ ...point, tolerance })));
    const integrals = evaluations.map((sample, k) => integrated(sample, points[k]));
    const at = invertLaguerre(horizon, integrals);
    const readings = times.map((time) => at(time)).map(({ value, slope }) => ({ cdf: value, density: slope }));
    if (readings.every(({ cdf, density }) => cdf.error <= epsilon && density.error <= allowed)) return readings;
  }
  return undefined;
}
