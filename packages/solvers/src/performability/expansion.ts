// Sericola's series ("Occupation times in Markov processes"; Cloth and Haverkort, section 3.2). It is run for the
// distribution function instead of its complement, so nothing is subtracted and tiny probabilities keep their digits.
import { Poisson } from "../uniformization/poisson.js";
import { Curve } from "./curve.js";
import { CALL_COST, greatest, least, requireAffordable } from "./numbers.js";
import { ceilingOf, latestOf, type PerformabilityOptions, type Plan } from "./problem.js";
import { entriesOf, forEachTransition, levelsOf, type RewardModel, ranksOf, uniformRate } from "./reward-model.js";
import { Stencil, stencilCost } from "./stencil.js";
import { type Totals, totalsOf } from "./totals.js";

/** What one coefficient costs in the recursion, and in a curve. */
const BLEND_COST = 6;
const CURVE_COST = 12;
/** Beyond this mean, the Poisson weights alone would take long to list. */
const MOST_JUMPS = 1e10;

export interface Term {
  readonly curve: Curve;
  /** The probability of more jumps than the curve counts. The true values are higher by at most this. */
  readonly tail: number;
}

/** The series, cut where at most `tail` is left. Making it is cheap, and tells what running it takes. */
export class Expansion {
  readonly work: number;
  /** Its doubles for each state. */
  readonly vectors: number;
  readonly steps: number;
  readonly levels: Float64Array;
  readonly totals: Totals;
  private readonly rate: number;
  private readonly times: readonly number[];
  private terms: Map<number, Term> | undefined;

  constructor(
    private readonly model: RewardModel,
    plan: Plan,
    readonly tail: number,
  ) {
    this.rate = uniformRate(model);
    this.times = [...new Set(plan.times)];
    this.levels = levelsOf(model.rewards);
    const mean = this.rate * latestOf(plan);
    this.steps = mean < MOST_JUMPS ? new Poisson(mean).truncationPoint(tail) : mean;
    const leastEarned = least(this.times.map((time) => this.levels[0] * time));
    this.totals = totalsOf(model.impulses, this.steps, ceilingOf(plan) - leastEarned);
    const width = this.totals.values.length * (1 + (this.levels.length - 1) * (this.steps + 1));
    const curves = model.starts.length * this.times.length;
    const step =
      stencilCost(entriesOf(model), model.size, width / 2) +
      ((BLEND_COST * model.size + CURVE_COST * curves) * width) / 2 +
      (CALL_COST + model.size) * (2 + this.totals.runs.length);
    this.work = this.steps * step;
    this.vectors = Math.ceil((2 + curves / model.size) * width);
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

  private run({ onProgress }: PerformabilityOptions): Map<number, Term> {
    const { model, levels, totals, rate, steps } = this;
    const { workspace, size } = model;
    const gaps = levels.length - 1;
    const layers = totals.values.length;
    const advice = gaps > 0 ? "Try --method auto or laplace." : "Try an earlier time or a lower bound.";
    requireAffordable(this.work, `Uniformization with ${Math.ceil(steps)} steps`, advice);
    workspace.require(this.vectors, size);
    using arena = workspace.arena();
    const [plain, ...firings] = model.impulses.map(
      (_, wanted) =>
        new Stencil(workspace, arena, size, (visit) => {
          if (wanted === 0) for (const [state, exit] of model.exitRates.entries()) visit(state, state, 1 - exit / rate);
          forEachTransition(model, (source, target, own, kind) => kind === wanted && visit(source, target, own / rate));
        }),
    );
    const [ranks, levelTable] = [arena.wordsOf(ranksOf(model.rewards, levels)), arena.copyOf(levels)];
    const [z, d] = [0, 1].map(() => arena.vector(size * layers * (1 + gaps * (steps + 1))));
    const jumps = this.times.map((time) => new Poisson(rate * time));
    const curves = this.times.map(
      (time, at) => new Curve(time, jumps[at].truncationPoint(this.tail), levels, totals.values, model.starts),
    );
    const nothingYet = totals.values.indexOf(0);
    for (let state = 0; state < size; state++) z[state * layers + nothingYet] = model.final[state];
    for (let n = 0, last = greatest(curves.map(({ degree }) => degree)); ; n++) {
      const width = 1 + gaps * (n + 1);
      const job = { units: size, cost: (BLEND_COST * size * layers * width) / 2 };
      workspace.team.run("blendLevels", job, ranks, levelTable, gaps, layers, n, z, d);
      for (const [at, curve] of curves.entries()) {
        if (n >= jumps[at].first && n <= curve.degree) curve.add(n, jumps[at].weight(n), d);
      }
      if (n === last) break;
      onProgress?.({ phase: "uniformization", fraction: (n / last) ** (gaps > 0 ? 2 : 1) });
      const stride = layers * width;
      plain.apply(d, z, { stride, width: stride, to: 0 });
      for (const { kind, from, to, length } of totals.runs) {
        firings[kind - 1].apply(d, z, { stride, width: length * width, from: from * width, to: to * width }, z);
      }
    }
    return new Map(curves.map((curve, at) => [this.times[at], { curve, tail: jumps[at].tail(curve.degree) }]));
  }
}
