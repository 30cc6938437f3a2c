// From the outcome of a method to values with their errors, and to warnings or a refusal where those are too wide.
import { OutOfReachError } from "@sojourn/bdd";
import {
  type Approximation,
  hasSureDigits,
  type SolverOptions,
  shortfallWarnings,
  tolerance,
  UNDERFLOW,
} from "../core/index.js";
import type { MeasureAccumulator } from "./accumulators.js";
import type { Measure, Outcome, TransientProblem, TransientSolution } from "./problem.js";

export function solutionOf(
  problem: TransientProblem,
  accumulator: MeasureAccumulator,
  outcome: Outcome,
  options: SolverOptions,
): TransientSolution {
  const { method, stats, isElementwise } = outcome;
  const values = accumulator.values(outcome);
  return { method, stats, isElementwise, values, warnings: review(owed(problem, values), outcome, options) };
}

/** Solves for one measure after the other, and joins their values. Undefined as soon as one solve is. */
export function eachMeasure(
  { times, measures }: TransientProblem,
  solve: (measure: Measure) => TransientSolution | undefined,
): TransientSolution | undefined {
  const solutions: TransientSolution[] = [];
  for (const measure of measures) {
    const solution = solve(measure);
    if (!solution) return undefined;
    solutions.push(solution);
  }
  return { ...solutions[0], values: times.map((_, time) => solutions.map(({ values }) => values[time][0])) };
}

/** Below its floor, a value owes only the error that the floor may have. */
export function owed({ measures }: TransientProblem, values: TransientSolution["values"]): Approximation[] {
  const floors = measures.map(({ floor = 0 }) => floor);
  return values.flatMap((row) => row.map((one, at) => (one.value < floors[at] ? { ...one, value: floors[at] } : one)));
}

/** The greatest error over the one that is allowed. */
export function excessOf(values: readonly Approximation[], options: SolverOptions): number {
  return values.reduce(
    (most, { value, error }) => Math.max(most, error.size / (tolerance(options, value) + UNDERFLOW)),
    0,
  );
}

/** Warns of values that miss epsilon, and refuses if nothing is sure of any. */
export function review(values: readonly Approximation[], outcome: Outcome, options: SolverOptions): string[] {
  const { method, kind, defects, relative } = outcome;
  if (values.some(({ value }) => value === Infinity)) {
    throw new OutOfReachError("A transient value is greater than 1.8e308, the greatest double.", { reason: "range" });
  }
  const isUseless = (one: Approximation): boolean => !(excessOf([one], options) <= 1 || hasSureDigits(one));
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
