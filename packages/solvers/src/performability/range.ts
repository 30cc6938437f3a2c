// Bounds outside the range of Y(t) never reach a method, so they cost nothing and do not shape its plan.
import type { SolverOptions } from "../core/index.js";
import { fits, greatest, least } from "./model/numbers.js";
import {
  exactly,
  type PerformabilityProblem,
  type Plan,
  type RewardDistribution,
  type ValuesByStart,
} from "./problem.js";
import { fromStarts, type TransientSolvers } from "./transient-solvers.js";

export class RewardRange {
  /** Y(t) / t lies between these, which impulses make infinite. */
  private readonly lowest: number;
  private readonly highest: number;

  constructor(
    private readonly problem: PerformabilityProblem,
    private readonly transient: TransientSolvers,
  ) {
    const earned = problem.impulses.map(({ reward }) => reward);
    this.lowest = least(earned) < 0 ? -Infinity : least(problem.rewards);
    this.highest = greatest(earned) > 0 ? Infinity : greatest(problem.rewards);
  }

  at(time: number): [low: number, high: number] {
    return time === 0 ? [0, 0] : [this.lowest * time, this.highest * time];
  }

  sideOf(time: number, bound: number): "below" | "inside" | "above" {
    const [low, high] = this.at(time);
    if (low > bound && !fits(low, 0, bound)) return "below";
    return high < Infinity && fits(high, 0, bound) ? "above" : "inside";
  }

  /** P(the state at `time` is final), which is the limit of the distribution. */
  finalMass(time: number, options: SolverOptions): ValuesByStart {
    const { chain, final, starts } = this.problem;
    if (time === 0 || (!final && chain.absorptionRates.maximum === 0))
      return exactly(starts.map((start) => final?.[start] ?? 1));
    const start = final ?? new Float64Array(chain.size).fill(1);
    return fromStarts(this.transient, { chain, start, time }, starts, options);
  }

  /** The whole distribution, from a method for the part of the plan that lies inside. */
  complete(plan: Plan, options: SolverOptions, solve: (inside: Plan) => RewardDistribution): RewardDistribution {
    const isInside = (time: number, bound: number): boolean => this.sideOf(time, bound) === "inside";
    const times = plan.times.filter((time) => (plan.search ? time > 0 : plan.bounds.some((y) => isInside(time, y))));
    const bounds = plan.bounds.filter((bound) => times.some((time) => isInside(time, bound)));
    const limits = new Map<number, ValuesByStart>();
    let distribution: RewardDistribution | undefined;
    return (time, bound, enough) => {
      const side = this.sideOf(time, bound);
      if (side === "below") return exactly(this.problem.starts.map(() => 0));
      if (side === "above") {
        const limit = limits.get(time) ?? this.finalMass(time, options);
        limits.set(time, limit);
        return limit;
      }
      distribution ??= solve({ ...plan, times, bounds });
      const found = distribution(time, bound, enough);
      return { ...found, values: found.values.map((value) => Math.min(1, Math.max(0, value))) };
    };
  }
}
