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
  type Outcome,
  roundOf,
  type SeriesState,
  ShiftInvertStepper,
  type StepperMaker,
  sumSeries,
  type Term,
  type TransientOptions,
} from "../../transient/index.js";
import { Scheduler, type Terms, type Trial } from "../scheduler.js";
import { Forecast } from "./forecast.js";
import { switchingStepper } from "./steppers.js";
import { withCheapWeights } from "./uniformization.js";

/** A trial that is due as soon as it is open, and is not repeated. */
const ONCE: Terms = { leastBudget: 0, share: Infinity, lead: 1, growth: Infinity };

/** `backward` solves the same problem from the right side, where that is possible. Its result is passed on. */
export function autoTransient<Backward = never>(
  evolution: Evolution,
  accumulator: Accumulator,
  options: TransientOptions,
  backward?: () => Backward,
): Outcome | Backward {
  const { monitor } = options;
  const forecast = new Forecast(evolution, accumulator, options);
  const trials = trialsOf(forecast, accumulator, backward).map((trial) => preserving(accumulator, trial));
  const scheduler = new Scheduler(trials, monitor);
  let found = scheduler.headStart();
  if (found !== undefined) return found;
  const interrupt = (state: SeriesState<Term>): boolean => {
    forecast.observe(state);
    const remaining = Math.min(state.steps * state.stepWork, forecast.denseWork);
    found = forecast.relaxation > 1 ? scheduler.lastResort() : undefined;
    found ??= scheduler.offer(state.work + tuning.work.negligible, remaining);
    return found !== undefined;
  };
  monitor?.explain({ event: "chose", subject: "lu", reason: "its cost shows only as it runs" });
  const { maximum } = evolution.chain.exitRates;
  const outcome = withCheapWeights(accumulator.horizons, maximum, { ...options, interrupt }, (variant, options) =>
    sumSeries(evolution, accumulator, variant, options),
  );
  return outcome ?? (found as Outcome | Backward);
}

function trialsOf<Backward>(
  forecast: Forecast,
  accumulator: Accumulator,
  backward?: () => Backward,
): Trial<Outcome | Backward>[] {
  const { evolution, options, time, denseWork, longWork } = forecast;
  const limits = tuning.transient.auto;
  // The series works out weights for every horizon before its first step.
  const headStart = accumulator.horizons.length * limits.horizonWork - tuning.work.negligible;
  let [isTooCoarse, hasFactors] = [false, false];

  const step = (makeStepper: StepperMaker, budget?: number): Outcome | undefined => {
    const outcome = integrate(evolution, accumulator, makeStepper, { ...options, budget });
    if (!outcome || roundOf(accumulator, outcome).excess <= forecast.relaxation) return outcome;
    isTooCoarse = true;
    throw new OutOfReachError("The answer is too small for the rounding of the whole vector.", { reason: "accuracy" });
  };
  const factorized = (arena: Arena, budget: number) => {
    const stepper = ShiftInvertStepper.of(arena, evolution, options, budget);
    hasFactors ||= stepper !== undefined;
    return stepper;
  };
  const mayRestart = (leastWork: number): boolean =>
    !isTooCoarse &&
    forecast.steps > limits.leastSteps &&
    forecast.remaining > Math.max(leastWork, forecast.spent / limits.restartShare);
  const krylovServes = (): boolean => forecast.krylovExcess < forecast.relaxation;
  // A long series first gets the chance to reach a steady state, for about as many steps as Chebyshev would take.
  const chebyshevServes = ({ spent, steps, remaining } = forecast): boolean =>
    forecast.bearsChebyshev(time) &&
    (steps < limits.longSteps || spent / remaining > limits.detectionSteps / Math.sqrt(steps));

  return [
    {
      method: "expm",
      terms: { ...ONCE, leastBudget: denseWork, share: 1 / limits.denseShare, headStart },
      attempt: () => expm(evolution, accumulator, options),
    },
    {
      method: "the backward equation",
      terms: ONCE,
      isOpen: () =>
        backward !== undefined && forecast.steps > limits.endlessSteps && denseWork > limits.endlessDenseWork,
      attempt: () => backward?.(),
    },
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

/** A trial that fails leaves the sums as they were, so that the series can go on. */
function preserving<Result>({ sums }: Accumulator, trial: Trial<Result>): Trial<Result> {
  const attempt = (budget: number): Result | undefined => {
    const saved = new Float64Array(sums);
    let result: Result | undefined;
    try {
      result = trial.attempt(budget);
    } finally {
      if (result === undefined) sums.set(saved);
    }
    return result;
  };
  return { ...trial, attempt };
}
