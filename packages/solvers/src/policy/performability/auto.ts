// On the states that can matter: Sericola's series while it is affordable, because its error is relative; else inversion.
import { OutOfReachError } from "@sojourn/bdd";
import { refine, SOME_DIGITS, type SolverOptions, tuning } from "../../core/index.js";
import {
  enclosure,
  greatest,
  LEAST_OMISSION,
  laplace,
  type PerformabilityMethod,
  type PerformabilityProblem,
  type Plan,
  paths,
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
    const distribution = orByPaths(model(kept), plan, options);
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
      return { ...roundOmitting(allowed, result, options), isFinal: result.isAbsolute || fuller.loss === 0 };
    });
  };
}

/** The others list all sums of impulses that the jumps could make. Where those are too many, the likely ones may be few. */
function orByPaths(model: RewardModel, plan: Plan, options: SolverOptions): RewardDistribution {
  let distribution = choose(model, plan, options);
  return (time, bound, enough) => {
    try {
      return distribution(time, bound, enough);
    } catch (error) {
      if (!(error instanceof OutOfReachError && error.refusal.reason === "size")) throw error;
      options.monitor?.explain({
        event: "chose",
        subject: "paths",
        reason: "the sums of impulses are too many to list",
      });
      const likely = paths.solve(model, plan, options);
      const found = likely(time, bound, enough);
      if (greatest(found.errors) > SOME_DIGITS) throw error;
      distribution = likely;
      return found;
    }
  };
}

/** The series if it is cheap. Else, for each value, the first of the others that is accurate; and then the series after all. */
function choose(model: RewardModel, plan: Plan, options: SolverOptions): RewardDistribution {
  const { proofWork, proofFactor, lastResortWork } = tuning.performability;
  const { monitor } = options;
  const [seriesWork, enclosureWork] = [sericola, enclosure].map(({ work }) => work(model, plan, options));
  const inversionWork = laplace.work(model, plan, options);
  const canInvert = inversionWork < Infinity;
  const headStart = Math.max(proofWork, proofFactor * (canInvert ? inversionWork : enclosureWork));
  const terms = { leastBudget: seriesWork, share: 0, lead: 1, growth: 1, headStart };
  const lastResort = canInvert ? lastResortWork : Infinity;
  const attempt = () => sericola.solve(model, plan, options);
  const scheduler = new Scheduler([{ method: "sericola", terms: { ...terms, lastResort }, attempt }], monitor);
  let series = scheduler.headStart();
  if (series) return series;

  const others: RewardDistribution[] = [];
  const add = (subject: string, reason: string, work: number, distribution: RewardDistribution): void => {
    monitor?.explain({ event: "chose", subject, reason, figures: { work, "work of sericola": seriesWork } });
    others.push(distribution);
  };
  const isCheap = enclosureWork <= Math.max(proofWork, inversionWork);
  if (isCheap || (enclosureWork <= lastResortWork && enclosure.decidesAny(model, plan, options))) {
    const reason = "they alone decide a bound that lies between the steps of the distribution";
    add("sums of impulses", reason, enclosureWork, enclosure.solve(model, plan, options));
  }
  if (canInvert) {
    const inversion = laplace.solve(model, plan, { ...options, mostWork: seriesWork });
    add("laplace", "the series would take much longer", inversionWork, inversion);
  }
  return (time, bound, enough = options.epsilon) => {
    let best: ValuesByStart | undefined;
    for (const other of series ? [] : others) {
      const found = other(time, bound, enough);
      if (greatest(found.errors) <= enough) return found;
      if (!best || greatest(found.errors) < greatest(best.errors)) best = found;
    }
    series ??= scheduler.lastResort();
    return best && !series ? best : (series ?? attempt())(time, bound);
  };
}

export const autoPerformability = {
  summary: "sericola while it is affordable, else what scales, on the states that can matter",
  countsImpulses: true,
  solve,
} satisfies PerformabilityMethod<RewardSubject>;
