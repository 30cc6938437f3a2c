// Sericola's series ("Occupation times in Markov processes"; Cloth and Haverkort, section 3.2). It is run for the
// distribution function instead of its complement, so nothing is subtracted and tiny probabilities keep their digits.

import { Poisson } from "../core/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import { bandFor } from "./band.js";
import { Curve, type Frame, widthAfter } from "./curve.js";
import { CALL_COST, greatest, least, MOST_JUMPS, requireAffordable } from "./numbers.js";
import { ceilingOf, type PerformabilityOptions, type Plan } from "./problem.js";
import { entriesOf, forEachTransition, levelsOf, type RewardModel, ranksOf, uniformRate } from "./reward-model.js";
import { Stencil, stencilCost } from "./stencil.js";
import { type Totals, totalsOf } from "./totals.js";

/** What one coefficient costs in the recursion, and in a curve. */
const BLEND_COST = 6;
const CURVE_COST = 12;

export interface Term {
  readonly curve: Curve;
  /** The probability that the curve leaves out. The true values are higher by at most this. */
  readonly tail: number;
}

/** The series, cut where about `tail` is left. Making it is cheap, and tells what running it takes. */
export class Expansion {
  readonly frame: Frame;
  readonly steps: number;
  readonly work: number;
  /** Its doubles for each state. */
  private readonly vectors: number;
  private readonly runs: Totals["runs"];
  private readonly rate: number;
  private readonly times: readonly number[];
  private terms: Map<number, Term> | undefined;

  constructor(
    private readonly model: RewardModel,
    plan: Plan,
    readonly tail: number,
  ) {
    const { size, starts, impulses } = model;
    this.rate = uniformRate(model);
    this.times = [...new Set(plan.times)];
    const means = this.times.map((time) => this.rate * time);
    const degrees = means.map((mean) => (mean < MOST_JUMPS ? new Poisson(mean).truncationPoint(tail) : mean));
    this.steps = greatest(degrees);
    const levels = levelsOf(model.rewards);
    const leastEarned = least(this.times.map((time) => levels[0] * time));
    const { values: totals, runs } = totalsOf(impulses, this.steps, ceilingOf(plan) - leastEarned);
    this.runs = runs;
    const band = bandFor(levels, impulses, { ...plan, times: this.times }, degrees, tail);
    this.frame = { levels, totals, starts, band };

    const curves = starts.length * this.times.length;
    const stepCost = (width: number): number =>
      stencilCost(entriesOf(model), size, totals.length * width) +
      (BLEND_COST * size + CURVE_COST * curves) * totals.length * width +
      (CALL_COST + size) * (2 + runs.length);
    const fullSteps = Math.min(this.steps, band.last);
    const [meanFullWidth, lastWidth] = [fullSteps / 2, this.steps].map((n) => widthAfter(this.frame, n));
    this.work = fullSteps * stepCost(meanFullWidth) + (this.steps - fullSteps) * stepCost(lastWidth);
    this.vectors = Math.ceil(totals.length * (2 * this.greatestWidth + (curves / size) * lastWidth));
  }

  get fitsMemory(): boolean {
    return this.model.workspace.roomFor(this.model.size) > this.vectors;
  }

  /** The first call runs the series for all times. */
  at(time: number, options: PerformabilityOptions): Term {
    this.terms ??= this.run(options);
    const term = this.terms.get(time);
    if (!term) throw new RangeError(`the time ${time} was not planned`);
    return term;
  }

  private get greatestWidth(): number {
    return widthAfter(this.frame, Math.min(this.steps, this.frame.band.last));
  }

  private run({ monitor }: PerformabilityOptions): Map<number, Term> {
    const { model, frame, rate, steps } = this;
    const { workspace, size } = model;
    const { levels, totals, band } = frame;
    const advice = levels.length > 1 ? "Try --method auto or laplace." : "Try an earlier time or a lower bound.";
    requireAffordable(this.work, `Uniformization with ${Math.ceil(steps)} steps`, advice);
    workspace.require(this.vectors, size);
    using arena = workspace.arena();
    const [blend, jump] = [this.blender(arena), this.jumper(arena)];
    let [z, d] = [0, 1].map(() => arena.vector(size * totals.length * this.greatestWidth));
    const jumps = this.times.map((time) => new Poisson(rate * time));
    const curves = this.times.map((time, at) => new Curve(frame, time, jumps[at].truncationPoint(this.tail)));
    const nothingYet = totals.indexOf(0);
    for (let state = 0; state < size; state++) z[state * totals.length + nothingYet] = model.final[state];
    for (let n = 0; n <= steps; n++) {
      monitor?.progress({ phase: "uniformization", fraction: (n / (steps + 1)) ** (steps > band.last ? 1 : 2) });
      if (n > 0) jump(widthAfter(frame, n - 1), d, z);
      if (levels.length > 1) blend(n, z, d);
      else [z, d] = [d, z];
      for (const [at, curve] of curves.entries()) {
        if (n >= jumps[at].first && n <= curve.degree) curve.add(n, jumps[at].weight(n), d);
      }
    }
    const tailOf = ({ degree }: Curve, at: number) => jumps[at].tail(degree) + (degree > band.last ? band.tail : 0);
    return new Map(curves.map((curve, at) => [this.times[at], { curve, tail: tailOf(curve, at) }]));
  }

  /** z = P d, where a transition with an impulse moves a row from one total to another. */
  private jumper(arena: Arena): (width: number, d: Vector, z: Vector) => void {
    const { model, rate, runs, frame } = this;
    const [plain, ...firings] = model.impulses.map(
      (_, wanted) =>
        new Stencil(model.workspace, arena, model.size, (visit) => {
          if (wanted === 0) for (const [state, exit] of model.exitRates.entries()) visit(state, state, 1 - exit / rate);
          forEachTransition(model, (source, target, own, kind) => kind === wanted && visit(source, target, own / rate));
        }),
    );
    return (width, d, z) => {
      const stride = frame.totals.length * width;
      plain.apply(d, z, { stride, width: stride, to: 0 });
      for (const { kind, from, to, length } of runs) {
        firings[kind - 1].apply(d, z, { stride, width: length * width, from: from * width, to: to * width }, z);
      }
    };
  }

  /** The recursion from z to the coefficients d of n jumps. */
  private blender(arena: Arena): (n: number, z: Vector, d: Vector) => void {
    const { model, frame } = this;
    const { kernels } = model.workspace;
    const { levels, totals, band } = frame;
    const ranks = arena.wordsOf(ranksOf(model.rewards, levels));
    const shared = { ranks, levels: arena.copyOf(levels), gaps: levels.length - 1, layers: totals.length };
    return (n, z, d) => {
      const job = { units: model.size, cost: (BLEND_COST * model.size * totals.length * widthAfter(frame, n)) / 2 };
      if (n <= band.last) kernels.blendLevels(job, { ...shared, n, z, d });
      else
        kernels.blendBand(job, {
          ...shared,
          last: band.last,
          isUpper: band.isUpper,
          width: widthAfter(frame, n - 1),
          z,
          d,
        });
    };
  }
}
