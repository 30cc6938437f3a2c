import {
  RESULT_DROPPED,
  RESULT_PEAK,
  RESULT_RATE,
  RESULT_SUM,
  RESULT_UNEXPANDED,
  RESULT_WEIGHED,
} from "../../assembly/front-layout.js";
import { type Chain, contractedNorm, type PagedVector, type Side } from "../matrix/index.js";
import type { Arena, Records, Vector, Words } from "../runtime/index.js";
import type { Evolution } from "../transient/problem.js";
import type { Term } from "../transient/tally.js";
import type { Front, Operations } from "./front.js";
import { PageList } from "./page-list.js";

/** Pages that have emptied leave the list this often. Doing it every step would cost more than visiting them. */
const PRUNING_INTERVAL = 64;
/**
 * Few states are ever near the threshold, so it rises while the allowance is not used up. It is capped so that one step
 * can never drop more than a fraction of what the steps before it were allowed.
 */
const BOLDNESS_GROWTH = 1.05;
const STEPS_PER_BOLDNESS = 8;

interface Iterate {
  readonly values: Vector;
  /** By page, whether any value is not 0. */
  readonly holds: Words;
}

/** A step of a three-term recurrence, and the sums that the new vector joins. */
export interface Recurrence {
  /** The new vector is `(1 + recoil) * P * current - recoil * previous`. */
  readonly recoil: number;
  readonly sum: Vector;
  readonly sumShare: number;
  readonly area: Vector | undefined;
  readonly areaShare: number;
}

export interface FrontOptions {
  /** Visits all states in every step and drops nothing, as plain uniformization does. */
  readonly whole?: boolean;
  /** Receives the counts. */
  readonly operations?: Operations;
}

/** The front of a chain whose matrix is built. It visits only the pages that hold mass. */
export class PagedFront implements Front<Term>, Term {
  readonly ceiling: number;
  rate = 0;
  norm = 0;
  dropped = 0;
  private readonly chain: Chain;
  private readonly side: Side;
  private readonly records: Records;
  private readonly list: PageList;
  /** By page, its greatest exit rate. */
  private readonly pageRates: Vector;
  private current: Iterate;
  private previous: Iterate;
  private steps = 0;
  /** The threshold of dropping, over the one at which all listed states together would be within the allowance. */
  private boldness = 1;
  /** The weights that were first asked for since the last step. The next step applies them too, on its way. */
  private favourite: PagedVector | undefined;
  private known: { readonly weights: PagedVector; readonly sum: number } | undefined;

  constructor(
    arena: Arena,
    private readonly evolution: Evolution,
    private readonly options: FrontOptions = {},
  ) {
    const { chain, side } = evolution;
    const pageCount = chain.pageStarts.length - 1;
    this.chain = chain;
    this.side = side;
    this.ceiling = Math.max(0, chain.exitRates.maximum);
    this.records = chain.tiles.layout(side).pages;
    chain.workspace.require(2, chain.size);
    this.current = { values: arena.vector(chain.size), holds: arena.words(pageCount) };
    this.previous = { values: arena.vector(chain.size), holds: arena.words(pageCount) };
    this.list = new PageList(arena, chain, side);
    this.pageRates = arena.vector(pageCount);
    const known = new Map<number, number>();
    chain.exitRates.table.forEach((address, page) => {
      this.pageRates[page] = known.get(address) ?? contractedNorm("right", chain.exitRates.page(page));
      known.set(address, this.pageRates[page]);
    });
  }

  get term(): Term {
    return this;
  }

  get vector(): Vector {
    return this.current.values;
  }

  get cost(): number {
    return this.list.transitions + 2 * this.list.states;
  }

  restart(start = this.evolution.start): void {
    const { chain, side, current, previous } = this;
    const { whole, operations } = this.options;
    current.values.set(start);
    previous.values.fill(0);
    previous.holds.fill(0);
    this.norm = side === "left" ? chain.workspace.norm(current.values) : contractedNorm(side, current.values);
    this.rate = this.survey(0, current.holds).rate;
    if (whole) current.holds.fill(1);
    this.list.reset(current.holds);
    this.dropped = 0;
    this.steps = 0;
    this.boldness = 1;
    this.known = undefined;
    if (operations) operations.initialisation += chain.size;
  }

