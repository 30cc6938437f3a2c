// The transform by elimination, whose cost does not depend on how many transitions a passage takes. As in the algorithm of
// Grassmann, Taksar and Heyman, a pivot is the sum of what leaves a state, so that rare exits keep their digits: what a
// delay's transform lacks to 1 counts as absorbed.
import { type Monitor, tuning, UNDERFLOW } from "../../core/index.js";
import { ComplexElimination, type EliminationPlan, planElimination, refuseElimination } from "../../direct/index.js";
import type { Complex } from "../../laplace/index.js";
import type { SemiMarkovKernel } from "../kernel.js";
import type { Start } from "../problem.js";
import {
  COMPLEX_WORK,
  type Evaluation,
  type KernelValues,
  type PassageMethod,
  type TransformSolver,
} from "./solver.js";

/** The relative residual that a solution may have. */
const RESIDUAL = 1e-9;

/** The kernel in compressed rows. The column `size` is the target. */
function entriesOf(kernel: SemiMarkovKernel) {
  const starts = new Int32Array(kernel.size + 1);
  const [columns, delays] = [0, 1].map(() => new Int32Array(kernel.entries));
  const probabilities = new Float64Array(kernel.entries);
  for (let state = 0, at = 0; state < kernel.size; starts[++state] = at) {
    kernel.forEachTransition(state, (target, delay, probability) => {
      columns[at] = target;
      delays[at] = delay;
      probabilities[at++] = probability;
    });
  }
  return { starts, columns, delays, probabilities };
}

class Elimination implements TransformSolver {
  readonly method = "elimination";
  private readonly losses: Float64Array;
  private readonly system: ComplexElimination;

  constructor(
    kernel: SemiMarkovKernel,
    private readonly entries: ReturnType<typeof entriesOf>,
    private readonly plan: EliminationPlan,
    private readonly monitor?: Monitor,
  ) {
    this.losses = kernel.losses();
    this.system = new ComplexElimination(kernel.workspace, plan);
  }

  evaluate({ states, weights }: Start, requests: readonly KernelValues[]): Evaluation[] {
    const { system, plan } = this;
    const multiplications = Math.ceil(plan.work / COMPLEX_WORK);
    const between = Math.ceil(tuning.work.negligible / plan.work);
    const mean = (part: number) => states.reduce((sum, state, at) => sum + weights[at] * system.x[2 * state + part], 0);
    return requests.map((request, done) => {
      if (done % between === 0)
        this.monitor?.progress({ phase: "evaluating the transform", fraction: done / requests.length });
      this.fill(request.complements);
      const grows = request.complements.some(({ re, im }) => re < 0 && im === 0);
      const error = system.solve() && (!grows || this.isSolution()) ? 0 : Infinity;
      return { re: mean(0), im: mean(1), error, multiplications, steps: 0 };
    });
  }

  sensitivity(complements: readonly Complex[], slopes: readonly number[]): number {
    const { starts, delays, probabilities } = this.entries;
    this.fill(complements);
    const b = this.system.x.fill(0);
    for (let state = 0; state < this.losses.length; state++) {
      for (let at = starts[state]; at < starts[state + 1]; at++) b[2 * state] += probabilities[at] * slopes[delays[at]];
    }
    return this.system.greatestResponse();
  }

  [Symbol.dispose](): void {
    this.system[Symbol.dispose]();
  }

  /** Where a delay's value exceeds 1, the absorption rates are negative and a pivot may cancel. So x = K x + u is checked. */
  private isSolution(): boolean {
    const { starts, columns } = this.entries;
    const { rates, x } = this.system;
    return this.losses.every((_, state) => {
      let sum = 0;
      for (let at = starts[state]; at < starts[state + 1]; at++) sum += rates[2 * at] * (x[2 * columns[at]] ?? 1);
      return Math.abs(x[2 * state] - sum) <= RESIDUAL * sum + UNDERFLOW;
    });
  }

  private fill(complements: readonly Complex[]): void {
    const { starts, columns, delays, probabilities } = this.entries;
    const { rates, absorptionRates, x: arrivals } = this.system;
    const { losses } = this;
    arrivals.fill(0);
    for (let state = 0; state < losses.length; state++) {
      absorptionRates[2 * state] = losses[state];
      absorptionRates[2 * state + 1] = 0;
      for (let at = starts[state]; at < starts[state + 1]; at++) {
        const { re, im } = complements[delays[at]];
        rates[2 * at] = probabilities[at] * (1 - re);
        rates[2 * at + 1] = -probabilities[at] * im;
        absorptionRates[2 * state] += probabilities[at] * re;
        absorptionRates[2 * state + 1] += probabilities[at] * im;
        if (columns[at] < losses.length) continue;
        arrivals[2 * state] += rates[2 * at];
        arrivals[2 * state + 1] += rates[2 * at + 1];
      }
    }
  }
}

/** Undefined if the plan and one point take more work than the budget, or more memory than there is. */
export function eliminationWithin(
  kernel: SemiMarkovKernel,
  budget: number,
  monitor?: Monitor,
): TransformSolver | undefined {
  const entries = entriesOf(kernel);
  const plan = planElimination(entries, "complex", budget, kernel.workspace, monitor);
  return plan && new Elimination(kernel, entries, plan, monitor);
}

/** Of the plan and one point. */
export const MOST_ELIMINATION_WORK = tuning.direct.limit / tuning.passage.iteration.pointsPerAnswer;

export const elimination: PassageMethod = (kernel, monitor) =>
  eliminationWithin(kernel, MOST_ELIMINATION_WORK, monitor) ??
  refuseElimination(kernel, { method: "elimination", alternatives: ["auto"] });
