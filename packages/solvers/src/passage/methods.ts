import { OutOfReachError } from "@sojourn/bdd";
import type { Method } from "../core/index.js";
import { Elimination } from "./elimination.js";
import { planElimination } from "./elimination-plan.js";
import { Iteration } from "./iteration.js";
import type { Evaluator, PassageMethod } from "./problem.js";
import type { StepMatrix } from "./step-matrix.js";

/** Up to this many states, an elimination costs no more than a few steps of the iteration. */
const FEW_STATES = 32;
/** A series of more steps than the first number gives way to an elimination that costs no more than the second. */
const LONG_SERIES = 4000;
const ELIMINATION_STEPS = 1000;
/** An error above this belongs to a series that diverges, which is an answer in itself. */
const DIVERGENT = 1e9;
/** A plan holds a number for each multiplication, and a few objects for each state. */
const MOST_MULTIPLICATIONS = 3e7;
const MOST_STATES = 200_000;

function tryElimination(matrix: StepMatrix, allowance: number): Elimination | undefined {
  const plan = matrix.size <= MOST_STATES && planElimination(matrix, Math.min(allowance, MOST_MULTIPLICATIONS));
  return plan ? new Elimination(matrix, plan) : undefined;
}

function elimination(matrix: StepMatrix): Evaluator {
  const evaluator = tryElimination(matrix, Infinity);
  if (evaluator) return evaluator;
  throw new OutOfReachError(
    `Eliminating ${matrix.size.toLocaleString("en-US")} states takes too much memory. Try --method truncated.`,
  );
}

function automatic(matrix: StepMatrix): Evaluator {
  if (matrix.size <= FEW_STATES) return elimination(matrix);
  const iteration = new Iteration(matrix, "truncated");
  let rival: Elimination | "untried" | undefined = matrix.size <= MOST_STATES ? "untried" : undefined;
  return {
    evaluate(start, requests, monitor) {
      const evaluations = iteration.evaluate(start, requests, monitor, rival && LONG_SERIES);
      const isOpen = (at: number) =>
        evaluations[at].error > 2 * requests[at].tolerance && evaluations[at].error < DIVERGENT;
      const long = rival ? [...evaluations.keys()].filter(isOpen) : [];
      if (long.length === 0) return evaluations;
      if (rival === "untried") rival = tryElimination(matrix, ELIMINATION_STEPS * matrix.entries);
      const again = long.map((at) => requests[at]);
      for (const [at, evaluation] of (rival ?? iteration).evaluate(start, again, monitor).entries()) {
        evaluations[long[at]] = evaluation;
      }
      return evaluations;
    },
    [Symbol.dispose]: () => iteration[Symbol.dispose](),
  };
}

export const passageMethods: Readonly<Record<string, Method<PassageMethod>>> = {
  auto: { summary: "uniformization on a ctmc; else truncated, or elimination if small or stiff", solve: automatic },
  dense: { summary: "the transform's series, over all states", solve: (matrix) => new Iteration(matrix, "dense") },
  sparse: { summary: "the same, over the states that hold mass", solve: (matrix) => new Iteration(matrix, "sparse") },
  truncated: {
    summary: "the same, dropping negligible mass and counting it in the error",
    solve: (matrix) => new Iteration(matrix, "truncated"),
  },
  elimination: { summary: "the transform by removing states, for small or narrow models", solve: elimination },
};
