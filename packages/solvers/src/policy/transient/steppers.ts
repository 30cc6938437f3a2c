// The steppers among which `auto` switches, and the terms of their trials.
import { tuning } from "../../core/index.js";
import { contractedNorm } from "../../matrix/index.js";
import type { Arena } from "../../runtime/index.js";
import {
  ChebyshevStepper,
  type Evolution,
  KrylovStepper,
  RationalStepper,
  separateTimeScales,
  type TimeScales,
} from "../../transient/index.js";
import type { Forecast } from "./forecast.js";
import { type Candidate, type Position, SwitchingStepper } from "./switching.js";
import { UniformizationStepper } from "./uniformization.js";

/** Chebyshev steps can only open: on a chain that suits them they gain from the start. */
export function switchingStepper(arena: Arena, forecast: Forecast, opensWithChebyshev: boolean): SwitchingStepper {
  const { krylovTerms, denseShare, waitingFactor, splittingSteps } = tuning.transient.auto;
  const { evolution, time, krylovWork, longWork, denseWork } = forecast;
  const scales = forecast.steps >= splittingSteps ? separateTimeScales(evolution.chain) : undefined;
  // Splitting does not round the fast flows, so with it there is no need to miss epsilon for their sake.
  const projection = krylov(arena, forecast, () => (scales ? 1 : forecast.relaxation));
  const goesOn = (position: Position, isFallback: boolean): boolean => {
    const { work, remaining, elapsed, fallbackWork } = position;
    forecast.relax(position.x, fallbackWork);
    if (work > denseShare * denseWork && remaining > denseWork) return false;
    if (work > tuning.transient.series.detectionWork && remaining > tuning.work.limit) return false;
    if (!isFallback || elapsed > time / 2) return true;
    // Uniformization is quicker in one series, so it takes steps only while Krylov may yet take over.
    return fallbackWork >= longWork && (work <= waitingFactor * forecast.spent || projection.serves(position));
  };
  return new SwitchingStepper({
    time,
    fallback: new UniformizationStepper(evolution, krylovWork / krylovTerms.share),
    candidates: [
      ...(scales ? [splitting(arena, forecast, scales)] : []),
      ...(opensWithChebyshev ? [chebyshev(arena, forecast)] : []),
      projection,
      shiftInvert(arena, forecast),
    ],
    goesOn,
    monitor: forecast.options.monitor,
  });
}

function chebyshev(arena: Arena, forecast: Forecast): Candidate {
  const { graceProducts, graceShare } = tuning.transient.auto;
  const { evolution, time } = forecast;
  const headStart = graceProducts * (evolution.chain.cost + tuning.work.stepOverhead);
  return {
    method: "chebyshev",
    terms: { leastBudget: 0, share: 0, lead: 1, growth: 1, headStart },
    open: () => new ChebyshevStepper(arena, evolution),
    serves: ({ elapsed }) =>
      forecast.bearsChebyshev(Math.min(time, elapsed * (1 + tuning.transient.chebyshev.mostGrowth))),
    hasGrace: ({ products }) =>
      products <= Math.min(graceProducts, graceShare * evolution.chain.exitRates.maximum * time),
  };
}

function krylov(arena: Arena, forecast: Forecast, relaxation: () => number): Candidate {
  const { krylovTerms, restingShare, restingWait } = tuning.transient.auto;
  const { evolution, time, krylovWork, longWork } = forecast;
  let stepper: KrylovStepper | undefined;
  const serves = ({ x, errorRate }: Position): boolean =>
    (stepper !== undefined || KrylovStepper.fits(evolution.chain)) &&
    forecast.krylovRounding(x) * tuning.transient.stepping.predictionShare <= relaxation() * errorRate * time;
  // A vector that has nearly come to rest is close to one that a single step takes to the horizon.
  const isResting = (position: Position): boolean =>
    position.elapsed > 0 &&
    position.remaining > krylovWork / krylovTerms.share &&
    movement(evolution, position) < restingShare;
  return {
    method: "krylov",
    terms: { ...krylovTerms, leastBudget: krylovWork },
    open: () => (stepper ??= new KrylovStepper(arena, evolution)),
    serves,
    isPromising: (position) => position.work + position.remaining >= longWork || isResting(position),
    longestWait: (position) => (serves(position) && isResting(position) ? restingWait * position.elapsed : Infinity),
  };
}

/** It opens where Krylov steps would round too much, and its first step is short. */
function splitting(arena: Arena, forecast: Forecast, scales: TimeScales): Candidate {
  const { splittingTerms, splittingWork } = tuning.transient.auto;
  const leastBudget = splittingWork * forecast.krylovWork;
  const opens = forecast.krylovExcess >= 1;
  return {
    method: "splitting",
    terms: { ...splittingTerms, leastBudget, headStart: opens ? leastBudget : 0 },
    open: () => new RationalStepper(arena, forecast.evolution, scales, forecast.options),
    serves: () => true,
    hasGrace: ({ work }) => work < leastBudget,
  };
}

function shiftInvert(arena: Arena, forecast: Forecast): Candidate {
  return {
    method: "resolvent",
    terms: { ...tuning.transient.auto.eliminationTerms, share: tuning.transient.auto.steppingEliminationShare },
    open: ({ elapsed }, budget) => forecast.factorize(arena, budget, elapsed),
    serves: () => true,
    hasGrace: ({ work }, budget) => work < budget,
  };
}

/** How far x moves up to the next horizon, as a share of its norm: at most t |x Q| / |x|, since |x Q| cannot grow. */
function movement({ chain, side }: Evolution, { x, longest }: Position): number {
  using arena = chain.workspace.arena();
  const slope = arena.vector(chain.size);
  chain.multiply(side, x, slope);
  return (longest * contractedNorm(side, slope)) / contractedNorm(side, x) || 0;
}
