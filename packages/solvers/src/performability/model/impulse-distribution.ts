import type { Monitor } from "../../core/index.js";
import { PoissonSeries } from "../../transient/index.js";
import { requireAffordable, truncationPoint } from "../work.js";
import { ImpulseChain, reachableSums, STEP_ROUNDING } from "./impulse-sums.js";
import { greatest } from "./numbers.js";
import { type RewardModel, uniformizationRate } from "./reward-model.js";
import { RewardTransform } from "./transform.js";

export interface ImpulseMasses {
  /** Ascending. */
  readonly sums: Float64Array;
  /** By start, then by sum: the probability of earning that sum of impulses and ending in a final state. */
  readonly masses: readonly Float64Array[];
  /** The probability that they leave out, with an allowance for rounding. */
  readonly tail: number;
}

/** The distribution of the impulses alone, up to `limit`, by uniformization, or by squaring if there are none and that is quicker. The first use runs it for all times. */
export class ImpulseDistribution {
  private readonly sums: Float64Array;
  private readonly steps: number;
  private byTime: readonly ImpulseMasses[] | undefined;

  constructor(
    private readonly model: RewardModel,
    private readonly times: readonly number[],
    limit: number,
    private readonly tail: number,
  ) {
    this.steps = truncationPoint(uniformizationRate(model) * greatest(times), tail);
    this.sums = reachableSums(model.impulses, this.steps, limit);
  }

  at(time: number, monitor?: Monitor): ImpulseMasses {
    this.byTime ??= this.run(monitor);
    return this.byTime[this.times.indexOf(time)];
  }

  private run(monitor: Monitor | undefined): ImpulseMasses[] {
    const { model, times, sums, steps } = this;
    const origin = { re: 0, im: 0, tolerance: this.tail };
    if (model.impulses.length === 1 && new RewardTransform(model, greatest(times)).squares(origin)) {
      return times.map((time) => {
        const [{ samples }] = new RewardTransform(model, time).evaluate([origin], monitor);
        return { sums, masses: samples.map(({ re }) => Float64Array.of(re)), tail: samples[0].error };
      });
    }
    const chain = new ImpulseChain(model, sums);
    chain.requireComplete();
    requireAffordable(steps * chain.stepCost(1), `Uniformization with ${Math.ceil(steps)} steps`, { setting: "times" });
    using arena = model.workspace.arena();
    const step = chain.stepper(arena);
    let [table, next] = [0, 1].map(() => arena.vector(model.size * sums.length));
    chain.initialize(table);
    const rate = uniformizationRate(model);
    const means = times.map((time) => rate * time);
    const series = new PoissonSeries(means, this.tail);
    const masses = times.map(() => model.starts.map(() => new Float64Array(sums.length)));
    const terms = {
      step(): void {
        step(1, table, next);
        [table, next] = [next, table];
      },
      add(at: number, weight: number): void {
        if (weight === 0) return;
        for (const [start, row] of masses[at].entries()) {
          const first = model.starts[start] * sums.length;
          for (let sum = 0; sum < sums.length; sum++) row[sum] += weight * table[first + sum];
        }
      },
    };
    series.sum(terms, monitor);
    const tailOf = (at: number): number =>
      series.jumps[at].tail(series.truncationPoints[at]) + STEP_ROUNDING * (1 + series.truncationPoints[at]);
    return masses.map((own, at) => ({ sums, masses: own, tail: tailOf(at) }));
  }
}
