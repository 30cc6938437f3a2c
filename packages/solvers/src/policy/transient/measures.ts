// Measures of a distribution can be had from other problems, where the given one is too long or its answers too small.
import { shortfallWarnings, tuning } from "../../core/index.js";
import {
  eachMeasure,
  excessOf,
  type IntegrationOptions,
  MeasureAccumulator,
  owed,
  solutionOf,
  type TransientProblem,
  type TransientSolution,
} from "../../transient/index.js";
import type { Trial } from "../scheduler.js";
import { scheduleTransient } from "./auto.js";
import { Forecast } from "./forecast.js";
import type { Found } from "./reserve.js";
import { ReversalTrial } from "./reversal.js";

/** The measures by `auto`. Undefined if that takes more work than the budget. */
export function autoMeasures(problem: TransientProblem, options: IntegrationOptions): TransientSolution | undefined {
  if (problem.side === "right") return asGiven(problem, options);
  const accumulator = new MeasureAccumulator(problem, options);
  const forecast = new Forecast(problem, accumulator, options);
  using reversal = new ReversalTrial(problem, forecast, asGiven);
  const attempt = (budget: number) => {
    const solution = reversal.attempt(budget);
    return solution && judged(problem, withEarlyTimes(problem, solution, options), options);
  };
  const { method, terms } = reversal;
  const trials = [{ method, terms, isOpen: () => reversal.isOpen(), attempt }, backwardTrial(problem, forecast)];
  const found = scheduleTransient(forecast, trials);
  return found && ("values" in found ? found : solutionOf(problem, accumulator, found, options));
}

function asGiven(problem: TransientProblem, options: IntegrationOptions): TransientSolution | undefined {
  const accumulator = new MeasureAccumulator(problem, options);
  const outcome = scheduleTransient<never>(new Forecast(problem, accumulator, options), []);
  return outcome && solutionOf(problem, accumulator, outcome, options);
}

/** Only values that move backward through a closed chain prove a steady state whatever the horizon. */
function backwardTrial(problem: TransientProblem, forecast: Forecast): Trial<Found<TransientSolution>> {
  const { chain, start, times } = problem;
  const { options } = forecast;
  const { backwardTerms, endlessSteps, endlessDenseWork } = tuning.transient.auto;
  return {
    method: "the backward equation",
    terms: backwardTerms,
    isOpen: () =>
      chain.absorptionRates.maximum === 0 && forecast.steps > endlessSteps && forecast.denseWork > endlessDenseWork,
    attempt(budget) {
      using arena = chain.workspace.arena();
      const weights = chain.paged(arena, start);
      const solution = eachMeasure(problem, (measure) => {
        const mirrored = { start: measure.weights.expand(), measures: [{ ...measure, weights }] };
        return asGiven({ chain, side: "right", times, ...mirrored }, { ...options, budget });
      });
      return solution && judged(problem, solution, options);
    },
  };
}

/** The answers at early times may be far smaller still. Those that miss epsilon are a problem of their own. */
function withEarlyTimes(problem: TransientProblem, solution: TransientSolution, options: IntegrationOptions) {
  const misses = solution.values.map((row) => excessOf(owed(problem, [row]), options) > 1);
  const times = problem.times.filter((_, at) => misses[at]);
  const isEarly = times.length > 0 && problem.times.some((later) => times.every((time) => time < later));
  const early = isEarly ? autoMeasures({ ...problem, times }, options)?.values.values() : undefined;
  return { ...solution, values: solution.values.map((row, at) => (misses[at] && early?.next().value) || row) };
}

function judged(problem: TransientProblem, solution: TransientSolution, options: IntegrationOptions) {
  const values = owed(problem, solution.values);
  return { result: { ...solution, warnings: shortfallWarnings(values, options) }, excess: excessOf(values, options) };
}
