// The transform by removing states, whose cost does not depend on how many transitions a passage takes. As in the
// reduction of Grassmann, Taksar and Heyman, a pivot is the sum of what leaves a state, so that rare exits keep their
// digits: what a delay's transform lacks to 1 counts as lost.

import type { Progress } from "../solver.js";
import { arrivalEntry, type EliminationPlan, lossEntry, type Removal } from "./elimination-plan.js";
import type { Evaluation, Evaluator, Request, Start } from "./problem.js";
import type { StepMatrix } from "./step-matrix.js";

/** The multiplications between two reports of progress. */
const PROGRESS_WORK = 1e5;

export class Elimination implements Evaluator {
  private readonly losses: Float64Array;
  /** By entry. After the removals, a state's entry for the target is turned into its transform. */
  private readonly re: Float64Array;
  private readonly im: Float64Array;

  constructor(
    private readonly matrix: StepMatrix,
    private readonly plan: EliminationPlan,
  ) {
    this.losses = matrix.losses();
    this.re = new Float64Array(plan.entries);
    this.im = new Float64Array(plan.entries);
  }

  evaluate(start: Start, requests: readonly Request[], onProgress?: (progress: Progress) => void): Evaluation[] {
    const { removals, multiplications } = this.plan;
    const between = Math.ceil(PROGRESS_WORK / multiplications);
    return requests.map((request, position) => {
      if (position % between === 0)
        onProgress?.({ phase: "evaluating the transform", fraction: position / requests.length });
      this.fill(request);
      const converges = removals.every((removal) => this.remove(removal));
      for (let step = removals.length - 1; step >= 0; step--) this.substitute(removals[step]);
      const mean = (part: Float64Array): number =>
        start.states.reduce((sum, state, at) => sum + start.weights[at] * part[arrivalEntry(state)], 0);
      return { re: mean(this.re), im: mean(this.im), error: converges ? 0 : Infinity, multiplications, steps: 0 };
    });
  }

  [Symbol.dispose](): void {}

  private fill({ complements }: Request): void {
    const { re, im, matrix } = this;
    re.fill(0);
    im.fill(0);
    for (let state = 0, step = 0; state < matrix.size; state++) {
      const loss = lossEntry(state);
      re[loss] = this.losses[state];
      matrix.forEachStep(state, (_, delay, probability) => {
        const entry = this.plan.entryOfStep[step++];
        const complement = complements[delay];
        re[entry] += probability * (1 - complement.re);
        im[entry] -= probability * complement.im;
        re[loss] += probability * complement.re;
        im[loss] += probability * complement.im;
      });
    }
  }

  /** False if the returns to the state do not die out, which takes a table with moduli above 1. */
  private remove({ row, updates }: Removal): boolean {
    const { re, im } = this;
    let pivotRe = 0;
    let pivotIm = 0;
    for (const entry of row) {
      pivotRe += re[entry];
      pivotIm += im[entry];
    }
    if (pivotIm === 0 && !(pivotRe > 0)) return false;
    const scale = Math.abs(pivotRe) + Math.abs(pivotIm);
    pivotRe /= scale;
    pivotIm /= scale;
    const divisor = scale * (pivotRe * pivotRe + pivotIm * pivotIm);
    for (const entry of row) {
      const own = re[entry];
      re[entry] = (own * pivotRe + im[entry] * pivotIm) / divisor;
      im[entry] = (im[entry] * pivotRe - own * pivotIm) / divisor;
    }
    for (let at = 0; at < updates.length; ) {
      const factorRe = re[updates[at]];
      const factorIm = im[updates[at++]];
      for (let column = 0; column < row.length; column++, at++) {
        re[updates[at]] += factorRe * re[row[column]] - factorIm * im[row[column]];
        im[updates[at]] += factorRe * im[row[column]] + factorIm * re[row[column]];
      }
    }
    return true;
  }

  private substitute({ state, row, successors }: Removal): void {
    const { re, im } = this;
    const own = arrivalEntry(state);
    for (let column = 0; column < successors.length; column++) {
      const entry = row[column + 2];
      const later = arrivalEntry(successors[column]);
      re[own] += re[entry] * re[later] - im[entry] * im[later];
      im[own] += re[entry] * im[later] + im[entry] * re[later];
    }
  }
}
