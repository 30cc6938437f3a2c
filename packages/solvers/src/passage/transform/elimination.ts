// The transform by removing states, whose cost does not depend on how many transitions a passage takes. As in the
// reduction of Grassmann, Taksar and Heyman, a pivot is the sum of what leaves a state, so that rare exits keep their
// digits: what a delay's transform lacks to 1 counts as lost.

import { OutOfReachError } from "@sojourn/bdd";
import type { Monitor } from "../../core/index.js";
import { over } from "../../laplace/index.js";
import type { SemiMarkovKernel } from "../kernel.js";
import type { Start } from "../problem.js";
import { arrivalEntry, type EliminationPlan, lossEntry, planElimination, type Removal } from "./elimination-plan.js";
import type { Evaluation, KernelValues, PassageMethod, TransformSolver } from "./solver.js";

/** The multiplications between two reports of progress. */
const PROGRESS_WORK = 1e5;
const ONE = { re: 1, im: 0 };

export class Elimination implements TransformSolver {
  readonly method = "elimination";
  private readonly losses: Float64Array;
  /** The real and the imaginary part of each entry. In the end a state's entry for the target is its transform. */
  private readonly values: Float64Array;
  /** The row that is being removed, divided by its pivot. */
  private readonly scaled: Float64Array;

  constructor(
    private readonly matrix: SemiMarkovKernel,
    private readonly plan: EliminationPlan,
    private readonly monitor?: Monitor,
  ) {
    this.losses = matrix.losses();
    this.values = new Float64Array(2 * plan.entries);
    this.scaled = new Float64Array(2 * (matrix.size + 2));
  }

  evaluate(start: Start, requests: readonly KernelValues[]): Evaluation[] {
    const { removals, multiplications } = this.plan;
    const between = Math.ceil(PROGRESS_WORK / multiplications);
    return requests.map((request, position) => {
      if (position % between === 0)
        this.monitor?.progress({ phase: "evaluating the transform", fraction: position / requests.length });
      this.fill(request);
      const converges = removals.every((removal) => this.remove(removal));
      for (let step = removals.length - 1; step >= 0; step--) this.substitute(removals[step]);
      const mean = (part: number): number =>
        start.states.reduce(
          (sum, state, at) => sum + start.weights[at] * this.values[2 * arrivalEntry(state) + part],
          0,
        );
      return {
        re: mean(0),
        im: mean(1),
        error: converges ? 0 : Infinity,
        multiplications,
        steps: 0,
      };
    });
  }

  [Symbol.dispose](): void {}

  private fill({ complements }: KernelValues): void {
    const { values, matrix } = this;
    values.fill(0);
    for (let state = 0, step = 0; state < matrix.size; state++) {
      const loss = 2 * lossEntry(state);
      values[loss] = this.losses[state];
      matrix.forEachTransition(state, (_, delay, probability) => {
        const entry = 2 * this.plan.entryOfStep[step++];
        const complement = complements[delay];
        values[entry] += probability * (1 - complement.re);
        values[entry + 1] -= probability * complement.im;
        values[loss] += probability * complement.re;
        values[loss + 1] += probability * complement.im;
      });
    }
  }

  /** False if the returns to the state do not die out, which takes a table with moduli above 1. */
  private remove({ row, updates }: Removal): boolean {
    const { values, scaled } = this;
    let pivotRe = 0;
    let pivotIm = 0;
    for (let column = 0; column < row.length; column++) {
      pivotRe += values[2 * row[column]];
      pivotIm += values[2 * row[column] + 1];
    }
    if (pivotIm === 0 && !(pivotRe > 0)) return false;
    const inverse = over(ONE, { re: pivotRe, im: pivotIm });
    for (let column = 0; column < row.length; column++) {
      const at = 2 * row[column];
      scaled[2 * column] = values[at] * inverse.re - values[at + 1] * inverse.im;
      scaled[2 * column + 1] = values[at] * inverse.im + values[at + 1] * inverse.re;
      values[at] = scaled[2 * column];
      values[at + 1] = scaled[2 * column + 1];
    }
    for (let update = 0; update < updates.length; ) {
      const re = values[2 * updates[update]];
      const im = values[2 * updates[update++] + 1];
      for (let from = 0; from < 2 * row.length; from += 2) {
        const to = 2 * updates[update++];
        values[to] += re * scaled[from] - im * scaled[from + 1];
        values[to + 1] += re * scaled[from + 1] + im * scaled[from];
      }
    }
    return true;
  }

  private substitute({ state, row, successors }: Removal): void {
    const { values } = this;
    const own = 2 * arrivalEntry(state);
    for (let column = 0; column < successors.length; column++) {
      const entry = 2 * row[column + 2];
      const later = 2 * arrivalEntry(successors[column]);
      values[own] += values[entry] * values[later] - values[entry + 1] * values[later + 1];
      values[own + 1] += values[entry] * values[later + 1] + values[entry + 1] * values[later];
    }
  }
}

export function eliminationWithin(
  kernel: SemiMarkovKernel,
  budget: number,
  monitor?: Monitor,
): TransformSolver | undefined {
  const plan = kernel.size <= 200_000 && planElimination(kernel, Math.min(budget / 4, 3e7));
  return plan ? new Elimination(kernel, plan, monitor) : undefined;
}

export const elimination: PassageMethod = (kernel, monitor) => {
  const solver = eliminationWithin(kernel, Infinity, monitor);
  if (solver) return solver;
  const refusal = { reason: "fill-in", method: "elimination", alternatives: ["truncated"] } as const;
  throw new OutOfReachError(
    `Eliminating ${kernel.size.toLocaleString("en-US")} states takes too much memory.`,
    refusal,
  );
};
