// The cost of adaptive uniformization shows only as it runs: it depends on the states that turn out to matter. So it is
// the incumbent, and pauses for trials of the other methods when the steps ahead cost more than those would.
import { OutOfReachError } from "@sojourn/bdd";
import { tuning } from "../../core/index.js";
import type { Arena } from "../../runtime/index.js";
import {
  type Accumulator,
  ChebyshevStepper,
  type Evolution,
  expm,
  integrate,
  KrylovStepper,
  type Outcome,
  roundOf,
  type SeriesState,
  ShiftInvertStepper,
  type StepperMaker,
  sumSeries,
  type TransientOptions,
} from "../../transient/index.js";
import { Scheduler, type Terms, type Trial } from "../scheduler.js";
import { Forecast } from "./forecast.js";
import { type Found, Reserve } from "./reserve.js";
import { switchingStepper } from "./steppers.js";
import { withCheapWeights } from "./uniformization.js";

/** A trial that is due as soon as it is open, and is not repeated. */
const ONCE: Terms = { leastBudget: 0, share: Infinity, lead: 1, growth: Infinity };

export function autoTransient(evolution: Evolution, accumulator: Accumulator, options: TransientOptions): Outcome {
  return scheduleTransient<never>(new Forecast(evolution, accumulator, options), []) as Outcome;
}

/**
 * The `reformulations` solve the same problem by way of another, and their results are passed on. There is no result if
 * the budget of the options is not enough.
 */
export function scheduleTransient<Other>(
  forecast: Forecast,
  reformulations: readonly Trial<Found<Other>>[],
): Outcome | Other | undefined {
  const { evolution, accumulator, options } = forecast;
  const { monitor, budget = Infinity } = options;
  const reserve = new Reserve<Outcome | Other>(accumulator.sums, options.epsilon);
  const schedulerOf = (trials: readonly Trial<Found<Outcome | Other>>[]) =>
    new Scheduler(
      trials.map((trial) => reserve.guard(trial)),
      monitor,
    );
  const scheduler = schedulerOf([denseTrial(forecast), ...reformulations, ...steppingTrials(forecast)]);
  let found = scheduler.headStart();
  if (found !== undefined) return found;
  const interrupt = (state: SeriesState): boolean => {
    forecast.observe(state);
    const remaining = Math.min(state.steps * state.stepWork, forecast.denseWork, budget - state.work);
    found = forecast.isGivenUp ? scheduler.lastResort() : undefined;
    found ??= scheduler.offer(state.work + tuning.work.negligible, remaining);
    if (forecast.isGivenUp) found ??= reserve.take(monitor);
    return found !== undefined || state.work > budget;
  };
  monitor?.explain({ event: "chose", subject: "lu", reason: "its cost shows only as it runs" });
  const { maximum } = evolution.chain.exitRates;
  try {
    const outcome = withCheapWeights(accumulator.horizons, maximum, { ...options, interrupt }, (variant, options) =>
      sumSeries(evolution, accumulator, variant, options),
    );
    return outcome ?? found;
  } catch (error) {
    if (!(error instanceof OutOfReachError)) throw error;
    found = reserve.take(monitor) ?? schedulerOf(lastResorts(forecast)).lastResort() ?? reserve.take(monitor);
    if (found === undefined) throw error;
    return found;
  }
}

function denseTrial({ evolution, accumulator, options, denseWork }: Forecast): Trial<Found<Outcome>> {
  const { horizonWork, denseShare } = tuning.transient.auto;
  // The series works out weights for every horizon before its first step.
  const headStart = accumulator.horizons.length * horizonWork - tuning.work.negligible;
  return {
    method: "expm",
    terms: { ...ONCE, leastBudget: denseWork, share: 1 / denseShare, headStart },
    attempt: () => ({ result: expm(evolution, accumulator, options), excess: 0 }),
  };
}

function stepThrough(forecast: Forecast, makeStepper: StepperMaker, budget?: number): Found<Outcome> | undefined {
  const { evolution, accumulator, options, expectedTolerance } = forecast;
  const limits = { budget: budget ?? options.budget, expectedTolerance };
  const outcome = integrate(evolution, accumulator, makeStepper, { ...options, ...limits });
  const found = outcome && roundOf(accumulator, outcome);
  forecast.isTooCoarse ||= found !== undefined && found.excess > 1;
  return found;
}

/** The forecast that has kept a stepper from its trial may be wrong. So each runs alone for as long as the series has. */
function lastResorts(forecast: Forecast): Trial<Found<Outcome>>[] {
  const { evolution, options, spent } = forecast;
  const makers: Record<string, StepperMaker> = {
    krylov: (arena) => new KrylovStepper(arena, evolution),
    chebyshev: (arena) => new ChebyshevStepper(arena, evolution),
    resolvent: (arena) => ShiftInvertStepper.of(arena, evolution, options, spent),
  };
  return Object.entries(makers).map(([method, make]) => ({
    method,
    terms: { ...ONCE, lastResort: spent },
    attempt: (budget) => stepThrough(forecast, make, budget),
  }));
}

function steppingTrials(forecast: Forecast): Trial<Found<Outcome>>[] {
  const { evolution, time, denseWork, longWork } = forecast;
  const limits = tuning.transient.auto;
  let hasFactors = false;
  const step = (makeStepper: StepperMaker, budget?: number) => stepThrough(forecast, makeStepper, budget);
  const factorized = (arena: Arena, budget: number) => {
    const stepper = forecast.factorize(arena, budget);
    hasFactors ||= stepper !== undefined;
    return stepper;
  };
  const mayRestart = (leastWork: number): boolean =>
    !forecast.isTooCoarse &&
    forecast.steps > limits.leastSteps &&
    forecast.remaining > Math.max(leastWork, forecast.spent / limits.restartShare);
  const krylovServes = (): boolean => forecast.krylovExcess < forecast.relaxation;
  // A long series first gets the chance to reach a steady state, for about as many steps as Chebyshev would take.
  const chebyshevServes = ({ spent, steps, remaining } = forecast): boolean =>
    forecast.bearsChebyshev(time) &&
    (steps < limits.longSteps || spent / remaining > limits.detectionSteps / Math.sqrt(steps));

  return [
    // From time 0, shift-and-invert steps round less than those of any other stepper.
    {
      method: "resolvent",
      terms: { ...limits.eliminationTerms, lastResort: limits.lastEliminationBudget },
      isOpen: () =>
        !hasFactors &&
        forecast.steps >= limits.longSteps &&
        forecast.krylovExcess >= 1 &&
        ShiftInvertStepper.fits(evolution.chain),
      attempt: (budget) =>
        step((arena) => factorized(arena, budget), limits.shiftInvertShare * Math.min(forecast.remaining, denseWork)),
    },
    {
      method: "time stepping",
      terms: ONCE,
      isOpen: () =>
        mayRestart(tuning.work.negligible) &&
        (krylovServes() || chebyshevServes()) &&
        ChebyshevStepper.fits(evolution.chain),
      attempt: () => step((arena) => switchingStepper(arena, forecast, true)),
    },
    // The first steps of a series are cheap and its answers still 0, so it may only later prove to suit Krylov.
    {
      method: "time stepping without chebyshev",
      terms: ONCE,
      isOpen: () => mayRestart(longWork) && krylovServes(),
      attempt: () => step((arena) => switchingStepper(arena, forecast, false)),
    },
  ];
}
