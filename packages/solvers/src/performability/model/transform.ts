// E[exp(-s Y(t)); the state at t is final] = exp((Q(s) - s D) t) f, where D holds the reward rates, and in Q(s) each
// rate carries exp(-s i) for its impulse i. Each point takes the quicker of two ways to that exponential.
import { POINT_FACTORS, POINT_STEPS } from "../../../assembly/performability-layout.js";
import { type Monitor, tuning } from "../../core/index.js";
import { type LaplacePoint, modulus, type PointValues, type Sample } from "../../laplace/index.js";
import type { RewardModel } from "./reward-model.js";
import { type Exponential, type RewardPoint, type RewardValues, TransformSeries } from "./transform-series.js";
import { TransformSquaring } from "./transform-squaring.js";

/** The transform for one time. The model's rewards are not negative. */
export class RewardTransform {
  private readonly series: Exponential;
  private readonly squaring: Exponential;

  constructor(
    private readonly model: RewardModel,
    time: number,
  ) {
    this.series = new TransformSeries(model, time);
    this.squaring = new TransformSquaring(model, time);
  }

  /** Of a point, at most: it ends early once its exponential is negligible. */
  work(s: LaplacePoint): number {
    return Math.min(this.series.work(s), this.squaring.work(s));
  }

  private squares(s: LaplacePoint): boolean {
    return this.squaring.work(s) < this.series.work(s);
  }

  /**
   * Between the peaks of a lattice the transform is negligible, and a point shows that of its neighbours too. So points
   * that are far apart come first.
   */
  evaluate(points: readonly RewardPoint[], monitor?: Monitor): PointValues[] {
    const found = new Array<readonly Sample[] | undefined>(points.length).fill(undefined);
    let work = tuning.performability.pointCost * points.length;
    for (const stride of tuning.performability.strides) {
      const open = [...points.keys()].filter((at) => at % stride === 0 && !found[at]);
      const values = this.evaluateAll(
        open.map((at) => points[at]),
        monitor,
      );
      for (const [position, at] of open.entries()) {
        const { samples, radius = 0 } = values[position];
        found[at] = samples;
        work += values[position].work;
        const isNear = (other?: RewardPoint): boolean =>
          other !== undefined &&
          other.impulseFrequency === points[at].impulseFrequency &&
          modulus({ re: other.re - points[at].re, im: other.im - points[at].im }) < radius;
        for (const step of [1, -1]) {
          for (let other = at + step; Math.abs(other - at) <= stride && isNear(points[other]); other += step)
            found[other] ??= samples;
        }
      }
    }
    // Dear points recur among cheap ones, so only the mean tells what further points will take.
    return found.map((samples = []) => ({ samples, work: work / points.length }));
  }

  /** The threads take a point each. */
  private evaluateAll(points: readonly RewardPoint[], monitor?: Monitor): RewardValues[] {
    const found: RewardValues[] = [];
    while (found.length < points.length) {
      monitor?.progress({ phase: "Laplace transform", fraction: found.length / points.length });
      const way = this.squares(points[found.length]) ? this.squaring : this.series;
      const batch = points.slice(found.length, found.length + this.batchFor(way, points[found.length]));
      // The way of a point does not depend on its batch, and so not on the threads.
      const other = batch.findIndex((s) => this.squares(s) !== (way === this.squaring));
      found.push(...this.evaluateBy(way, other < 0 ? batch : batch.slice(0, other)));
    }
    return found;
  }

  private batchFor(way: Exponential, s: LaplacePoint): number {
    const { workspace } = this.model;
    const { pointsPerThread, pointCost } = tuning.performability;
    const wanted = Math.max(
      pointsPerThread * workspace.pool.threads,
      tuning.work.negligible / (way.work(s) + pointCost),
    );
    return Math.max(1, Math.min(Math.floor(wanted), workspace.roomFor(way.length) - 1));
  }

  private evaluateBy(way: Exponential, points: readonly RewardPoint[]): RewardValues[] {
    using arena = this.model.workspace.arena();
    const recordLength = POINT_FACTORS / 8 + 2 * this.model.impulses.length;
    const [records, memory] = [recordLength, way.length].map((length) => arena.vector(points.length * length));
    const readers = points.map((s, at) =>
      way.begin(s, records.subarray(at * recordLength), memory.subarray(at * way.length)),
    );
    const job = { units: points.length, cost: points.reduce((sum, s) => sum + way.work(s), 0) };
    way.run(arena, job, { points: records, pointSize: 8 * recordLength }, memory);
    return readers.map((read, at) => read(records[at * recordLength + POINT_STEPS / 8]));
  }
}
