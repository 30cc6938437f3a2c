// Sericola's series while it is affordable, because its error is proved; else Laplace inversion.
import { distanceFrom, endsOf, nearerEnd } from "./continuous.js";
import { Expansion } from "./expansion.js";
import { Line, laplace } from "./laplace.js";
import { greatest, PATIENCE } from "./numbers.js";
import {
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
const PROOF_FACTOR = 2;
/** Where an estimate misses epsilon, a proof is worth about a minute. */
const LAST_RESORT = 5 * PATIENCE;
/** The share of epsilon that dropped states may cost. */
const TRIMMING_SHARE = 1e-3;

export const auto: PerformabilityMethod = (problem, plan, options) => {
  if (problem.chain.transitions <= SMALL_MODEL) {
    const model = listModel(problem);
    if (new Expansion(model, plan, firstOmission(options)).work <= TRIFLE) return sericola(model, plan, options);
  }

  function trimmed(allowance: number): RewardDistribution {
    const { kept, loss } = trim(problem, plan, allowance, options);
    const distribution = choose(listModel(problem, kept), plan, options);
    return (time, bound, enough) => {
      const { errors, stats, ...rest } = distribution(time, bound, enough);
      return {
        ...rest,
        errors: errors.map((error) => error + loss),
        stats: { ...stats, keptStates: kept.length, loss },
      };
    };
  }

  let allowance = TRIMMING_SHARE * options.epsilon;
  let distribution: RewardDistribution | undefined;
  return (time, bound, enough) => {
    distribution ??= trimmed(allowance);
    let evaluation = distribution(time, bound, enough);
    // A tiny probability can bear only a tiny loss.
    while (evaluation.kind === "bound" && evaluation.stats.loss !== 0) {
      const smaller = nextOmission(evaluation, allowance, options);
      if (!smaller) break;
      allowance = TRIMMING_SHARE * smaller;
      const fuller = trimmed(allowance);
      const attempt = fuller(time, bound);
      if (greatest(attempt.errors) >= greatest(evaluation.errors)) break;
      [distribution, evaluation] = [fuller, attempt];
    }
    return evaluation;
  };
};

function choose(model: RewardModel, plan: Plan, options: PerformabilityOptions): RewardDistribution {
  const { work, fitsMemory, frame } = new Expansion(model, plan, firstOmission(options));
  const proved = sericola(model, plan, options);
  if (frame.levels.length === 1 || endsOf(model).length === 0) return proved;
  if (fitsMemory && (work <= PROOF_WORK || work <= PROOF_FACTOR * inversionWork(model, plan, options))) return proved;
  const estimated = laplace(model, plan, options);
  let isProving = false;
  return (time, bound, enough = options.epsilon) => {
    if (isProving) return proved(time, bound);
    const estimate = estimated(time, bound, enough);
    isProving = fitsMemory && work <= LAST_RESORT && greatest(estimate.errors) > enough;
    return isProving ? proved(time, bound) : estimate;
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
