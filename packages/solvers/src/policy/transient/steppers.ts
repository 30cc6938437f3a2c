// The steppers among which `auto` switches, and the terms of their trials.
import { tuning } from "../../core/index.js";
import { contractedNorm } from "../../matrix/index.js";
import type { Arena } from "../../runtime/index.js";
import { ChebyshevStepper, type Evolution, KrylovStepper, ShiftInvertStepper } from "../../transient/index.js";
import type { Forecast } from "./forecast.js";
import { type Candidate, type Position, SwitchingStepper } from "./switching.js";
import { UniformizationStepper } from "./uniformization.js";

/** Chebyshev steps can only open: on a chain that suits them they gain from the start. */
export function switchingStepper(arena: Arena, forecast: Forecast, opensWithChebyshev: boolean): SwitchingStepper {
  const { krylovTerms, denseShare, waitingFactor } = tuning.transient.auto;
  const { evolution, time, krylovWork, longWork, denseWork } = forecast;
  const projection = krylov(arena, forecast);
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
    candidates: [...(opensWithChebyshev ? [chebyshev(arena, forecast)] : []), projection, shiftInvert(arena, forecast)],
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

function krylov(arena: Arena, forecast: Forecast): Candidate {
  const { krylovTerms, restingShare, restingWait } = tuning.transient.auto;
  const { evolution, time, krylovWork, longWork } = forecast;
  let stepper: KrylovStepper | undefined;
  const serves = ({ x, errorRate }: Position): boolean =>
    (stepper !== undefined || KrylovStepper.fits(evolution.chain)) &&
    forecast.krylovRounding(x) * tuning.transient.stepping.predictionShare <= forecast.relaxation * errorRate * time;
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

function shiftInvert(arena: Arena, { evolution, options }: Forecast): Candidate {
  return {
    method: "resolvent",
    terms: tuning.transient.auto.eliminationTerms,
    open: ({ elapsed }, budget) => ShiftInvertStepper.of(arena, evolution, options, budget, elapsed),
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
