// The transform by dense squaring, whose work grows only with the logarithm of the rates and of s.
import {
  POINT_FACTORS,
  POINT_LENGTH,
  POINT_NEGLIGIBLE,
  POINT_S,
  POINT_STEPS,
  POINT_TERMS,
} from "../../../assembly/performability-layout.js";
import { tuning } from "../../core/index.js";
import { type LaplacePoint, modulus, oneMinusExp, times } from "../../laplace/index.js";
import { padded } from "../../matrix/index.js";
import { greatest } from "./numbers.js";
import { entryCount, forEachTransition, type RewardModel, uniformizationRate } from "./reward-model.js";
import { type Exponential, impulsePoint, type RewardPoint, type RewardValues } from "./transform-series.js";

/** The allowance for the rounding of one squaring, in the norm of the greatest row sum. */
const ROUNDING = 2 * Number.EPSILON;

/** The work of squaring a real matrix of this many states so often. Infinite if `copies` of it do not fit in memory. */
export function squaringWork(
  { workspace, size }: Pick<RewardModel, "workspace" | "size">,
  squarings: number,
  copies: number,
): number {
  const width = padded(size + 1);
  const { multiplication, element } = tuning.performability.cost.dense;
  return workspace.roomFor(width ** 2) > copies
    ? squarings * width ** 2 * (multiplication * width + element)
    : Infinity;
}

export class TransformSquaring implements Exponential {
  readonly length: number;
  private readonly width: number;
  private readonly rate: number;
  private readonly spread: number;
  private readonly squaringCost: number;
  /** The greatest mean reward per time unit in any state. */
  private readonly income: number;

  constructor(
    private readonly model: RewardModel,
    private readonly time: number,
  ) {
    this.width = padded(model.size + 1);
    this.length = 6 * this.width ** 2;
    this.rate = uniformizationRate(model);
    this.spread = greatest(model.rewards);
    this.squaringCost = 4 * squaringWork(model, 1, 6);
    const incomes = model.rewards.slice();
    forEachTransition(model, (source, _, rate, kind) => {
      incomes[source] += rate * model.impulses[kind];
    });
    this.income = greatest(incomes);
  }

  work(s: LaplacePoint): number {
    const { squarings, terms } = this.stepsAt(s);
    return this.workOf(squarings, terms);
  }

  begin(s: RewardPoint, record: Float64Array, matrix: Float64Array): (stepsLeft: number) => RewardValues {
    const { width, time } = this;
    const { final, impulses, starts } = this.model;
    const { squarings, terms, truncation } = this.stepsAt(s);
    record.set([s.re, s.im], POINT_S / 8);
    record[POINT_LENGTH / 8] = time / 2 ** squarings;
    record[POINT_STEPS / 8] = squarings;
    record[POINT_TERMS / 8] = terms;
    record[POINT_NEGLIGIBLE / 8] = s.tolerance / 2;
    for (const [kind, impulse] of impulses.entries()) {
      const { re, im } = oneMinusExp(times(impulsePoint(s), { re: impulse, im: 0 }));
      record.set([re, im], POINT_FACTORS / 8 + 2 * kind);
    }
    const sumOf = (row: number): number =>
      final.reduce((sum, weight, at) => sum + weight * matrix[row * width + at], 0);
    return (left) => {
      const samples = starts.map((start) => {
        if (left > 0) return { re: 0, im: 0, error: truncation + s.tolerance / 2 };
        const value = { re: sumOf(start), im: sumOf(width + start) };
        // The phase s Y is rounded as such, and runs that earn much more than 1 / Re s do not count.
        const phase = s.re > 0 ? modulus(s) / s.re : 0;
        return { ...value, error: truncation + ROUNDING * (squarings + terms + phase * modulus(value)) };
      });
      // Over the time of the last power, a change d of s moves its norm by at most d E[Y].
      const room =
        (s.tolerance / 2) ** (2 ** -left) - record[POINT_NEGLIGIBLE / 8] - truncation - ROUNDING * (squarings + terms);
      const radius = left > 0 ? (room * 2 ** left) / (this.income * time) : 0;
      return { samples, work: this.workOf(squarings - left, terms), radius };
    };
  }

  run(...[arena, job, records, matrices]: Parameters<Exponential["run"]>): void {
    const { workspace, size, transitions, kinds } = this.model;
    const [absorptionRates, rewards] = [arena.copyOf(this.model.absorptionRates), arena.copyOf(this.model.rewards)];
    const model = { ...transitions, kinds, absorptionRates, rewards };
    workspace.kernels.squareTransforms(job, { ...model, ...records, matrices, size, width: this.width });
  }

  private workOf(squarings: number, terms: number): number {
    return (squarings + 1) * this.squaringCost + 2 * terms * (entryCount(this.model) + this.model.size) * this.width;
  }

  /** The first step has a norm of at most 1, and its exact exponential too. So the errors of all steps add. */
  private stepsAt(s: LaplacePoint): { squarings: number; terms: number; truncation: number } {
    const norm = (2 * this.rate + modulus(s) * this.spread) * this.time;
    const squarings = Math.max(0, Math.ceil(Math.log2(norm)));
    const step = norm / 2 ** squarings;
    // Twice the first term that is left out covers them all.
    let [terms, truncation] = [0, 2 * norm];
    while (truncation > Math.min(s.tolerance / 2, Number.EPSILON)) truncation *= step / (++terms + 1);
    return { squarings, terms, truncation };
  }
}
