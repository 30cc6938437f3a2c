// Euler inversion in y. Its cost does not depend on the number of distinct reward rates.
import { type ErrorKind, type SolverOptions, tuning, weakest } from "../../core/index.js";
import { eulerLine, eulerPoints, Inverter, type LaplacePoint } from "../../laplace/index.js";
import {
  type ContinuousMethod,
  distanceFrom,
  type Estimate,
  endsOf,
  nearerEnd,
  withExactAtoms,
} from "../model/continuous.js";
import { compressLattice } from "../model/lattice.js";
import { greatest } from "../model/numbers.js";
import { measuredFrom, type RewardModel } from "../model/reward-model.js";
import type { PerformabilityMethod, Plan, RewardDistribution } from "../problem.js";
import { requireAffordable } from "../work.js";
import { majorantOf, type RewardMajorant } from "./majorant.js";
import { type Foresight, pointsForImpulses, summationFor } from "./summation.js";
import { RewardTransform } from "./transform.js";

function firstWork(model: RewardModel, time: number, horizon: number, epsilon: number): number {
  const points = eulerPoints(eulerLine(horizon, epsilon), tuning.laplace.firstPoints);
  return new RewardTransform(model, time).work(points.map((s) => ({ ...s, tolerance: epsilon ** 2 })));
}

/** For one time. No reward is negative, and Y has no atom. */
function inversion(
  whole: RewardModel,
  time: number,
  bounds: readonly number[],
  { epsilon, monitor }: SolverOptions,
): (bound: number, enough: number) => Estimate {
  const minor = tuning.performability.minorShare * epsilon;
  const { model, loss, width, boundOf } = compressLattice(whole, time, minor);
  // An error that all samples have is magnified by the damping, and by the logarithm of their number.
  const negligible = minor * Math.exp(-eulerLine(1, epsilon).damping / 2);
  const relaxed = (s: LaplacePoint): LaplacePoint => ({ ...s, tolerance: Math.max(s.tolerance, negligible) });
  const transform = new RewardTransform(model, time);
  let most: [RewardMajorant | undefined] | undefined;
  const known: Foresight = {
    stepWidth: width,
    all: majorantOf(model, time, negligible),
    most() {
      most ??= [majorantOf(model, time, tuning.performability.unresolvedShare)];
      return most[0];
    },
    work: (s) => transform.work([{ ...s, tolerance: negligible }]),
  };
  const inverter = new Inverter(
    {
      evaluate: (points) => transform.evaluate(points.map(relaxed), monitor),
      summation: (line) => summationFor(model, time, line, known),
    },
    { epsilon, planned: bounds.map(boundOf), monitor },
  );
  return (bound, enough) => {
    const [{ values, points }] = inverter.at([boundOf(bound)], enough);
    return {
      values: Float64Array.from(values, ({ cdf }) => cdf.value),
      errors: Float64Array.from(values, ({ cdf }) => cdf.error + loss),
      kind: values.reduce<ErrorKind>((kind, { cdf }) => weakest(kind, cdf.kind), "bound"),
      stats: { points },
    };
  };
}

function solve(whole: RewardModel, plan: Plan, options: SolverOptions): RewardDistribution {
  const continuous: ContinuousMethod = (model, boundsAt) => {
    const byTime = new Map<number, ReturnType<typeof inversion>>();
    return (time, bound, enough) => {
      const invert = byTime.get(time) ?? inversion(model, time, boundsAt(time), options);
      byTime.set(time, invert);
      return invert(bound, enough);
    };
  };
  const distribution = withExactAtoms({ method: "laplace", continuous }, whole, plan, options);
  requireAffordable(work(whole, plan, options), "Laplace inversion", { setting: "times" });
  return distribution;
}

/** Roughly: the first points of a line for each binary order of magnitude among the bounds, at each time. */
function work(model: RewardModel, plan: Plan, { epsilon }: SolverOptions): number {
  const [time, ends] = [greatest(plan.times), endsOf(model)];
  if (ends.length === 0) return Infinity;
  const fromEnd = measuredFrom(model, ends[0].origin, ends[0].sign);
  const distanceOf = (bound: number): number => distanceFrom(nearerEnd(ends, time, bound), time, bound);
  const distances = plan.bounds.map(distanceOf);
  const { search } = plan;
  if (search) distances.push(...[1, 2].map((part) => distanceOf((search.floor + search.ceiling) / 2) / part));
  const horizons = new Set(distances.filter((distance) => distance > 0).map((each) => 2 ** Math.ceil(Math.log2(each))));
  const { firstPoints, workBudget } = tuning.laplace;
  const lines = [...horizons].map((horizon) => {
    const first = firstWork(fromEnd, time, horizon, epsilon);
    // How many of the points for a lattice end early, or are spared by a majorant, shows only as they run.
    return Math.max(first, Math.min((first * pointsForImpulses(fromEnd, horizon)) / firstPoints, workBudget));
  });
  return plan.times.length * lines.reduce((sum, each) => sum + each, 0);
}

export const laplace = {
  summary: "inversion of the Laplace transform in the bound",
  countsImpulses: true,
  solve,
  work,
} satisfies PerformabilityMethod<RewardModel>;
