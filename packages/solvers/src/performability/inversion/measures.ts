// Which measure is inverted for a bound. With impulses, it is one whose staircase is easier and has the same value there.
import { tuning } from "../../core/index.js";
import { LocalSummation } from "../../laplace/index.js";
import type { Estimate } from "../model/continuous.js";
import { compress, ImpulseSums } from "../model/lattice.js";
import { SAME_REWARD } from "../model/numbers.js";
import { type RewardModel, withoutImpulses } from "../model/reward-model.js";
import { probableRange } from "../model/tail-bounds.js";
import { RewardTransform } from "../model/transform.js";
import { type InversionOptions, lineAt, RewardInversion, type RewardMeasure } from "./inversion.js";
import { withoutSum } from "./omitted-sum.js";
import { RewardSmoothness, type Staircase } from "./smoothness.js";
import { pointsToProve } from "./summation.js";
import { timeScales } from "./time-scales.js";

export type Inversion = (bound: number, enough: number) => Estimate;

/** For one time. No reward is negative, and Y has no atom. */
export function inversionAt(
  whole: RewardModel,
  time: number,
  bounds: readonly number[],
  options: InversionOptions,
): Inversion {
  const { epsilon, monitor } = options;
  const loss = tuning.performability.minorShare * epsilon;
  const scales = timeScales(whole, time, loss);
  const measureOf = (model: RewardModel, staircase?: Staircase): RewardMeasure => {
    const [transform, smoothness] = [
      new RewardTransform(model, time),
      new RewardSmoothness(model, time, scales, staircase),
    ];
    return { model, time, smoothness, evaluate: (points) => transform.evaluate(points, monitor) };
  };
  if (whole.impulses.length === 1) {
    const plain = new RewardInversion(measureOf(whole), bounds, options);
    return (bound, enough) => plain.at(bound, enough);
  }

  const range = probableRange(withoutImpulses(whole), time, loss);
  const paid = probableRange({ ...whole, rewards: new Float64Array(whole.size) }, time, loss);
  const wholeSums = new ImpulseSums(whole.impulses);
  const pointsFor = ({ smoothness }: RewardMeasure, bound: number): number =>
    pointsToProve(new LocalSummation(lineAt(bound, epsilon), smoothness), [bound]) ?? Infinity;

  /** For the bounds whose impulses shrink by this factor. */
  function compressedBy(factor: number): Inversion {
    const model = { ...whole, impulses: whole.impulses.map((impulse) => factor * impulse) };
    const impulseRange = { ...paid, low: factor * paid.low, high: factor * paid.high };
    const staircase = { sums: factor === 1 ? wholeSums : new ImpulseSums(model.impulses), impulseRange, range };
    const all = measureOf(model, staircase);
    const { unit } = staircase.sums;

    /** Undefined unless the bound is a sum of impulses, and leaving that out saves points. */
    const onSum = (bound: number): RewardInversion | undefined => {
      const units = Math.round(bound / unit);
      if (!(Math.abs(bound - units * unit) <= SAME_REWARD * bound)) return undefined;
      const others = measureOf(model, { ...staircase, omitted: units * unit });
      if (
        !((units + 1) * pointsFor(others, bound) < Math.min(pointsFor(all, bound), tuning.laplace.mostRequiredPoints))
      )
        return undefined;
      const transform = new RewardTransform(model, time);
      const evaluate: RewardMeasure["evaluate"] = (points) => withoutSum(transform, { unit, units }, points, monitor);
      return new RewardInversion({ ...others, evaluate }, [bound], options);
    };

    const planned = bounds.map((bound) => compress(wholeSums, range, bound)).filter((each) => each.factor === factor);
    const apart = new Map(planned.map(({ bound }) => [bound, onSum(bound)]));
    const shared = new RewardInversion(
      all,
      [...apart.keys()].filter((bound) => !apart.get(bound)),
      options,
    );
    return (bound, enough) => (apart.get(bound) ?? shared).at(bound, enough);
  }

  const byFactor = new Map<number, Inversion>();
  return (given, enough) => {
    const { factor, bound } = compress(wholeSums, range, given);
    const compressed = byFactor.get(factor) ?? compressedBy(factor);
    byFactor.set(factor, compressed);
    const found = compressed(bound, enough);
    return { ...found, errors: found.errors.map((error) => error + range.loss) };
  };
}
