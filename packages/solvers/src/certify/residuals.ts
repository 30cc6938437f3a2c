// Products with the generator, together with what rounding may hide in them. With at most k transitions into or out of
// a state, an element of the computed t = Q v or t = v Q, for v >= 0, is off by at most
//
//     (2 k + 4) u (|t| + exit * v) + (what is flushed to 0),
//
// as its non-negative terms sum to t + exit * v, and the exit rate is a rounded sum too.

import { FLUSH_BELOW } from "../../assembly/layout.js";
import { UNIT_ROUNDOFF } from "../core/index.js";
import type { Chain, PagedVector } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";

/** Also covers the products that are subnormal. */
const FLUSHED = 2 * FLUSH_BELOW;

/** A sum of residuals, and the part of it that is the allowance for rounding. */
export interface WeightedResidual {
  readonly total: number;
  readonly rounding: number;
}

/** Every method overwrites its `scratch`. A vector that has a negative element, or a NaN, gets NaN for an answer. */
export class Residuals {
  /** (2 k + 4) u */
  readonly rounding: number;

  constructor(readonly chain: Chain) {
    this.rounding = (2 * chain.greatestDegree() + 4) * UNIT_ROUNDOFF;
  }

  /** A number d with -Q v >= weights - d in every state but `home`. The weights are non-negative; default: 0. */
  deficit(v: Vector, home: number, scratch: Vector, weights?: PagedVector): number {
    const { chain, rounding } = this;
    chain.multiply("right", v, scratch);
    let greatest = Number.NEGATIVE_INFINITY;
    this.forEachPage((page, first, exits) => {
      const wanted = weights?.page(page);
      let most = greatest;
      for (let at = 0, state = first; at < exits.length; at++, state++) {
        const weight = wanted ? wanted[at] : 0;
        const hidden = allowance(rounding, scratch[state], exits[at], v[state]) + rounding * weight;
        if (state !== home || v[state] < 0) most = Math.max(most, weight + scratch[state] + hidden);
      }
      greatest = most;
    });
    return greatest;
  }

  /** For each v, at least the sum of |x Q| v. */
  weigh(x: Vector, vectors: readonly Vector[], scratch: Vector): WeightedResidual[] {
    const { chain, rounding } = this;
    chain.multiply("left", x, scratch);
    return vectors.map((v) => {
      const sums = { total: 0, rounding: 0 };
      this.forEachPage((_, first, exits) => {
        let [seen, hidden] = [0, 0];
        for (let at = 0, state = first; at < exits.length; at++, state++) {
          seen += Math.abs(scratch[state]) * v[state];
          hidden += allowance(rounding, scratch[state], exits[at], x[state]) * v[state];
        }
        sums.total += seen + hidden;
        sums.rounding += hidden;
      });
      return sums;
    });
  }

  /** Visits each state with the computed element of Q v + b, and the most by which that is off. */
  forEachRight(
    v: Vector,
    b: PagedVector | undefined,
    scratch: Vector,
    visit: (state: number, residual: number, hidden: number) => void,
  ): void {
    const { chain, rounding } = this;
    chain.multiply("right", v, scratch);
    this.forEachPage((page, first, exits) => {
      const terms = b?.page(page);
      for (let at = 0, state = first; at < exits.length; at++, state++) {
        const residual = scratch[state] + (terms ? terms[at] : 0);
        visit(state, residual, allowance(rounding, scratch[state], exits[at], v[state]));
      }
    });
  }

  private forEachPage(visit: (page: number, first: number, exits: Vector) => void): void {
    const { pageStarts, exitRates } = this.chain;
    for (let page = 0; page + 1 < pageStarts.length; page++) visit(page, pageStarts[page], exitRates.page(page));
  }
}

function allowance(rounding: number, product: number, exit: number, value: number): number {
  return value >= 0 ? rounding * (Math.abs(product) + exit * value) + FLUSHED : Number.NaN;
}
