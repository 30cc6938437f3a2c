import { OutOfReachError } from "@sojourn/bdd";
import { SOME_DIGITS } from "../../../core/index.js";
import { type Horizon, latestTime } from "../../problem.js";
import type { BirthProcess } from "../birth-process.js";
import type { Evaluator } from "./evaluators.js";
import { exact, type Inexact, InexactArithmetic } from "./inexact.js";

export type EvaluatorMaker = (arithmetic: InexactArithmetic, convergedRate: number) => Evaluator;

export function unstable(method: string, weightError: number): OutOfReachError {
  const size = Number.isFinite(weightError) ? `may reach ${weightError.toPrecision(2)}` : "is beyond any bound";
  return new OutOfReachError(
    `The method ${method} is unstable on this chain: the rounding error of its jump probabilities ${size}.`,
    { reason: "instability", method, alternatives: ["lu"] },
  );
}

/** Jump probabilities from ACE or modified ACE, with their rounding errors. */
export class ClosedFormProcess implements BirthProcess {
  readonly active: readonly number[];
  readonly weights: Float64Array;
  readonly tails: Float64Array;
  readonly weightErrors: Float64Array;
  rateFloor = 0;
  remaining = 0;
  private readonly arithmetic = new InexactArithmetic();
  private readonly evaluators: Evaluator[];
  /** By horizon, 1 less the probabilities so far. */
  private readonly rests: Inexact[];
  private readonly latest: number;
  private rate = 0;
  /** The mean time of the epochs so far. */
  private elapsed = 0;

  constructor(
    private readonly method: string,
    private readonly horizons: readonly Horizon[],
    private readonly greatestRate: number,
    evaluator: EvaluatorMaker,
  ) {
    [this.weights, this.tails, this.weightErrors] = [0, 1, 2].map(() => new Float64Array(horizons.length));
    this.evaluators = horizons.map(({ time }) => evaluator(this.arithmetic, greatestRate * time));
    this.active = [...horizons.keys()];
    this.rests = horizons.map(() => exact(1));
    this.latest = latestTime(horizons);
  }

  get operations(): number {
    return this.arithmetic.operations;
  }

  get storage(): number {
    return this.evaluators.reduce((sum, { storage }) => sum + 2 * storage, 0);
  }

  next(needed: number): number {
    // As in the paper, the rate has converged once it is the greatest of the chain. Where nothing moves any will do.
    this.rate = this.rateFloor || needed || this.rate || 1 / Math.max(1, this.latest);
    if (this.rate === this.greatestRate) this.rateFloor = this.greatestRate;
    this.remaining = Math.max(0, this.latest - this.elapsed) * this.rate;
    this.horizons.forEach(({ time, accumulated }, at) => {
      if (time === 0) {
        this.weights[at] = this.elapsed === 0 && !accumulated ? 1 : 0;
        return;
      }
      const probability = this.evaluators[at].next(this.rate * time);
      const rest = this.arithmetic.subtract(this.rests[at], probability);
      this.rests[at] = rest;
      this.weights[at] = accumulated ? rest.value / this.rate : probability.value;
      this.tails[at] = Math.max(0, rest.value) + rest.error;
      // An error in a length of time is a defect of its share of the horizon, or of as many jumps as fit in it.
      if (accumulated) this.weightErrors[at] += (rest.error / this.rate) * Math.max(1 / time, this.greatestRate);
      else this.weightErrors[at] = rest.error;
      if (!(this.weightErrors[at] < SOME_DIGITS)) throw unstable(this.method, this.weightErrors[at]);
    });
    this.elapsed += 1 / this.rate;
    return this.rate;
  }
}
