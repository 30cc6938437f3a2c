// Layered uniformization (Diener and Sanders, section 3): the birth process is itself uniformized, at the layer's rate.
import { OutOfReachError } from "@sojourn/bdd";
import { poissonSpread, tuning } from "../../core/index.js";
import { type Horizon, latestTime } from "../problem.js";
import { Column } from "./column.js";
import type { BirthProcess } from "./interfaces.js";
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
  readonly weights: Float64Array;
  readonly tails: Float64Array;
  readonly weightErrors: Float64Array;
  rateFloor = 0;
  operations = 0;
  private readonly latest: number;
  /** The distinct times, in ascending order, and the place of each horizon among them. */
  private readonly times: number[];
  private readonly places: number[];
  /** Of the first times. While all epochs are at the layer's rate, a time needs none until it may be reached. */
  private columns: Column[] = [];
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
    const places = new Map(this.times.map((time, place) => [time, place]));
    this.places = horizons.map(({ time }) => places.get(time) ?? 0);
  }

  get remaining(): number {
    const { rate } = this.history[this.history.length - 1];
    const spent = this.columns[this.times.length - 1]?.first ?? this.epochs;
    return Math.max(0, this.latest - spent / this.layer) * rate;
  }

  get storage(): number {
    return this.columns.reduce((sum, { storage }) => sum + storage, 0);
  }

  next(needed: number): number {
    const { leastRate, greatestRate } = this.limits;
    let rate = Math.max(needed, leastRate);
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
    const { horizons, weights, tails, weightErrors, layer } = this;
    for (let at = 0; at < horizons.length; at++) {
      const column: Column | undefined = this.columns[this.places[at]];
      const steps = column?.steps ?? 1;
      weights[at] = horizons[at].accumulated ? steps / layer : (column?.probability ?? 0);
      tails[at] = (steps * rate) / layer;
      weightErrors[at] = horizons[at].time > 0 ? (column?.lost ?? this.negligible) : 0;
    }
    return rate;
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
    while (this.columns.length < times.length) {
      const mean = layer * times[this.columns.length];
      if (uniform && this.epochs < mean - poissonSpread(mean, negligible)) return;
      if (!uniform && layer * times.reduce((sum, time) => sum + time) > tuning.transient.layers.mostValues)
        throw new CostlyWeights(layer);
      const column = new Column(mean, negligible);
      this.operations += 3 * column.storage;
      for (const { rate, count } of history) for (let epoch = 0; epoch < count; epoch++) this.enter(column, rate);
      this.columns.push(column);
    }
  }

  private enter(column: Column, rate: number): void {
    this.operations += column.enter(rate / this.layer);
    if (rate < this.layer && this.limits.affords?.(this.operations, this.layer) === false) {
      throw new CostlyWeights(this.layer);
    }
  }
}
