// `auto` for the transform of a passage: the truncated series, with elimination as its rival. The value at a point must
// not depend on its batch, so the budgets follow from the kernel alone, and not from the work that happens to be done.
import { tuning } from "../../core/index.js";
import {
  COMPLEX_WORK,
  eliminationWithin,
  Iteration,
  type PassageMethod,
  type TransformSolver,
} from "../../passage/index.js";
import { Scheduler } from "../scheduler.js";

export const automaticPassage: PassageMethod = (kernel, monitor) => {
  const { smallElimination, longSeries, eliminationShare } = tuning.passage.auto;
  const stepWork = COMPLEX_WORK * kernel.entries;
  const terms = { leastBudget: stepWork, share: eliminationShare, lead: 1, growth: 1, headStart: smallElimination };
  const attempt = (budget: number) => eliminationWithin(kernel, budget, monitor);
  const scheduler = new Scheduler([{ method: "elimination", terms, attempt }], monitor);
  const small = scheduler.headStart();
  if (small) return small;

  const figures = { states: kernel.size, transitions: kernel.entries };
  monitor?.explain({
    event: "chose",
    subject: "truncated",
    reason: "the kernel is too large to eliminate at once",
    figures,
  });
  const iteration = new Iteration(kernel, "truncated", monitor);
  let isTried = false;
  let rival: TransformSolver | undefined;
  return {
    method: iteration.method,
    evaluate(start, requests, mostSteps = Infinity) {
      if (mostSteps < Infinity || (isTried && !rival)) return iteration.evaluate(start, requests, mostSteps);
      const evaluations = iteration.evaluate(start, requests, longSeries);
      const long = [...evaluations.keys()].filter((at) => Iteration.isCutShort(evaluations[at], requests[at]));
      if (long.length === 0) return evaluations;
      if (!isTried) rival = scheduler.offer(longSeries * stepWork, Infinity);
      isTried = true;
      const again = (rival ?? iteration).evaluate(
        start,
        long.map((at) => requests[at]),
      );
      for (const [position, at] of long.entries()) evaluations[at] = again[position];
      return evaluations;
    },
    [Symbol.dispose]() {
      rival?.[Symbol.dispose]();
      iteration[Symbol.dispose]();
    },
  };
};
