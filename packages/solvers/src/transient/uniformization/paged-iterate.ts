import {
  RESULT_DOT,
  RESULT_DROPPED,
  RESULT_PEAK,
  RESULT_RATE,
  RESULT_SUM,
  RESULT_UNEXPANDED,
} from "../../../assembly/active-set-layout.js";
import { tuning } from "../../core/index.js";
import {
  type Chain,
  CompressedChain,
  type CompressedRows,
  contractedNorm,
  type PagedVector,
  type Side,
} from "../../matrix/index.js";
import type { Arena, Records, Vector, Words } from "../../runtime/index.js";
import type { Term } from "../accumulators.js";
import type { Evolution } from "../problem.js";
import { ActiveSet } from "./active-set.js";

/** Floating-point operations, in the phases of Diener and Sanders: INIT, JPR, QP, MVM and SOL. */
export class Operations {
  initialisation = 0;
  jumpProbabilities = 0;
  uniformizing = 0;
  products = 0;
  solution = 0;
}

interface PagedBuffer {
  readonly values: Vector;
  /** By page, whether any value is not 0. */
  readonly holds: Words;
}

/** A step of a three-term recurrence, and the sums that the new vector joins. */
export interface Recurrence {
  /** The new vector is `(1 + coefficient) * P * current - coefficient * previous`. */
  readonly coefficient: number;
  readonly sum: Vector;
  readonly sumWeight: number;
  readonly integral: Vector | undefined;
  readonly integralWeight: number;
}

export interface IterateOptions {
  /** Visits all states in every step and drops nothing, as plain uniformization does. */
  readonly whole?: boolean;
  /** Receives the counts. */
  readonly operations?: Operations;
}

/** The vector of the jump chain after some steps. It visits only its active set: the pages that hold mass. */
export class PagedIterate implements Term {
  /** No state has a greater exit rate. */
  readonly greatestRate: number;
  /** The greatest exit rate in the active set, if that is above the last step's `rateFloor`. */
  rate = 0;
  norm = 0;
  /** The norm of what the last step dropped. */
  dropped = 0;
  private readonly chain: Chain;
  private readonly side: Side;
  private readonly pageStarts: Words;
  private readonly rates: Partial<CompressedRows> & { readonly pages?: Records };
  private readonly active: ActiveSet;
  /** By page, its greatest exit rate. */
  private readonly pageRates: Vector;
  private current: PagedBuffer;
  private previous: PagedBuffer;
  private steps = 0;
  /** threshold = thresholdFactor * tolerance / (the states of the active set) */
  private thresholdFactor = 1;
  /** The weights that were first asked for since the last step. The next step applies them too, on its way. */
  private cachedWeights: PagedVector | undefined;
  private cachedDot: { readonly weights: PagedVector; readonly sum: number } | undefined;

  constructor(
    arena: Arena,
    private readonly evolution: Evolution,
    private readonly options: IterateOptions = {},
  ) {
    const { chain, side } = evolution;
    const pageCount = chain.pageStarts.length - 1;
    this.chain = chain;
    this.side = side;
    this.greatestRate = Math.max(0, chain.exitRates.maximum);
    this.pageStarts = arena.wordsOf(chain.pageStarts);
    this.rates = chain instanceof CompressedChain ? chain.rows(side) : { pages: chain.tiles.layout(side).pages };
    chain.workspace.require(2, chain.size);
    this.current = { values: arena.vector(chain.size), holds: arena.words(pageCount) };
    this.previous = { values: arena.vector(chain.size), holds: arena.words(pageCount) };
    this.active = new ActiveSet(arena, chain, side);
    this.pageRates = arena.vector(pageCount);
    const byAddress = new Map<number, number>();
    chain.exitRates.table.forEach((address, page) => {
      this.pageRates[page] = byAddress.get(address) ?? contractedNorm("right", chain.exitRates.page(page));
      byAddress.set(address, this.pageRates[page]);
    });
  }

  get vector(): Vector {
    return this.current.values;
  }

  /** About the work of the next step. */
  get cost(): number {
    return this.active.transitions + 2 * this.active.states;
  }

  restart(start = this.evolution.start): void {
    const { chain, side, current, previous } = this;
    const { whole, operations } = this.options;
    current.values.set(start);
    previous.values.fill(0);
    previous.holds.fill(0);
    this.norm = side === "left" ? chain.workspace.norm(current.values) : contractedNorm(side, current.values);
    this.rate = survey(this.evolution, current.values, 0, current.holds).rate;
    if (whole) current.holds.fill(1);
    this.active.reset(current.holds);
    this.dropped = 0;
    this.steps = 0;
    this.thresholdFactor = 1;
    this.cachedDot = undefined;
    if (operations) operations.initialisation += chain.size;
  }

