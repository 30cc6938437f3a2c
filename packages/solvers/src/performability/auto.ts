// Sericola's series while it is affordable, because its error is proved; else a method that scales.
import { type ContinuousMethod, distanceFrom, endsOf, nearerEnd, withExactAtoms } from "./continuous.js";
import { Expansion } from "./expansion.js";
import { refine, refinementWork } from "./grid.js";
import { inversion, Line } from "./laplace.js";
import { markovian } from "./markovian.js";
import { greatest, least, PATIENCE } from "./numbers.js";
import {
  type Evaluation,
  latestOf,
  type PerformabilityMethod,
  type PerformabilityOptions,
  type Plan,
  type RewardDistribution,
} from "./problem.js";
import { listModel, measuredFrom, type RewardModel } from "./reward-model.js";
import { sericola } from "./sericola.js";
import { firstOmission, nextOmission } from "./series.js";
import { trim } from "./trim.js";

/** Work that nobody waits for, on a model with at most this many transitions. It is not worth trimming. */
const TRIFLE = 1e8;
const SMALL_MODEL = 20_000;
/** A proof is worth about a second, or this many times the work of an estimate. */
const PROOF_WORK = 3e9;
const PROOF_FACTOR = 4;
/** Where an estimate misses epsilon, a proof is worth about a minute. */
const LAST_RESORT = 5 * PATIENCE;
/** The share of epsilon that dropped states may cost. */
const TRIMMING_SHARE = 1e-3;
/** Reward levels converge quickly while the bound is at most this share of the first kink, in about this many grids. */
const FAR_FROM_KINKS = 0.25;
const USUAL_GRIDS = 7;

export const auto: PerformabilityMethod = (problem, plan, options) => {
  if (problem.chain.transitions <= SMALL_MODEL) {
    const model = listModel(problem);
    if (new Expansion(model, plan, firstOmission(options)).work <= TRIFLE) return sericola(model, plan, options);
  }

  function trimmed(allowance: number): RewardDistribution {
    const { kept, loss } = trim(problem, plan, allowance, options);
    const distribution = choose(listModel(problem, kept), plan, options);
    return (time, bound) => {
      const { errors, stats, ...rest } = distribution(time, bound);
      return {
        ...rest,
        errors: errors.map((error) => error + loss),
        stats: { ...stats, keptStates: kept.length, loss },
      };
    };
  }

  let allowance = TRIMMING_SHARE * options.epsilon;
  let distribution: RewardDistribution | undefined;
  return (time, bound) => {
    distribution ??= trimmed(allowance);
    let evaluation = distribution(time, bound);
    // A tiny probability can bear only a tiny loss.
    while (evaluation.kind === "bound" && evaluation.stats.loss !== 0) {
      const smaller = nextOmission(evaluation, allowance, options);
      if (!smaller) break;
      allowance = TRIMMING_SHARE * smaller;
      const fuller = trimmed(allowance);
      const attempt = fuller(time, bound);
      if (better(evaluation, attempt) === evaluation) break;
      [distribution, evaluation] = [fuller, attempt];
    }
    return evaluation;
  };
};

const better = (a: Evaluation, b: Evaluation): Evaluation => (greatest(b.errors) < greatest(a.errors) ? b : a);

function choose(model: RewardModel, plan: Plan, options: PerformabilityOptions): RewardDistribution {
  const { work, fitsMemory, levels } = new Expansion(model, plan, firstOmission(options));
  const proved = sericola(model, plan, options);
  if (levels.length === 1 || endsOf(model).length === 0) return proved;
  if (fitsMemory && (work <= PROOF_WORK || work <= PROOF_FACTOR * inversionWork(model, plan, options))) return proved;
  const estimated = withExactAtoms("laplace", levelsOrInversion(plan, options))(model, plan, options);
  let isProving = false;
  return (time, bound) => {
    const estimate = isProving ? undefined : estimated(time, bound);
    isProving ||= fitsMemory && work <= LAST_RESORT && greatest(estimate?.errors ?? []) > options.epsilon;
    return estimate && !isProving ? estimate : proved(time, bound);
  };
}

/** Roughly: a line for each binary order of magnitude among the bounds, at each time. */
function inversionWork(model: RewardModel, plan: Plan, options: PerformabilityOptions): number {
  const [time, ends] = [latestOf(plan), endsOf(model)];
  const fromEnd = measuredFrom(model, ends[0].origin, ends[0].sign);
  const distances = plan.bounds.map((bound) => distanceFrom(nearerEnd(ends, time, bound), time, bound));
  if (plan.search) distances.push(...[2, 4].map((part) => (greatest(fromEnd.rewards) * time) / part));
  const horizons = new Set(distances.filter((distance) => distance > 0).map((each) => 2 ** Math.ceil(Math.log2(each))));
  const lines = [...horizons].map((horizon) => new Line(fromEnd, time, horizon, options));
  return plan.times.length * lines.reduce((sum, { firstWork }) => sum + firstWork, 0);
}

/**
 * Inversion is dear where the bound is small beside what the states earn, as the transform then turns quickly. Just
 * there, far below the first kink, the Markovian approximation extrapolates from a few levels.
 */
function levelsOrInversion({ search }: Plan, options: PerformabilityOptions): ContinuousMethod {
  return (model, boundsAt) => {
    const invert = inversion(options)(model, boundsAt);
    if (search || model.impulses.length > 1) return invert;
    const firstLevel = least(model.rewards.filter((reward) => reward > 0));
    return (time, bound) => {
      if (bound > FAR_FROM_KINKS * firstLevel * time) return invert(time, bound);
      const grid = markovian(model, time, bound, options);
      const neighbours = boundsAt(time).filter((other) => other >= bound && other < 2 * bound).length;
      const budget = new Line(model, time, bound, options).firstWork / neighbours;
      const estimate = refinementWork(grid, USUAL_GRIDS) < budget ? refine(grid, budget, options) : undefined;
      const isEnough = estimate && greatest(estimate.errors) <= options.epsilon;
      return isEnough ? { ...estimate, method: "markovian" } : invert(time, bound);
    };
  };
}
