// The distribution of impulses that are multiples of a unit u, from its generating function E[z^(J / u)] at M points on a
// circle of radius r (Abate and Whitt, "Numerical inversion of probability generating functions"). The discrete Fourier
// transform gives each mass plus r^M times later ones. A stiff chain is squared, so this takes no steps in time.
import { type Monitor, tuning } from "../../core/index.js";
import type { LaplacePoint } from "../../laplace/index.js";
import { latticeUnit } from "./lattice.js";
import { greatest, least } from "./numbers.js";
import type { RewardModel } from "./reward-model.js";
import { RewardTransform } from "./transform.js";

/** M over the number of masses. The errors of the samples grow by r^-M to the power of 1 over this. */
const OVERSAMPLING = 4;

export class LatticeMasses {
  private readonly model: RewardModel;
  /** Of each sum, in units. */
  private readonly counts: Float64Array;
  private readonly unit: number;
  /** M, and -log(r). Without impulses, the one point z = 1 gives the one mass. */
  private readonly period: number;
  private readonly damping: number;
  /** From the error of a sample to that of all masses. By Parseval, the 2-norm of theirs is no greater but for the damping. */
  private readonly gain: number;

  /** The sums ascend. Their masses will be right but for `tail` in all, or else for the rounding. */
  constructor(
    model: RewardModel,
    sums: Float64Array,
    private readonly tail: number,
  ) {
    const hasImpulses = model.impulses.length > 1;
    this.model = { ...model, rewards: new Float64Array(model.size) };
    this.unit = least(model.impulses) < 0 ? 0 : hasImpulses ? latticeUnit(model.impulses) : 1;
    this.counts = sums.map((sum) => Math.round(sum / this.unit));
    this.period = hasImpulses ? OVERSAMPLING * (greatest(this.counts) + 1) : 1;
    this.damping = hasImpulses ? Math.log(2 / tail) / this.period : 0;
    this.gain = Math.sqrt(this.counts.reduce((sum, count) => sum + Math.exp(2 * this.damping * count), 0));
  }

  /** Infinite if the impulses have no unit, or differ in sign. */
  work(time: number): number {
    if (this.unit === 0) return Infinity;
    const { pointCost, cost } = tuning.performability;
    const sums = cost.fourierTerm * this.counts.length * this.model.starts.length;
    return (
      Math.ceil(this.period / 2) * (new RewardTransform(this.model, time).work(this.pointAt(0)) + pointCost + sums)
    );
  }

  /** By start, then by sum; and a bound on the sum of their errors. */
  at(time: number, monitor?: Monitor): { masses: Float64Array[]; tail: number } {
    const { model, counts, period, damping } = this;
    // The other half of the circle has the conjugate values.
    const points = Array.from({ length: Math.floor(period / 2) + 1 }, (_, k) => this.pointAt(k));
    const values = new RewardTransform(model, time).evaluate(points, monitor);
    const angles = Float64Array.from({ length: period }, (_, k) => (2 * Math.PI * k) / period);
    const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
    const masses = model.starts.map((_, start) =>
      counts.map((count) => {
        let sum = 0;
        for (let k = 0, turn = 0; k < values.length; k++, turn = (turn + count) % period) {
          const { re, im } = values[k].samples[start];
          sum += (k === 0 || 2 * k === period ? 1 : 2) * (re * cosines[turn] - im * sines[turn]);
        }
        return Math.max(0, (Math.exp(damping * count) * sum) / period);
      }),
    );
    const error = greatest(values.flatMap(({ samples }) => samples.map((sample) => sample.error))) + Number.EPSILON;
    return { masses, tail: (period > 1 ? 1 / Math.expm1(damping * period) : 0) + this.gain * error };
  }

  private pointAt(k: number): LaplacePoint {
    const { damping, period, unit, tail, gain } = this;
    return { re: damping / unit, im: (2 * Math.PI * k) / (period * unit), tolerance: tail / (2 * gain) };
  }
}
