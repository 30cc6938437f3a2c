import type { Monitor } from "../core/index.js";
import type { Complex } from "../laplace/index.js";
import { isFixed } from "./delays.js";
import type { Evaluation, Evaluator, Start } from "./problem.js";
import type { StepMatrix } from "./step-matrix.js";

/** A point at which the transform is wanted, with the absolute error that it may have. It is plain data. */
export interface LaplacePoint extends Complex {
  readonly tolerance: number;
}

/** The complement of a transform that is 0. */
const BLOCKED = { re: 1, im: 0 };
/** A path as long as the time in question is weighted up by this over the tolerance, so that short ones hardly count. */
const MOST_WEIGHT = 10;
/** So many requests are held at once. */
const BATCH = 1024;

/** The Laplace transform of a passage time without its jumps. */
export class Transform {
  constructor(
    readonly matrix: StepMatrix,
    private readonly evaluator: Evaluator,
    private readonly start: Start,
    private readonly hasJumps: boolean,
    private readonly monitor?: Monitor,
  ) {}

  /** The jumps are the passage in which only fixed delays ever end, so even infinitely many take one more solve. */
  at(points: readonly LaplacePoint[]): Evaluation[] {
    const { matrix, evaluator, start, hasJumps } = this;
    const evaluations: Evaluation[] = [];
    for (let first = 0; first < points.length; first += BATCH) {
      const requests = points.slice(first, first + BATCH).map((point) => ({
        complements: matrix.laws.map((law) => law.complement(point)),
        tolerance: hasJumps ? point.tolerance / 2 : point.tolerance,
      }));
      const wholes = evaluator.evaluate(start, requests, this.monitor);
      const fixedOnly = (hasJumps ? requests : []).map(({ complements, tolerance }) => ({
        complements: complements.map((complement, delay) => (isFixed(matrix.laws[delay]) ? complement : BLOCKED)),
        tolerance,
      }));
      const jumps = evaluator.evaluate(start, fixedOnly, this.monitor);
      evaluations.push(...wholes.map((whole, at) => (hasJumps ? difference(whole, jumps[at]) : whole)));
    }
    return evaluations;
  }

  /**
   * Whether detail finer than `frequency` may last until `time` with more than `tolerance` of the mass. It is a Chernoff
   * bound on the paths that last so long, each weighted with the share of that frequency that its delays let through.
   */
  keepsDetail(frequency: number, time: number, tolerance: number): boolean {
    const growth = Math.log(MOST_WEIGHT / tolerance) / time;
    const complements = this.matrix.laws.map((law) => ({ re: 1 - law.envelope(frequency, growth), im: 0 }));
    if (!complements.every(({ re }) => re > -MOST_WEIGHT / tolerance)) return true;
    const [{ re, error }] = this.evaluator.evaluate(this.start, [{ complements, tolerance }], this.monitor);
    return !(error <= 2 * tolerance && re <= MOST_WEIGHT);
  }
}

function difference(whole: Evaluation, part: Evaluation): Evaluation {
  return {
    re: whole.re - part.re,
    im: whole.im - part.im,
    error: whole.error + part.error,
    multiplications: whole.multiplications + part.multiplications,
    steps: whole.steps,
  };
}
