// The paths that keep a transform from falling: those with few or narrow random delays, after fixed ones. A path takes
// a shift, the sum of the least lengths of its delays, plus a sum of delays that begin at 0. Such paths are followed in the
// order of their shifts, are taken out of the transform, and are inverted by themselves, each from its own shift on.
import { tuning } from "../../core/index.js";
import {
  allowedHeight,
  eulerPoint,
  type Inverted,
  type Line,
  type Majorant,
  modulus,
  type Sample,
  times,
} from "../../laplace/index.js";
import type { Start } from "../problem.js";
import type { PassageMajorant } from "../transform/majorant.js";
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
const ROUNDING = 2 * Number.EPSILON;

export class RoughPaths {
  /** Of the paths that are left in the transform. It holds on the line, from the point `count` on. */
  readonly rest: Majorant;
  /** By their random delays, in ascending order of the shifts. */
  private readonly arrivals = new Map<DelaySum, { shift: number; probability: number }[]>();
  private readonly events = new EventList<Event>(() => ({ high: Number.NaN, low: 0, drift: 0, bundles: new Map() }));
  /** The heights that were left, by state: after fixed delays alone, and after others. */
  private readonly left = [new Map<number, number>(), new Map<number, number>()];
  private leftCount = 0;
  private drift = 0;
  private work = 0;

  constructor(
    private readonly majorant: PassageMajorant,
    private readonly sums: DelaySums,
    private readonly line: Line,
    readonly count: number,
    private readonly budget: number,
  ) {
    const { re: x, im: frequency } = eulerPoint(line, count);
    const { envelopes, span } = majorant.delaysAt(x, frequency);
    const allowed = allowedHeight(line, count, span);
    const { states, weights } = majorant.transform.start;
    const first = this.eventAfter({ high: 0, low: 0, drift: 0 }, 0);
    for (const [at, state] of states.entries()) this.add(first, state, sums.empty, weights[at], weights[at]);
    for (const { items } = this.events; items.length > 0; items.shift())
      this.follow(items[0].content, envelopes, allowed);
    const [fixed, random] = this.left.map(
      (heights): Start => ({ states: [...heights.keys()], weights: [...heights.values()] }),
    );
    const height = majorant.heightFrom(fixed, random, envelopes, allowed);
    this.rest = (abscissa, from) => ({
      height: abscissa >= x && from >= frequency ? height : Infinity,
      span,
      kind: "bound",
    });
  }

  get size(): number {
    return [...this.arrivals.values()].reduce((sum, { length }) => sum + length, 0);
  }

  /** The first `count` samples, without these paths. */
  subtractedFrom(samples: readonly Sample[]): Sample[] {
    const { line, count } = this;
    const rest = samples.slice(0, count).map((sample) => ({ ...sample }));
    const { re: damping, im: step } = eulerPoint(line, 1);
    for (const [sum, arrivals] of this.arrivals) {
      const [shiftsRe, shiftsIm] = [new Float64Array(count), new Float64Array(count)];
      let [mass, lag] = [0, 0];
      for (const { shift, probability } of arrivals) {
        const [cosine, sine] = [Math.cos(step * shift), -Math.sin(step * shift)];
        let [re, im] = [probability * Math.exp(-damping * shift), 0];
        mass += re;
        lag += re * (this.drift + ROUNDING * shift);
        for (let k = 0; k < count; k++) {
          shiftsRe[k] += re;
          shiftsIm[k] += im;
          const turned = re * cosine - im * sine;
          im = re * sine + im * cosine;
          re = turned;
        }
      }
      for (const [k, sample] of rest.entries()) {
        const s = eulerPoint(line, k);
        const random = sum.transform(s);
        const part = times(random, { re: shiftsRe[k], im: shiftsIm[k] });
        sample.re -= part.re;
        sample.im -= part.im;
        sample.error += (ROUNDING * (k + 1) * mass + modulus(s) * lag) * modulus(random);
      }
    }
    return rest;
  }

  /** What these paths add to the distribution function and to the density. */
  at(time: number, enough: number): Inverted {
    const terms: [number, Inverted][] = [];
    const whole = time + this.majorant.transform.shift;
    const zero = whole - justBefore(whole);
    for (const [sum, arrivals] of this.arrivals) {
      let complete: Inverted | undefined;
      for (const { shift, probability } of arrivals.toReversed()) {
        if (shift >= time) continue;
        const { cdf, density } = complete ?? sum.at(time - shift, zero, enough);
        const shifted = Math.abs(density.value) * (this.drift + ROUNDING * time);
        terms.push([probability, { cdf: { ...cdf, error: cdf.error + shifted }, density }]);
        // Once all of a sum has arrived, so it has after every smaller shift.
        const lacking = 1 - cdf.value + cdf.error;
        if (complete || lacking > 2 * enough || Math.abs(density.value) > density.error) continue;
        complete = { cdf: { ...cdf, value: 1, error: Math.max(lacking, 0) }, density: { ...density, value: 0 } };
      }
    }
    return combination(terms);
  }

  private follow(event: Event, envelopes: readonly number[], allowed: number): void {
    const { kernel, distributions } = this.majorant.transform;
    const { transitionCost, arrivalCost, sampleCost, sumCost, sumSampleCost } = tuning.passage.paths;
    const later: Event[] = [];
    // A delay that begins at 0 adds to the map while it is read, and so is followed in its turn.
    for (const [key, { state, sum, probability, height }] of event.bundles) {
      event.bundles.delete(key);
      const isFixed = sum === this.sums.empty;
      // The jumps are not in the transform.
      if (isFixed && state === kernel.size) continue;
      if (this.work > this.budget || height * HARMONIC_BOUND * (this.leftCount + 1) <= allowed) {
        const left = this.left[isFixed ? 0 : 1];
        left.set(state, (left.get(state) ?? 0) + height);
        this.leftCount++;
      } else if (state === kernel.size) {
        const arrivals = this.arrivals.get(sum) ?? [];
        this.work +=
          arrivalCost + sampleCost * this.count + (arrivals.length > 0 ? 0 : sumCost + sumSampleCost * this.count);
        arrivals.push({ shift: event.high + event.low, probability });
        this.arrivals.set(sum, arrivals);
        this.drift = Math.max(this.drift, event.drift);
      } else {
        kernel.forEachTransition(state, (target, delay, share) => {
          later[delay] ??= this.eventAfter(event, distributions[delay].least);
          this.add(later[delay], target, sum.plus(delay), probability * share, height * share * envelopes[delay]);
          this.work += transitionCost;
        });
      }
    }
  }

  private add({ bundles }: Event, state: number, sum: DelaySum, probability: number, height: number): void {
    const key = state + (this.majorant.transform.kernel.size + 1) * sum.id;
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
