// On the states that can matter: Sericola's series while it is affordable, because its error is proved; else inversion.
import { refine, type SolverOptions, tuning } from "../../core/index.js";
import {
  greatest,
  LEAST_OMISSION,
  laplace,
  least,
  type PerformabilityMethod,
  type PerformabilityProblem,
  type Plan,
  type RewardDistribution,
  type RewardModel,
  roundOmitting,
  sericola,
  truncate,
  type ValuesByStart,
} from "../../performability/index.js";
import { Scheduler } from "../scheduler.js";

/** A problem, and its model on some of the states (default: all). */
export interface RewardSubject {
  readonly problem: PerformabilityProblem;
  model(kept?: Int32Array): RewardModel;
}

/** A truncation may lose a share of epsilon. Where a probability turns out too small for that, it is made again. */
function solve({ problem, model }: RewardSubject, plan: Plan, options: SolverOptions): RewardDistribution {
  const { monitor } = options;

  function truncated(allowed: number) {
    const { kept, loss } = truncate(problem, plan, allowed, monitor);
    const figures = { keptStates: kept.length, loss };
    const reason = "the other states are hardly ever entered within the time and the reward";
    if (kept.length < problem.chain.size) monitor?.explain({ event: "proved", subject: "truncation", reason, figures });
    const distribution = choose(model(kept), plan, options);
    const at: RewardDistribution = (...question) => {
      const { errors, stats, ...rest } = distribution(...question);
      return { ...rest, errors: errors.map((error) => error + loss), stats: { ...stats, ...figures } };
    };
    return { allowed, loss, at };
  }

  let current = truncated(tuning.performability.minorShare * options.epsilon);
  return (time, bound, enough) => {
    const refinement = { subject: "truncation", first: current.allowed, least: LEAST_OMISSION, monitor };
    return refine<ValuesByStart>(refinement, (allowed, previous) => {
      const fuller = previous ? truncated(allowed) : current;
      const result = fuller.at(time, bound, enough);
      if (previous && greatest(result.errors) >= greatest(previous.result.errors))
        return { ...previous, isFinal: true };
      current = fuller;
      return { ...roundOmitting(allowed, result, options), isFinal: result.kind !== "bound" || fuller.loss === 0 };
    });
  };
}

function choose(model: RewardModel, plan: Plan, options: SolverOptions): RewardDistribution {
  const { proofWork, proofFactor, lastResortWork } = tuning.performability;
  const { monitor } = options;
  const seriesWork = sericola.work(model, plan, options);
  // With one reward rate there is nothing to invert.
  const isConstant = least(model.rewards) === greatest(model.rewards);
  const inversionWork = isConstant ? Infinity : laplace.work(model, plan, options);
  const headStart = Math.max(proofWork, proofFactor * inversionWork);
  const terms = { leastBudget: seriesWork, share: 0, lead: 1, growth: 1, headStart, lastResort: lastResortWork };
  const attempt = () => sericola.solve(model, plan, options);
  const scheduler = new Scheduler([{ method: "sericola", terms, attempt }], monitor);
  let proved = scheduler.headStart();
  if (proved) return proved;

  const figures = { "work of sericola": seriesWork, "work of laplace": inversionWork };
  monitor?.explain({ event: "chose", subject: "laplace", reason: "a proof would take much longer", figures });
  const estimated = laplace.solve(model, plan, options);
  return (time, bound, enough = options.epsilon) => {
    if (proved) return proved(time, bound);
    const estimate = estimated(time, bound, enough);
    if (greatest(estimate.errors) > enough) proved = scheduler.lastResort();
    return proved?.(time, bound) ?? estimate;
  };
}

export const autoPerformability = {
  summary: "sericola while it is affordable, else what scales, on the states that can matter",
  countsImpulses: true,
  solve,
} satisfies PerformabilityMethod<RewardSubject>;