  /** Multiplies by P = I + Q / rate, and drops what is negligible: about `tolerance` in all. */
  step(rate: number, rateFloor: number, tolerance: number, recurrence?: Recurrence): void {
    const { chain, active, current, previous, cachedWeights } = this;
    const { whole, operations } = this.options;
    const { pages, starts, columns, values } = this.rates;
    const coefficient = recurrence?.coefficient ?? 0;
    const threshold = whole ? -1 : (this.thresholdFactor * tolerance) / Math.max(1, active.states);
    const results = chain.workspace.kernels.stepActiveSet(
      { units: active.length, cost: this.cost },
      {
        pageStarts: this.pageStarts,
        pages,
        starts,
        columns,
        values,
        exitRates: chain.exitRates.table,
        pageRates: this.pageRates,
        list: active.pages,
        expanded: active.expanded,
        x: current.values,
        xHolds: current.holds,
        y: previous.values,
        yHolds: previous.holds,
        scale: (1 + coefficient) / rate,
        shift: rate,
        recurrence: coefficient,
        threshold,
        rateFloor,
        findsPeak: this.side === "right",
        weights: cachedWeights?.table,
        sum: recurrence?.sum,
        sumWeight: recurrence?.sumWeight ?? 0,
        integral: recurrence?.integral,
        integralWeight: recurrence?.integralWeight ?? 0,
      },
    );
    if (operations) {
      operations.products += 2 * active.transitionsFrom(current.holds);
      operations.uniformizing += 4 * active.states;
      operations.solution += (cachedWeights ? 3 : 1) * active.states;
    }
    this.current = previous;
    this.previous = current;
    this.norm = this.side === "left" ? results.sum(RESULT_SUM) : results.maximum(RESULT_PEAK);
    this.dropped = results.sum(RESULT_DROPPED);
    this.rate = this.side === "left" ? results.maximum(RESULT_RATE) : this.greatestRate;
    this.cachedDot = cachedWeights && { weights: cachedWeights, sum: results.sum(RESULT_DOT) };
    this.cachedWeights = undefined;
    // Few states are ever near the threshold, so it rises while the tolerance is not used up. With the cap, one step
    // drops at most a fraction of what the steps before it were allowed.
    const { thresholdGrowth, thresholdDelay, pruningInterval } = tuning.transient.series;
    if (this.dropped > tolerance) this.thresholdFactor = Math.max(1, this.thresholdFactor / 2);
    else this.thresholdFactor = Math.min(thresholdGrowth * this.thresholdFactor, 1 + this.steps / thresholdDelay);
    if (++this.steps % pruningInterval === 0 && !whole) active.reset(current.holds, previous.holds);
    else if (results.sum(RESULT_UNEXPANDED) > 0) active.grow(previous.holds);
  }

  dot(weights: PagedVector): number {
    const { active, options } = this;
    this.cachedWeights ??= weights;
    if (this.cachedDot?.weights === weights) return this.cachedDot.sum;
    if (options.operations) options.operations.solution += 2 * active.states;
    const job = { units: active.length, cost: active.states };
    return this.chain.workspace.kernels
      .dotActiveSet(job, { pageStarts: this.pageStarts, list: active.pages, weights: weights.table, x: this.vector })
      .sum();
  }

  /**
   * A proved bound on how far the vector moves in the mean time of this many more steps like the last, beyond a
   * relative change of `slack` for each step. It rests on this: if x P <= (1 + slack) x + e, then so for all later steps.
   */
  drift(steps: number, slack: number): number {
    const { active, chain, side } = this;
    const [now, before] = [this.current.values, this.previous.values];
    let [sum, peak, least] = [0, 0, Number.POSITIVE_INFINITY];
    for (const page of active.pages.subarray(0, active.length)) {
      for (let state = chain.pageStarts[page]; state < chain.pageStarts[page + 1]; state++) {
        const excess = Math.abs(now[state] - before[state]) - (slack - Number.EPSILON) * before[state];
        if (excess > 0) sum += excess;
        if (excess > peak) peak = excess;
        if (now[state] < least) least = now[state];
      }
    }
    const perStep = (side === "left" ? sum : peak) + this.dropped;
    // Values that move backward through a closed chain are means of the present ones.
    const averages = side === "right" && chain.absorptionRates.maximum === 0 && active.states === chain.size;
    return Math.min(steps * perStep, averages ? this.norm - least : Number.POSITIVE_INFINITY);
  }
}

/** Of the states above a threshold: the rate that they need, and the states of their pages. It marks those pages. */
export function survey({ chain, side }: Evolution, x: Vector, threshold: number, marks?: Uint32Array) {
  const { pageStarts, exitRates } = chain;
  let rate = side === "left" ? 0 : Math.max(0, exitRates.maximum);
  let states = 0;
  for (let page = 0; page + 1 < pageStarts.length; page++) {
    let rates: Vector | undefined;
    for (let state = pageStarts[page]; state < pageStarts[page + 1]; state++) {
      if (Math.abs(x[state]) <= threshold) continue;
      rates ??= exitRates.page(page);
      rate = Math.max(rate, rates[state - pageStarts[page]]);
      if (rate >= exitRates.maximum) break;
    }
    if (marks) marks[page] = rates ? 1 : 0;
    if (rates) states += rates.length;
  }
  return { rate, states };
}