  /** Of the states above a threshold: the rate that they need, and the states of their pages. It marks those pages. */
  survey(threshold: number, marks?: Uint32Array): { rate: number; states: number } {
    const { pageStarts, exitRates } = this.chain;
    const { values } = this.current;
    let rate = this.side === "left" ? 0 : this.ceiling;
    let states = 0;
    for (let page = 0; page < this.pageRates.length; page++) {
      let rates: Vector | undefined;
      for (let state = pageStarts[page]; state < pageStarts[page + 1]; state++) {
        if (Math.abs(values[state]) <= threshold) continue;
        rates ??= exitRates.page(page);
        rate = Math.max(rate, rates[state - pageStarts[page]]);
        if (rate >= this.pageRates[page]) break;
      }
      if (marks) marks[page] = rates ? 1 : 0;
      if (rates) states += rates.length;
    }
    return { rate, states };
  }

  step(rate: number, calm: number, allowance: number, recurrence?: Recurrence): void {
    const { chain, list, current, previous, favourite } = this;
    const { whole, operations } = this.options;
    const recoil = recurrence?.recoil ?? 0;
    const threshold = whole ? -1 : (this.boldness * allowance) / Math.max(1, list.states);
    const results = chain.workspace.kernels.stepFront(
      { units: list.length, cost: this.cost },
      {
        pages: this.records,
        exitRates: chain.exitRates.table,
        pageRates: this.pageRates,
        list: list.pages,
        expanded: list.expanded,
        x: current.values,
        xHolds: current.holds,
        y: previous.values,
        yHolds: previous.holds,
        scale: (1 + recoil) / rate,
        shift: rate,
        recoil,
        threshold,
        calm,
        findsPeak: this.side === "right",
        weights: favourite?.table,
        sum: recurrence?.sum,
        sumShare: recurrence?.sumShare ?? 0,
        area: recurrence?.area,
        areaShare: recurrence?.areaShare ?? 0,
      },
    );
    if (operations) {
      operations.products += 2 * list.transitionsFrom(current.holds);
      operations.uniformizing += 4 * list.states;
      operations.solution += (favourite ? 3 : 1) * list.states;
    }
    this.current = previous;
    this.previous = current;
    this.norm = this.side === "left" ? results.sum(RESULT_SUM) : results.maximum(RESULT_PEAK);
    this.dropped = results.sum(RESULT_DROPPED);
    this.rate = this.side === "left" ? results.maximum(RESULT_RATE) : this.ceiling;
    this.known = favourite && { weights: favourite, sum: results.sum(RESULT_WEIGHED) };
    this.favourite = undefined;
    if (this.dropped > allowance) this.boldness = Math.max(1, this.boldness / 2);
    else this.boldness = Math.min(BOLDNESS_GROWTH * this.boldness, 1 + this.steps / STEPS_PER_BOLDNESS);
    if (++this.steps % PRUNING_INTERVAL === 0 && !whole) list.reset(current.holds, previous.holds);
    else if (results.sum(RESULT_UNEXPANDED) > 0) list.grow(previous.holds);
  }

  weigh(weights: PagedVector): number {
    const { list, options } = this;
    this.favourite ??= weights;
    if (this.known?.weights === weights) return this.known.sum;
    if (options.operations) options.operations.solution += 2 * list.states;
    const job = { units: list.length, cost: list.states };
    return this.chain.workspace.kernels
      .weighPages(job, { pages: this.records, list: list.pages, weights: weights.table, x: this.vector })
      .sum();
  }

  drift(steps: number, slack: number): number {
    const { list, chain, side } = this;
    const [now, before] = [this.current.values, this.previous.values];
    let [sum, peak, least] = [0, 0, Number.POSITIVE_INFINITY];
    for (const page of list.pages.subarray(0, list.length)) {
      for (let state = chain.pageStarts[page]; state < chain.pageStarts[page + 1]; state++) {
        const excess = Math.abs(now[state] - before[state]) - (slack - Number.EPSILON) * before[state];
        if (excess > 0) sum += excess;
        if (excess > peak) peak = excess;
        if (now[state] < least) least = now[state];
      }
    }
    const perStep = (side === "left" ? sum : peak) + this.dropped;
    // Values that move backward through a closed chain are means of the present ones.
    const averages = side === "right" && chain.absorptionRates.maximum === 0 && list.states === chain.size;
    return Math.min(steps * perStep, averages ? this.norm - least : Number.POSITIVE_INFINITY);
  }
}
