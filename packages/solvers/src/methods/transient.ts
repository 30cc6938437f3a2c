import { OutOfReachError } from "@sojourn/bdd";
import {
  type Approximation,
  hasSureDigits,
  type Method,
  type OptionTable,
  type SolverOptions,
  shortfallWarnings,
  tolerance,
  UNDERFLOW,
} from "../core/index.js";
import { autoTransient } from "../policy/index.js";
import {
  ace,
  chebyshev,
  expm,
  krylov,
  layeredUniformization,
  MeasureAccumulator,
  modifiedAce,
  type Outcome,
  pade,
  resolvent,
  standardUniformization,
  type TransientMethod,
  type TransientOptions,
  type TransientProblem,
  type TransientSolution,
  type TransientVectorProblem,
  type TransientVectorSolution,
  VectorAccumulator,
} from "../transient/index.js";

export { type Exploration, type Explored, explore } from "../policy/index.js";
export {
  ExploredChain,
  type ExponentialOptions,
  exponential,
  type SparseVector,
  type TransientOptions,
} from "../transient/index.js";

const options = {
  instrument: { type: "switch", summary: "count the operations of uniformization" },
} as const satisfies OptionTable;

export const transientMethods = {
  auto: { summary: "chooses by size, stiffness, horizon and the error asked for", options, solve: autoTransient },
  su: { summary: "standard uniformization over all states", options, solve: standardUniformization },
  lu: { summary: "adaptive uniformization, layered", options, solve: layeredUniformization },
  ace: { summary: "adaptive uniformization with closed forms; unstable", options, solve: ace },
  "modified-ace": { summary: "the same, and cheaper once the rate has converged", options, solve: modifiedAce },
  expm: { summary: "dense scaling and squaring without subtraction; any horizon", solve: expm },
  pade: { summary: "dense scaling and squaring of a Padé approximant", solve: pade },
  krylov: { summary: "Krylov projection, for large stiff chains", solve: krylov },
  chebyshev: { summary: "Chebyshev expansion, for large stiff chains", solve: chebyshev },
  resolvent: { summary: "shift-and-invert steps, for narrow stiff chains; any horizon", solve: resolvent },
} satisfies Record<string, Method<TransientMethod>>;

function methodOf({ method = "auto" }: TransientOptions): TransientMethod {
  return transientMethods[method as keyof typeof transientMethods].solve;
}

/** Measures of x(t), at many times in one pass. */
export function solveTransient(problem: TransientProblem, options: TransientOptions): TransientSolution {
  const accumulator = new MeasureAccumulator(problem, options);
  const solve = methodOf(options);
  const mayTurn = solve === autoTransient && problem.side === "left" && problem.chain.absorptionRates.maximum === 0;
  const outcome = mayTurn
    ? autoTransient(problem, accumulator, options, () => solveBackward(problem, options))
    : solve(problem, accumulator, options);
  if ("values" in outcome) return outcome;
  const { method, stats, isElementwise } = outcome;
  const values = accumulator.values(outcome);
  // Below its floor, a value owes only the error that the floor may have.
  const floors = problem.measures.map(({ floor = 0 }) => floor);
  const owed = values.flatMap((row) =>
    row.map((one, at) => (one.value < floors[at] ? { ...one, value: floors[at] } : one)),
  );
  return { method, stats, isElementwise, values, warnings: review(owed, outcome, options) };
}

/** The whole of x(t). */
export function solveTransientVector(
  problem: TransientVectorProblem,
  options: TransientOptions,
): TransientVectorSolution {
  using arena = problem.chain.workspace.arena();
  const accumulator = new VectorAccumulator(arena, problem, options);
  const outcome = methodOf(options)(problem, accumulator, options);
  const { method, stats, kind } = outcome;
  const { values, errors } = accumulator.values(outcome);
  const least = accumulator.leastWanted(values);
  const worst = { value: values[least], error: { kind, size: errors[least] } };
  return { method, stats, kind, values, errors, warnings: review(least < 0 ? [] : [worst], outcome, options) };
}

/** Only values that move backward prove a steady state whatever the horizon. That takes a pass for each measure. */
function solveBackward(
  { chain, start, times, measures }: TransientProblem,
  options: TransientOptions,
): TransientSolution {
  using arena = chain.workspace.arena();
  const distribution = chain.paged(arena, start);
  const solutions = measures.map(({ weights, ...measure }) => {
    const mirrored = [{ ...measure, weights: distribution }];
    return solveTransient({ chain, side: "right", start: weights.expand(), times, measures: mirrored }, options);
  });
  return {
    ...solutions[0],
    values: times.map((_, time) => solutions.map(({ values }) => values[time][0])),
    warnings: [...new Set(solutions.flatMap(({ warnings }) => warnings))],
  };
}

/** Warns of values that miss epsilon, and refuses if nothing is sure of any. */
function review(values: readonly Approximation[], outcome: Outcome, options: SolverOptions): string[] {
  const { method, kind, defects, relative } = outcome;
  if (values.some(({ value }) => value === Infinity)) {
    throw new OutOfReachError("A transient value is greater than 1.8e308, the greatest double.", { reason: "range" });
  }
  const isUseless = (one: Approximation): boolean =>
    !(one.error.size <= tolerance(options, one.value) + UNDERFLOW || hasSureDigits(one));
  if (values.length > 0 && values.every(isUseless)) {
    throw new OutOfReachError(
      `The rounding error of the method ${method}, up to ${values[0].error.size.toPrecision(2)}, hides the answer.`,
      { reason: "accuracy", method, alternatives: ["auto"] },
    );
  }
  options.monitor?.explain({
    event: kind === "bound" ? "proved" : "estimated",
    subject: "the transient error",
    reason: `from the defect of ${method}, with an allowance for relative rounding`,
    figures: { defect: defects.reduce((most, defect) => Math.max(most, defect), 0), rounding: relative },
  });
  return shortfallWarnings(values, options);
}
