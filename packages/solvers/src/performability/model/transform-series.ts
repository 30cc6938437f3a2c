// The transform by sparse products. The matrix is not stochastic, so its series is summed in short steps.
import {
  POINT_CENTRE,
  POINT_DECAY,
  POINT_FACTORS,
  POINT_LENGTH,
  POINT_NEGLIGIBLE,
  POINT_S,
  POINT_STEPS,
  POINT_TERMS,
} from "../../../assembly/performability-layout.js";
import { Poisson, poissonSpread, tuning } from "../../core/index.js";
import { type Complex, type LaplacePoint, modulus, type PointValues, times } from "../../laplace/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import { greatest } from "./numbers.js";
import { entryCount, type RewardModel, uniformizationRate } from "./reward-model.js";

/** The impulses may be taken at a frequency that is higher by `impulseFrequency`. */
export interface RewardPoint extends LaplacePoint {
  readonly impulseFrequency?: number;
}

export const impulsePoint = ({ re, im, impulseFrequency = 0 }: RewardPoint): Complex => ({
  re,
  im: im + impulseFrequency,
});

export interface RewardValues extends PointValues {
  /** If the samples are 0, they are so with the same errors up to this distance from the point. */
  readonly radius?: number;
}

/** A way to the exponential at a batch of points. */
export interface Exponential {
  /** The doubles that a point needs. */
  readonly length: number;
  /** Infinite if it does not fit in memory. */
  work(s: LaplacePoint): number;
  /** Writes the record of a point. What it returns reads the values, given the steps that the kernel has left undone. */
  begin(s: RewardPoint, record: Float64Array, memory: Float64Array): (stepsLeft: number) => RewardValues;
  run(
    arena: Arena,
    job: { readonly units: number; readonly cost: number },
    records: { readonly points: Vector; readonly pointSize: number },
    memory: Vector,
  ): void;
}

/** The terms of a step grow to at most e to this power, which a double holds with room to spare. */
const LONGEST_STEP = 500;
/**
 * The centre lies at this multiple of s times the greatest reward rate, equally far from both ends of the diagonal. The
 * midpoint would give the least norm; turned towards the real axis it loses less, and needs a third fewer products.
 */
const CENTRE_SHARE: Complex = { re: 0.5, im: -0.5 };
/** The rounding errors of many steps add up to about this many times that of one. */
const ROUNDING_GROWTH = 100;

export class TransformSeries implements Exponential {
  readonly length: number;
  private readonly rate: number;
  private readonly spread: number;
  private readonly productCost: number;

  constructor(
    private readonly model: RewardModel,
    private readonly time: number,
  ) {
    const { complexEntry, complexState } = tuning.performability.cost;
    this.length = 6 * model.size;
    this.rate = uniformizationRate(model);
    this.spread = greatest(model.rewards);
    this.productCost = complexEntry * entryCount(model) + complexState * model.size;
  }

  work(s: LaplacePoint): number {
    const { steps, mean, tail } = this.stepsAt(s);
    return steps * (mean + poissonSpread(mean + 1, Math.min(tail, 1))) * this.productCost;
  }

  begin(s: RewardPoint, record: Float64Array, x: Float64Array): (stepsLeft: number) => PointValues {
    const { final, impulses, starts } = this.model;
    const { centre, steps, mean, loss, tail } = this.stepsAt(s);
    const weights = new Poisson(mean, Number.EPSILON * tail);
    const terms = weights.truncationPoint(tail);
    const decay = ({ re, im }: Complex, over: number): number[] =>
      [Math.cos(im * over), -Math.sin(im * over)].map((part) => part * Math.exp(-re * over));
    const length = this.time / steps;
    record.set([s.re, s.im], POINT_S / 8);
    record.set([centre.re, centre.im], POINT_CENTRE / 8);
    record.set(decay(centre, length), POINT_DECAY / 8);
    record[POINT_LENGTH / 8] = length;
    record[POINT_STEPS / 8] = steps;
    record[POINT_TERMS / 8] = terms;
    record[POINT_NEGLIGIBLE / 8] = s.tolerance / 2;
    for (const [kind, impulse] of impulses.entries())
      record.set(decay(impulsePoint(s), impulse), POINT_FACTORS / 8 + 2 * kind);
    for (let state = 0; state < final.length; state++) x[2 * state] = final[state];
    const rounding = Number.EPSILON * (loss * Math.sqrt(steps) + Math.sqrt(steps * terms));
    return (stepsLeft) => {
      const error = steps * loss * weights.tail(terms) + rounding + (stepsLeft > 0 ? s.tolerance / 2 : 0);
      const samples = starts.map((start) => ({ re: x[2 * start], im: x[2 * start + 1], error }));
      return { samples, work: (steps - stepsLeft) * terms * this.productCost };
    };
  }

  run(...[arena, job, records, vectors]: Parameters<Exponential["run"]>): void {
    const { workspace, size, transitions, kinds } = this.model;
    const [exitRates, rewards] = [arena.copyOf(this.model.exitRates), arena.copyOf(this.model.rewards)];
    const model = { ...transitions, kinds, exitRates, rewards };
    workspace.kernels.evolveTransforms(job, { ...model, ...records, vectors, bytes: 16 * size });
  }

  /**
   * With the centre c added to its diagonal, the matrix has a norm of at most `radius`. So the terms of a step of length h
   * are no larger than Poisson weights of the mean `radius * h`, times the loss exp((radius - Re c) h).
   */
  private stepsAt(s: LaplacePoint) {
    const { rate, spread, time } = this;
    const offset = times({ re: s.re * spread, im: s.im * spread }, CENTRE_SHARE);
    const centre = { re: rate + offset.re, im: offset.im };
    const radius = rate + modulus(offset);
    const bearable = Math.log(s.tolerance / (ROUNDING_GROWTH * Number.EPSILON));
    const lossRate = Math.max(0, radius - centre.re);
    const { leastCancellation, mostCancellation } = tuning.performability;
    const cancellation = Math.max(leastCancellation, Math.min(bearable, mostCancellation));
    const steps = Math.max(1, Math.ceil(Math.max(lossRate / cancellation, radius / LONGEST_STEP) * time));
    const loss = Math.exp((lossRate * time) / steps);
    return { centre, steps, mean: (radius * time) / steps, loss, tail: s.tolerance / (2 * steps * loss) };
  }
}
