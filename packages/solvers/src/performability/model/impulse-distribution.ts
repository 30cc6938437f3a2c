import { type Monitor, tuning } from "../../core/index.js";
import { PoissonSeries } from "../../transient/index.js";
import { requireAffordable, truncationPoint } from "../work.js";
import { ImpulseChain, reachableSums, STEP_ROUNDING } from "./impulse-sums.js";
import { LatticeMasses } from "./lattice-masses.js";
import { greatest } from "./numbers.js";
import { type RewardModel, uniformizationRate } from "./reward-model.js";

export interface ImpulseMasses {
  /** Ascending. */
  readonly sums: Float64Array;
  /** By start, then by sum: the probability of earning that sum of impulses and ending in a final state. */
  readonly masses: readonly Float64Array[];
  /** The probability that they leave out, with an allowance for rounding. */
  readonly tail: number;
}

/** The distribution of the impulses alone, up to `limit`, in the quicker of two ways. The first use runs it for all times. */
export class ImpulseDistribution {
  private readonly sums: Float64Array;
  private readonly steps: number;
  private readonly chain: ImpulseChain;
  private readonly lattice: LatticeMasses;
  private readonly works: { readonly uniformizing: number; readonly inverting: number };
  private byTime: readonly ImpulseMasses[] | undefined;

  constructor(
    private readonly model: RewardModel,
    private readonly times: readonly number[],
    limit: number,
    private readonly tail: number,
  ) {
    this.steps = truncationPoint(uniformizationRate(model) * greatest(times), tail);
    this.sums = reachableSums(model.impulses, this.steps, limit);
    this.chain = new ImpulseChain(model, this.sums);
    this.lattice = new LatticeMasses(model, this.sums, tail);
    const stepCost = this.chain.stepCost(1);
    const inverting = stepCost < Infinity ? times.length * this.lattice.work(greatest(times)) : Infinity;
    this.works = {
      uniformizing: this.steps * stepCost,
      inverting: inverting <= tuning.work.limit ? inverting : Infinity,
    };
  }

  get work(): number {
    return Math.min(this.works.uniformizing, this.works.inverting);
  }

  at(time: number, monitor?: Monitor): ImpulseMasses {
    const { times, sums, lattice, works } = this;
    this.byTime ??=
      works.inverting < works.uniformizing
        ? times.map((each) => ({ sums, ...lattice.at(each, monitor) }))
        : this.uniformize(monitor);
    return this.byTime[times.indexOf(time)];
  }

  private uniformize(monitor: Monitor | undefined): ImpulseMasses[] {
    const { model, times, sums, steps, chain } = this;
    chain.requireComplete();
    requireAffordable(this.works.uniformizing, `Uniformization with ${Math.ceil(steps)} steps`, { setting: "times" });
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
