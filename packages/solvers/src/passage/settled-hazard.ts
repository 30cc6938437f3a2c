// The distribution of a rare passage in a Markov chain, far beyond the time in which the chain forgets its start. Let v be the
// probabilities to be still under way at the time tau from each state, and y the densities of leaving then. If
// l v <= y <= h v, the same holds at all later times, as exp(Qt) has no negative entry. So the hazard rate stays in [l, h].
import { type Approximation, type Monitor, type Provenance, tuning } from "../core/index.js";
import type { Vector } from "../runtime/index.js";
import { uniformize } from "../transient/index.js";
import type { MarkovPassage } from "./markov.js";
import type { Reading } from "./problem.js";

/** The allowance for the relative rounding of an element in one step of uniformization. */
const STEP_ROUNDING = 4 * Number.EPSILON;

/** low v - slack <= y <= high v + slack. The slack covers the states that are only passed through. */
interface Rates {
  readonly low: number;
  readonly high: number;
  readonly slack: number;
}

export class SettledHazard {
  /** tau */
  time = 0;
  private work = 0;
  private steps = 0;
  /** The Poisson tails that were left out. */
  private omitted = 0;
  /** From the start, P(T <= tau). */
  private arrived = 0;
  /** At tau: v, the densities of arriving, and those of leaving in any way if they differ. */
  private readonly vectors: Float64Array[];
  private rates: { readonly arriving: Rates; readonly leaving: Rates } | undefined;

  constructor(
    private readonly passage: MarkovPassage,
    private readonly monitor?: Monitor,
  ) {
    const { chain, arrivals, losesNothing } = passage;
    const leaving = losesNothing ? [] : [chain.absorptionRates.expand()];
    this.vectors = [new Float64Array(chain.size).fill(1), arrivals.expand(), ...leaving];
  }

  get provenance(): Provenance {
    return { method: "hazard", stats: { iterations: this.steps } };
  }

  /** Moves tau on until the rates are known well enough for epsilon. False if all work would exceed the budget first. */
  settle(epsilon: number, budget: number): boolean {
    const { chain } = this.passage;
    const { firstSteps, growth, errorShare } = tuning.passage.hazard;
    for (;;) {
      const allowed = Math.max(errorShare * epsilon, 8 * STEP_ROUNDING * this.steps);
      const [arriving, leaving = arriving] = this.vectors.slice(1).map((y) => this.ratesOf(y, allowed));
      if ([arriving, leaving].every(({ low, high }) => low > 0 && high - low <= allowed * low)) {
        this.rates = { arriving, leaving };
        return true;
      }
      const length = Math.max(firstSteps / chain.exitRates.maximum, (growth - 1) * this.time);
      const work = this.vectors.length * length * chain.exitRates.maximum * (chain.cost + tuning.work.stepOverhead);
      if (this.work + work > budget) return false;
      this.work += work;
      this.advance(length);
    }
  }

  /** For a time from tau on, once it has settled. */
  read(time: number): Reading {
    const { arriving, leaving } = this.rates as NonNullable<SettledHazard["rates"]>;
    const [later, alive] = [time - this.time, this.fromStart(this.vectors[0])];
    const stay = (rate: number): number => -Math.expm1(-rate * later) / rate;
    // A slack counts for as long as the passage is under way.
    const underWay = Math.min(later, (this.time + alive / leaving.low) / Math.max(1 - leaving.slack / leaving.low, 0));
    const unsure = leaving.slack * underWay + this.omitted;
    const cdf = this.between(
      this.arrived + alive * arriving.low * stay(leaving.high),
      this.arrived + alive * arriving.high * stay(leaving.low),
      arriving.slack * (underWay + this.time) + arriving.high * unsure * Math.min(later, 1 / leaving.low),
    );
    const density = this.between(
      alive * arriving.low * Math.exp(-leaving.high * later),
      alive * arriving.high * Math.exp(-leaving.low * later),
      arriving.slack + arriving.high * unsure,
    );
    return { cdf, density };
  }

  private between(low: number, high: number, slack: number): Approximation {
    const size = (high - low) / 2 + slack + STEP_ROUNDING * this.steps * high;
    return { value: (low + high) / 2, error: { kind: "bound", size } };
  }

  private ratesOf(y: Float64Array, allowed: number): Rates {
    const [alive] = this.vectors;
    const slack = allowed * this.fromStart(y);
    let [low, high] = [Infinity, 0];
    for (let state = 0; state < y.length; state++) {
      low = Math.min(low, (y[state] + slack) / alive[state]);
      if (y[state] > slack) high = Math.max(high, (y[state] - slack) / alive[state]);
    }
    // With the slack the two can cross, and then any rate between them does for both.
    if (high < low) low = high = (low + high) / 2;
    const rounding = 2 * STEP_ROUNDING * this.steps;
    const truncation = this.omitted * (this.passage.chain.exitRates.maximum + high);
    return { low: low * (1 - rounding), high: high * (1 + rounding), slack: slack * (1 + rounding) + truncation };
  }

  private advance(length: number): void {
    const { chain } = this.passage;
    const { tail } = tuning.passage.hazard;
    using arena = chain.workspace.arena();
    const [sum, integral] = [arena.vector(chain.size), arena.vector(chain.size)];
    const rate = chain.exitRates.maximum;
    for (const [at, start] of this.vectors.entries()) {
      const horizons: { time: number; accumulated?: boolean; sum: Vector }[] = [{ time: length, sum: sum.fill(0) }];
      if (at === 1) horizons.push({ time: length, accumulated: true, sum: integral });
      uniformize({ operator: chain, rate, side: "right", start, horizons, tail }, this.monitor);
      start.set(sum);
    }
    this.arrived += this.fromStart(integral);
    this.time += length;
    this.steps += Math.ceil(rate * length);
    this.omitted += tail;
  }

  private fromStart(values: Float64Array): number {
    const { states, weights } = this.passage.start;
    return states.reduce((sum, state, at) => sum + weights[at] * values[state], 0);
  }
}
