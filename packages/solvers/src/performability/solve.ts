import { OutOfReachError } from "@sojourn/bdd";
import type { Method, OptionTable } from "../core/index.js";
import { solveTransientVector } from "../transient/index.js";
import { auto } from "./auto.js";
import { discretisation } from "./discretisation.js";
import { onGrid } from "./grid.js";
import { laplace } from "./laplace.js";
import { markovian } from "./markovian.js";
import { fits, greatest, least } from "./numbers.js";
import { paths } from "./paths.js";
import { picard } from "./picard.js";
import type {
  PerformabilityMethod,
  PerformabilityOptions,
  PerformabilityProblem,
  Plan,
  RewardDistribution,
  ValuesByStart,
} from "./problem.js";
import { listModel, type RewardModel } from "./reward-model.js";
import { sericola } from "./sericola.js";

function listed(method: PerformabilityMethod<RewardModel>): PerformabilityMethod {
  return (problem, plan, options) => method(listModel(problem), plan, options);
}

interface Entry extends Method<PerformabilityMethod> {
  readonly countsImpulses: boolean;
}

const gridOptions = {
  step: {
    type: "number",
    summary: "step of the grid",
    rule: "positive",
    holds: (step: number) => step > 0 && step < Infinity,
  },
} as const satisfies OptionTable;

const pathOptions = {
  pathWeight: {
    type: "number",
    summary: "least probability of a path that is explored",
    rule: "above 0 and below 1",
    holds: (weight: number) => weight > 0 && weight < 1,
  },
} as const satisfies OptionTable;

export const performabilityMethods = {
  auto: {
    summary: "sericola while it is affordable, else what scales, on the states that can matter",
    solve: auto,
    countsImpulses: true,
  },
  sericola: { summary: "uniformization, with a proved bound", solve: listed(sericola), countsImpulses: true },
  picard: {
    summary: "fixed-point iteration on the integral equation",
    options: gridOptions,
    solve: listed(onGrid("picard", picard)),
    countsImpulses: false,
  },
  paths: {
    summary: "path exploration, with a proved bound",
    options: pathOptions,
    solve: listed(paths),
    countsImpulses: true,
  },
  discretisation: {
    summary: "steps in time and reward, with at most one transition in each",
    options: gridOptions,
    solve: listed(onGrid("discretisation", discretisation)),
    countsImpulses: false,
  },
  markovian: {
    summary: "a chain over states and reward levels",
    options: gridOptions,
    solve: listed(onGrid("markovian", markovian)),
    countsImpulses: false,
  },
  laplace: { summary: "inversion of the Laplace transform in the bound", solve: listed(laplace), countsImpulses: true },
} satisfies Record<string, Entry>;

/** Y(time) lies between these, which impulses make infinite. */
export function rangeOf({ rewards, impulses }: PerformabilityProblem): (time: number) => [low: number, high: number] {
  const earned = impulses.map(({ reward }) => reward);
  const lowest = least(earned) < 0 ? -Infinity : least(rewards);
  const highest = greatest(earned) > 0 ? Infinity : greatest(rewards);
  return (time) => (time === 0 ? [0, 0] : [lowest * time, highest * time]);
}

/** P(the state at `time` is final), which is the limit of the distribution. */
export function finalMass(problem: PerformabilityProblem, time: number, options: PerformabilityOptions): ValuesByStart {
  const { chain, final, starts } = problem;
  if (time === 0 || (!final && chain.absorptionRates.maximum === 0))
    return exactly(starts.map((start) => final?.[start] ?? 1));
  const evolution = { chain, side: "right", start: final ?? new Float64Array(chain.size).fill(1) } as const;
  const solution = solveTransientVector({ ...evolution, time, wanted: starts }, { ...options, method: "auto" });
  const select = (vector: Float64Array): Float64Array => Float64Array.from(starts, (start) => vector[start]);
  const { kind, method, stats } = solution;
  return { values: select(solution.values), errors: select(solution.errors), kind, method, stats };
}

function exactly(values: readonly number[]): ValuesByStart {
  const errors = new Float64Array(values.length);
  return { values: Float64Array.from(values), errors, kind: "bound", method: "range", stats: {} };
}

/** Bounds outside the range of Y(t) never reach the method, so they cost nothing and do not shape its plan. */
export function solvePerformability(
  problem: PerformabilityProblem,
  plan: Plan,
  options: PerformabilityOptions,
): RewardDistribution {
  const { method = "auto" } = options;
  const { solve, countsImpulses } = performabilityMethods[method as keyof typeof performabilityMethods];
  if (problem.impulses.length > 0 && !countsImpulses) {
    const able = Object.keys(performabilityMethods).filter(
      (name) => performabilityMethods[name as keyof typeof performabilityMethods].countsImpulses,
    );
    throw new OutOfReachError(
      `The method ${method} cannot count transition (impulse) rewards. These can: ${able.join(", ")}.`,
    );
  }
  const range = rangeOf(problem);
  const isBelow = (time: number, bound: number): boolean => range(time)[0] > bound && !fits(range(time)[0], 0, bound);
  const isAbove = (time: number, bound: number): boolean => range(time)[1] < Infinity && fits(range(time)[1], 0, bound);
  const isInside = (time: number, bound: number): boolean => !isBelow(time, bound) && !isAbove(time, bound);
  const times = plan.times.filter((time) => (plan.search ? time > 0 : plan.bounds.some((y) => isInside(time, y))));
  const bounds = plan.bounds.filter((bound) => times.some((time) => isInside(time, bound)));
  const limits = new Map<number, ValuesByStart>();
  let distribution: RewardDistribution | undefined;
  return (time, bound, enough) => {
    if (isBelow(time, bound)) return exactly(problem.starts.map(() => 0));
    if (isAbove(time, bound)) {
      const limit = limits.get(time) ?? finalMass(problem, time, options);
      limits.set(time, limit);
      return limit;
    }
    distribution ??= solve(problem, { ...plan, times, bounds }, options);
    const evaluation = distribution(time, bound, enough);
    return { ...evaluation, values: evaluation.values.map((value) => Math.min(1, Math.max(0, value))) };
  };
}
