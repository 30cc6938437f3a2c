// `auto` for the transform of a passage: the truncated series, with elimination as its rival. The value at a point must
// not depend on its batch, so the budgets follow from the kernel alone, and not from the work that happens to be done.
import { OutOfReachError } from "@sojourn/bdd";
import { type Monitor, tuning } from "../../core/index.js";
import type { Complex } from "../../laplace/index.js";
import {
  COMPLEX_WORK,
  type Evaluation,
  eliminationWithin,
  Iteration,
  type KernelValues,
  MOST_ELIMINATION_WORK,
  type PassageMethod,
  type SemiMarkovKernel,
  type Start,
  type TransformSolver,
} from "../../passage/index.js";
import { Scheduler } from "../scheduler.js";

export const automaticPassage: PassageMethod = (kernel, monitor) => {
  const headStart = tuning.passage.auto.smallElimination;
  const leastBudget = COMPLEX_WORK * kernel.entries;
  // A budget that has failed is not tried again.
  const terms = {
    leastBudget,
    share: 1,
    lead: 1,
    growth: 1 + Number.EPSILON,
    headStart,
    lastResort: MOST_ELIMINATION_WORK,
  };
  const attempt = (budget: number) => eliminationWithin(kernel, budget, monitor);
  const scheduler = new Scheduler([{ method: "elimination", terms, attempt }], monitor);
  return scheduler.headStart() ?? new SeriesOrElimination(kernel, scheduler, monitor);
};

class SeriesOrElimination implements TransformSolver {
  readonly method = "truncated";
  private readonly iteration: Iteration;
  /** With the steps of a series that were needed to pay for it. */
  private rival: { readonly solver: TransformSolver; readonly steps: number } | undefined;

  constructor(
    private readonly kernel: SemiMarkovKernel,
    private readonly scheduler: Scheduler<TransformSolver>,
    monitor?: Monitor,
  ) {
    const figures = { states: kernel.size, transitions: kernel.entries };
    const reason = "the kernel is too large to eliminate at once";
    monitor?.explain({ event: "chose", subject: this.method, reason, figures });
    this.iteration = new Iteration(kernel, this.method, monitor);
  }

  evaluate(start: Start, requests: readonly KernelValues[], mostSteps = Infinity): Evaluation[] {
    if (mostSteps < Infinity) return this.iteration.evaluate(start, requests, mostSteps);
    return this.within(tuning.passage.auto.longSeries, start, requests);
  }

  sensitivity(complements: readonly Complex[], slopes: readonly number[]): number {
    return this.rival?.solver.sensitivity(complements, slopes) ?? Infinity;
  }

  [Symbol.dispose](): void {
    this.rival?.solver[Symbol.dispose]();
    this.iteration[Symbol.dispose]();
  }

  /** The series that are heading for more steps go to elimination, if their work pays for it, or else get more steps. */
  private within(steps: number, start: Start, requests: readonly KernelValues[]): Evaluation[] {
    let evaluations: Evaluation[];
    try {
      evaluations = this.iteration.evaluate(start, requests, steps);
    } catch (error) {
      if (!(error instanceof OutOfReachError)) throw error;
      const solver = this.rival?.solver ?? this.scheduler.lastResort();
      if (!solver) throw new OutOfReachError(`${error.message} ${TOO_WIDE}`, { reason: error.refusal.reason });
      this.rival ??= { solver, steps };
      return solver.evaluate(start, requests);
    }
    const long = [...evaluations.keys()].filter((at) => Iteration.isCutShort(evaluations[at], requests[at]));
    if (long.length === 0) return evaluations;
    const budget = Math.min(steps * COMPLEX_WORK * this.kernel.entries, MOST_ELIMINATION_WORK);
    const solver = this.rival ? undefined : this.scheduler.offer(budget, Infinity);
    this.rival ??= solver && { solver, steps };
    const left = long.map((at) => requests[at]);
    const more = budget < MOST_ELIMINATION_WORK ? tuning.passage.auto.patienceGrowth * steps : Infinity;
    const again =
      this.rival && this.rival.steps <= steps
        ? this.rival.solver.evaluate(start, left)
        : this.within(more, start, left);
    for (const [position, at] of long.entries()) evaluations[at] = again[position];
    return evaluations;
  }
}

const TOO_WIDE = "The model is also too wide for elimination.";
