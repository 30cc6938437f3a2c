// Sericola's series ("Occupation times in Markov processes"; Cloth and Haverkort, section 3.2). It is run for the
// distribution function instead of its complement, so nothing is subtracted and tiny probabilities keep their digits.

import type { Monitor } from "../../core/index.js";
import { tuning } from "../../core/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import { PoissonSeries, type Terms } from "../../transient/index.js";
import { endsOf } from "../model/continuous.js";
import { ImpulseChain, reachableSums } from "../model/impulse-sums.js";
import { greatest } from "../model/numbers.js";
import { distinct, type RewardModel, rewardClasses, uniformizationRate } from "../model/reward-model.js";
import { type Plan, rewardBudget } from "../problem.js";
import { requireAffordable, truncationPoint } from "../work.js";
import { bandFor } from "./band.js";
import { BernsteinForm, type Layout, widthAfter } from "./bernstein.js";

export interface PartialSum {
  readonly polynomials: BernsteinForm;
  /** The probability that it leaves out. The true values are higher by at most this. */
  readonly tail: number;
}

/** The series, cut where about `tail` is left. Making it is cheap, and tells what running it takes. */
export class SericolaSeries {
  readonly layout: Layout;
  readonly steps: number;
  readonly work: number;
  /** Its doubles for each state. */
  private readonly vectors: number;
  private readonly chain: ImpulseChain;
  private readonly times: readonly number[];
  private byTime: readonly PartialSum[] | undefined;

  constructor(
    private readonly model: RewardModel,
    plan: Plan,
    readonly tail: number,
  ) {
    const { size, starts, impulses } = model;
    this.times = [...new Set(plan.times)];
    const degrees = this.times.map((time) => truncationPoint(uniformizationRate(model) * time, tail));
    this.steps = greatest(degrees);
    const rewardRates = distinct(model.rewards);
    const sums = reachableSums(impulses, this.steps, rewardBudget(plan, rewardRates[0]));
    const band = bandFor(rewardRates, impulses, { ...plan, times: this.times }, degrees, tail);
    this.chain = new ImpulseChain(model, sums);
    this.layout = { rewardRates, sums, starts, band };

    const polynomials = starts.length * this.times.length;
    const coefficientCost =
      (tuning.performability.cost.recursion * size + tuning.performability.cost.polynomial * polynomials) * sums.length;
    const stepCost = (width: number): number => this.chain.stepCost(width) + coefficientCost * width;
    const fullSteps = Math.min(this.steps, band.last);
    const [meanFullWidth, lastWidth] = [fullSteps / 2, this.steps].map((n) => widthAfter(this.layout, n));
    this.work = (1 + fullSteps) * stepCost(meanFullWidth);
    if (this.steps > fullSteps) this.work += (this.steps - fullSteps) * stepCost(lastWidth);
    this.vectors = Math.ceil(sums.length * (2 * this.greatestWidth + (polynomials / size) * lastWidth));
  }

  get fitsMemory(): boolean {
    return this.model.workspace.roomFor(this.model.size) > this.vectors;
  }

  /** The first call runs the series for all times. */
  at(time: number, monitor?: Monitor): PartialSum {
    this.byTime ??= this.run(monitor);
    return this.byTime[this.times.indexOf(time)];
  }

  private get greatestWidth(): number {
    return widthAfter(this.layout, Math.min(this.steps, this.layout.band.last));
  }

  private run(monitor: Monitor | undefined): PartialSum[] {
    const { model, layout, steps, work } = this;
    const { workspace, size } = model;
    const { rewardRates, sums, band } = layout;
    const canInvert = rewardRates.length > 1 && endsOf(model).length > 0;
    const remedy = canInvert ? { method: "sericola", alternatives: ["laplace"] } : { setting: "times" };
    this.chain.requireComplete();
    requireAffordable(work, `Uniformization with ${Math.ceil(steps)} steps`, remedy);
    workspace.require(this.vectors, size);
    using arena = workspace.arena();
    const [recur, jump] = [this.recursion(arena), this.chain.stepper(arena)];
    let [z, d] = [0, 1].map(() => arena.vector(size * sums.length * this.greatestWidth));
    const means = this.times.map((time) => uniformizationRate(model) * time);
    const series = new PoissonSeries(means, this.tail);
    const forms = this.times.map((time, at) => new BernsteinForm(layout, time, series.truncationPoints[at]));
    const terms: Terms = {
      step(n) {
        if (n > 0) jump(widthAfter(layout, n - 1), d, z);
        if (rewardRates.length > 1) recur(n, z, d);
        else [z, d] = [d, z];
      },
      add: (at, weight, n) => n >= series.jumps[at].first && forms[at].add(n, weight, d),
      fraction: (n) => (n / (steps + 1)) ** (steps > band.last ? 1 : 2),
    };
    this.chain.initialize(z);
    terms.step(0);
    series.sum(terms, monitor);
    const reason = "the terms that are left out have a known probability";
    monitor?.explain({
      event: "proved",
      subject: "sericola",
      reason,
      figures: { terms: steps, tail: this.tail, work },
    });
    return forms.map((polynomials, at) => {
      const { degree } = polynomials;
      return { polynomials, tail: series.jumps[at].tail(degree) + (degree > band.last ? band.tail : 0) };
    });
  }

  /** From z = P d(n - 1) to the coefficients d(n). */
  private recursion(arena: Arena): (n: number, z: Vector, d: Vector) => void {
    const { model, layout } = this;
    const { kernels } = model.workspace;
    const { rewardRates, sums, band } = layout;
    const shared = {
      classes: arena.wordsOf(rewardClasses(model.rewards, rewardRates)),
      rewardRates: arena.copyOf(rewardRates),
      intervals: rewardRates.length - 1,
      sums: sums.length,
    };
    return (n, z, d) => {
      const job = {
        units: model.size,
        cost: (tuning.performability.cost.recursion * model.size * sums.length * widthAfter(layout, n)) / 2,
      };
      const { last, isUpper } = band;
      if (n <= last) kernels.sericolaStep(job, { ...shared, n, z, d });
      else kernels.sericolaBandStep(job, { ...shared, last, isUpper, width: widthAfter(layout, n - 1), z, d });
    };
  }
}
