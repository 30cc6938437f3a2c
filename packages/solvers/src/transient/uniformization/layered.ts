// Layered uniformization (Diener and Sanders, section 3): the birth process is itself uniformized, at the layer's rate.
import { OutOfReachError } from "@sojourn/bdd";
import { poissonSpread, tuning } from "../../core/index.js";
import { type Horizon, latestTime } from "../problem.js";
import type { BirthProcess } from "./birth-process.js";
import { Column } from "./column.js";
import type { Variant } from "./passes.js";

export interface RateLimits {
  /** No epoch is slower. With `greatestRate` as well, this is standard uniformization. */
  readonly leastRate: number;
  /** No epoch needs more. */
  readonly greatestRate: number;
  /** Whether a long series keeps above the rates that it needs. */
  readonly aperiodic?: boolean;
  /** Whether the epochs below the layer's rate may take so many operations. Default: any number. */
  readonly affords?: (operations: number, layer: number) => boolean;
}

/** The epochs below the layer's rate cost too much. With that as the least rate there would be none. */
export class CostlyWeights extends OutOfReachError {
  constructor(readonly layer: number) {
    super("The rates differ too much for layered uniformization over so long a time.", {
      reason: "work",
      method: "lu",
      alternatives: ["auto"],
    });
  }
}

export function layered(horizons: readonly Horizon[], limits: RateLimits): Variant {
  return { method: "lu", births: (negligible) => new LayeredProcess(horizons, limits, negligible) };
}

export class LayeredProcess implements BirthProcess {
  active: number[] = [];
  readonly weights: Float64Array;
  readonly tails: Float64Array;
  readonly weightErrors: Float64Array;
  rateFloor = 0;
  operations = 0;
  private readonly latest: number;
  /** The distinct times in ascending order, the horizons of each, and their sum. */
  private readonly times: number[];
  private readonly horizonsAt: number[][];
  private readonly totalTime: number;
  /**
   * Of the times from `complete` on. While all epochs are at the layer's rate, a time needs none until it may be reached.
   * So the cost of an epoch goes with the times near it.
   */
  private columns: Column[] = [];
  private complete = 0;
  private mostStorage = 0;
  /** The rates so far, with equal neighbours counted. */
  private readonly history: { readonly rate: number; count: number }[] = [];
  private epochs = 0;
  private layer = 0;
  private rises = 0;

  constructor(
    private readonly horizons: readonly Horizon[],
    private readonly limits: RateLimits,
    private readonly negligible: number,
  ) {
    [this.weights, this.tails, this.weightErrors] = [0, 1, 2].map(() => new Float64Array(horizons.length));
    this.latest = latestTime(horizons);
    this.times = [...new Set(horizons.map(({ time }) => time))].sort((a, b) => a - b);
    const byTime = new Map(this.times.map((time): [number, number[]] => [time, []]));
    for (const [at, { time }] of horizons.entries()) byTime.get(time)?.push(at);
    this.horizonsAt = [...byTime.values()];
    this.totalTime = this.times.reduce((sum, time) => sum + time, 0);
    this.tails.fill(1);
    this.weightErrors.fill(negligible);
  }

  get remaining(): number {
    const { rate } = this.history[this.history.length - 1];
    const spent = this.columns[this.times.length - 1 - this.complete]?.first ?? this.epochs;
    return Math.max(0, this.latest - spent / this.layer) * rate;
  }

  get storage(): number {
    return Math.max(
      this.mostStorage,
      this.columns.reduce((sum, { storage }) => sum + storage, 0),
    );
  }

  next(needed: number): number {
    const { leastRate, greatestRate } = this.limits;
    let rate = Math.max(needed, leastRate);
    this.dropCompleteColumns();
    if (rate > this.layer || this.layer === 0) this.raiseLayer(rate);
    // Epochs at the layer's rate cost almost nothing, so in a long layer the rates converge once half of it is needed.
    const { exactSteps } = tuning.transient.layers;
    const converging = this.layer * this.latest <= exactSteps ? greatestRate : this.layer / 2;
    if (this.rateFloor > 0 || leastRate > 0 || rate >= converging) {
      this.rateFloor = this.layer;
      rate = this.layer;
    }
    const last = this.history[this.history.length - 1];
    if (last?.rate === rate) last.count++;
    else this.history.push({ rate, count: 1 });
    this.epochs++;
    for (const column of this.columns) this.enter(column, rate);
    this.addColumns();
    this.active = [];
    const end = this.complete + this.columns.length;
    for (let place = this.complete; place < end; place++) this.setWeights(place, rate);
    if (end < this.times.length) this.setWeights(this.times.length - 1, rate);
    return rate;
  }

  private setWeights(place: number, rate: number): void {
    const { horizons, weights, tails, weightErrors, layer } = this;
    const column: Column | undefined = this.columns[place - this.complete];
    const steps = column?.steps ?? 1;
    for (const at of this.horizonsAt[place]) {
      weights[at] = horizons[at].accumulated ? steps / layer : (column?.probability ?? 0);
      tails[at] = (steps * rate) / layer;
      weightErrors[at] = horizons[at].time > 0 ? (column?.lost ?? this.negligible) : 0;
      this.active.push(at);
    }
  }

  private dropCompleteColumns(): void {
    const { columns, times } = this;
    let count = 0;
    while (columns[count]?.steps === 0 && this.complete + count < times.length - 1) count++;
    if (count === 0) return;
    this.mostStorage = this.storage;
    this.complete += count;
    columns.splice(0, count);
  }

  private raiseLayer(needed: number): void {
    const { headroom, aperiodicSteps, aperiodicFactor } = tuning.transient.layers;
    const roomy = needed * Math.min(2, 1 + headroom * this.rises++);
    // Where nothing moves any rate will do.
    this.layer = Math.max(needed, Math.min(roomy, this.limits.greatestRate)) || 1 / Math.max(1, this.latest);
    if (this.limits.aperiodic && this.layer * this.latest > aperiodicSteps) this.layer *= aperiodicFactor;
    this.columns = [];
  }

  private addColumns(): void {
    const { times, layer, history, negligible } = this;
    const uniform = history.length === 1 && history[0].rate === layer;
    for (let place = this.complete + this.columns.length; place < times.length; place++) {
      const mean = layer * times[place];
      if (uniform && this.epochs < mean - poissonSpread(mean, negligible)) return;
      if (!uniform && layer * this.totalTime > tuning.transient.layers.mostValues) throw new CostlyWeights(layer);
      if (!uniform) this.require(3 * mean);
      const column = new Column(mean, negligible);
      this.operations += 3 * column.storage;
      if (uniform) column.skip(this.epochs);
      else for (const { rate, count } of history) for (let epoch = 0; epoch < count; epoch++) this.enter(column, rate);
      this.columns.push(column);
    }
  }

  private enter(column: Column, rate: number): void {
    this.operations += column.enter(rate / this.layer);
    if (rate < this.layer) this.require(0);
  }

  private require(moreOperations: number): void {
    if (this.limits.affords?.(this.operations + moreOperations, this.layer) === false)
      throw new CostlyWeights(this.layer);
  }
}
