// A path takes a shift, the sum of the least lengths of its delays, plus a sum of delays that begin at 0. Paths are followed
// in the order of their shifts, and those that arrive are inverted by themselves, each from its own shift on.
import { type Monitor, tuning } from "../../core/index.js";
import type { Inverted } from "../../laplace/index.js";
import type { Start } from "../problem.js";
import type { PassageTransform } from "../transform/transform.js";
import { combination, type DelaySum, type DelaySums } from "./delay-sums.js";
import { EventList, justBefore } from "./event-list.js";

/** The paths that are in one state after the same shift and the same random delays. */
interface Bundle {
  readonly state: number;
  readonly sum: DelaySum;
  probability: number;
  /** The probability times the envelopes of the delays. */
  height: number;
}

/** The shift is `high + low`, to twice the precision of a double. Those of the bundles differ by at most `drift`. */
interface Shift {
  high: number;
  low: number;
  drift: number;
}

type Event = Shift & { readonly bundles: Map<number, Bundle> };

/** The k-th bundle that is left has at most the allowed height over this many times k, so a million add up to less. */
const HARMONIC_BOUND = 16;
/** Of a difference of samples or of times, relative to them. */
export const ROUNDING = 2 * Number.EPSILON;

/** The paths that have arrived after one sum of random delays, in ascending order of their shifts. */
export interface Arrivals {
  readonly shifts: number[];
  readonly probabilities: number[];
  /** Of each and all before it. */
  readonly totals: number[];
}

/** Which paths are followed. */
export interface Scope {
  /** By delay. */
  readonly envelopes: readonly number[];
  /** The heights of those that are left as negligible add up to about this at most. */
  readonly allowed: number;
  /** The samples from which each arrival will be subtracted. */
  readonly samples: number;
  readonly monitor?: Monitor;
}

export class PathFinder {
  readonly arrivals = new Map<DelaySum, Arrivals>();
  /** How far the shifts of paths that were merged may differ. */
  drift = 0;
  work = 0;
  private readonly events = new EventList<Event>(() => ({ high: Number.NaN, low: 0, drift: 0, bundles: new Map() }));
  /** The heights that were left, by state: after fixed delays alone, and after others. */
  private readonly leftHeights = [new Map<number, number>(), new Map<number, number>()];
  private leftCount = 0;

  constructor(
    private readonly transform: PassageTransform,
    private readonly sums: DelaySums,
    private readonly scope: Scope,
  ) {
    const { states, weights } = transform.start;
    const first = this.eventAfter({ high: 0, low: 0, drift: 0 }, 0);
    for (const [at, state] of states.entries()) this.add(first, state, sums.empty, weights[at], weights[at]);
  }

  /** The least shift of the paths that are under way. */
  get shift(): number {
    return this.events.items[0]?.at ?? Infinity;
  }

  get size(): number {
    return [...this.arrivals.values()].reduce((sum, { shifts }) => sum + shifts.length, 0);
  }

  get left(): Start[] {
    return this.leftHeights.map((heights) => ({ states: [...heights.keys()], weights: [...heights.values()] }));
  }

  /** Follows the paths of the least shift, or as many of them as keep all work within the budget. */
  advance(budget: number): void {
    const [{ content: event }] = this.events.items;
    const later: Event[] = [];
    this.scope.monitor?.progress({ phase: "following paths" });
    // A delay that begins at 0 adds to the map while it is read, and so is followed in its turn.
    for (const [key, bundle] of event.bundles) {
      if (this.work > budget) return;
      event.bundles.delete(key);
      if (bundle.height * HARMONIC_BOUND * (this.leftCount + 1) <= this.scope.allowed) this.leave(bundle);
      else if (bundle.state === this.transform.kernel.size) this.arrive(bundle, event);
      else this.branch(bundle, event, later);
    }
    this.events.items.shift();
  }

  /** Leaves all paths that are under way. */
  stop(): void {
    for (const { content } of this.events.items.splice(0))
      for (const bundle of content.bundles.values()) this.leave(bundle);
  }

  /** What the arrivals add to the distribution function and to the density. */
  at(time: number, enough: number): Inverted {
    const terms: [number, Inverted][] = [];
    const whole = time + this.transform.shift;
    const zero = whole - justBefore(whole);
    for (const [sum, { shifts, probabilities, totals }] of this.arrivals) {
      for (let at = shifts.findLastIndex((shift) => shift < time); at >= 0; at--) {
        const { cdf, density } = sum.at(time - shifts[at], zero, enough);
        const shifted = Math.abs(density.value) * (this.drift + ROUNDING * time);
        terms.push([probabilities[at], { cdf: { ...cdf, error: cdf.error + shifted }, density }]);
        // Once all of a sum has arrived, so it has after every smaller shift.
        const lacking = 1 - cdf.value + cdf.error;
        if (at === 0 || lacking > 2 * enough || Math.abs(density.value) > density.error) continue;
        const error = Math.max(lacking, 0) + ROUNDING * at;
        terms.push([totals[at - 1], { cdf: { ...cdf, value: 1, error }, density: { ...density, value: 0 } }]);
        break;
      }
    }
    return combination(terms);
  }

  private leave({ state, sum, height }: Bundle): void {
    const left = this.leftHeights[sum === this.sums.empty ? 0 : 1];
    left.set(state, (left.get(state) ?? 0) + height);
    this.leftCount++;
  }

  private arrive({ sum, probability }: Bundle, event: Event): void {
    const { arrivalCost, sampleCost, sumCost, sumSampleCost } = tuning.passage.paths;
    const { samples } = this.scope;
    const known = this.arrivals.get(sum);
    this.work += arrivalCost + sampleCost * samples + (known ? 0 : sumCost + sumSampleCost * samples);
    const { shifts, probabilities, totals } = known ?? { shifts: [], probabilities: [], totals: [] };
    shifts.push(event.high + event.low);
    probabilities.push(probability);
    totals.push((totals.at(-1) ?? 0) + probability);
    if (!known) this.arrivals.set(sum, { shifts, probabilities, totals });
    this.drift = Math.max(this.drift, event.drift);
  }

  /** `later` keeps the event that each delay leads to. */
  private branch({ state, sum, probability, height }: Bundle, event: Event, later: Event[]): void {
    const { kernel, distributions } = this.transform;
    kernel.forEachTransition(state, (target, delay, share) => {
      const longer = sum.plus(delay);
      this.work += tuning.passage.paths.transitionCost;
      // The jumps are not in the transform.
      if (target === kernel.size && longer === this.sums.empty) return;
      later[delay] ??= this.eventAfter(event, distributions[delay].least);
      this.add(later[delay], target, longer, probability * share, height * share * this.scope.envelopes[delay]);
    });
  }

  private add({ bundles }: Event, state: number, sum: DelaySum, probability: number, height: number): void {
    const key = state + (this.transform.kernel.size + 1) * sum.id;
    const bundle = bundles.get(key);
    if (!bundle) bundles.set(key, { state, sum, probability, height });
    else {
      bundle.probability += probability;
      bundle.height += height;
    }
  }

  /** The sum is compensated (Knuth's two-sum), so that a million fixed delays do not drift. */
  private eventAfter(from: Shift, length: number): Event {
    const high = from.high + length;
    const added = high - from.high;
    const low = from.low + (from.high - (high - added)) + (length - added);
    const event = this.events.at(high + low);
    if (Number.isNaN(event.high)) Object.assign(event, { high, low });
    event.drift = Math.max(event.drift, from.drift + Math.abs(high - event.high + (low - event.low)));
    return event;
  }
}
