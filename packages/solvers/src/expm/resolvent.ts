// With the resolvent R = s (s I - Q)^-1 and W = I - R, exp(Q t) x is the sum over k of L_k(s t) R W^k x, where L_k are
// the Laguerre polynomials. W^k x dies out if x has no parts that move much faster than s, which is so once it has aged
// for a few times 1 / s. So a stride can be as long as all before it, and its cost has nothing to do with the rates.
//
// The sum up to N starts at x - W^(N + 1) x, and solves the equation but for s (L_0 + ... + L_N)(s t) W^(N + 1) x. The
// polynomials are orthonormal under the weight exp(-s t), so Cauchy and Schwarz bound the integral of that.

import type { Stats } from "../core/index.js";
import { Factors, refuseElimination } from "../direct/index.js";
import { contractedNorm } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import type { Evolution, Outcome, TransientMethod, TransientOptions } from "../transient/problem.js";
import { STEP_COST } from "../uniformization/series.js";
import { march, type Stride, type Strider } from "./marching.js";

/** The length of a stride, times s. The terms cancel by about the exponential of half of it. */
const REACH = 6;
/** A vector whose age times s is this takes about 40 terms. */
const RIPE_AGE = 7;
/** At this many times the greatest rate, s makes every term at most half the last, whatever the vector. */
const SAFE_SHIFT = 4;
const MOST_TERMS = 120;
/** What a stride leaves out is rough, and counts many times in the next. So it takes only this share of its error. */
const ERROR_SHARE = 0.001;
/** If the terms level off at the roughness that another method left, it may take this share of what is still allowed. */
const ROUGHNESS_SHARE = 0.1;
/** A new shift aims at terms that fall by this factor each. */
const AIMED_DECAY = 0.35;
/** New factors must lengthen the strides by the first factor, and are not put off if they do by the second. */
const LEAST_GROWTH = 3;
const SURE_GROWTH = 30;
/** A part of the vector may be too slow to show in its terms, so the growth has a limit. */
const GREATEST_GROWTH = 1e4;
const RETREAT = 10;
/** The term, its image, the stride's sum and integral, and the two of marching. */
const VECTORS = 6;

export interface Start {
  /** How long the vector has moved already. */
  readonly age: number;
  /** The multiplications that the first elimination may take, and those after which the method gives up. */
  readonly allowance: number;
  readonly mostWork: number;
  /** It also gives up if its strides cover less time per multiplication than this. */
  readonly leastSpeed?: number;
}

interface Expansion {
  readonly defect: number;
  readonly terms: number;
  /** The mean factor by which a term was smaller than the last. */
  readonly decay: number;
}

export class Resolvent implements Strider {
  readonly method = "resolvent";
  work = 0;
  products = 0;
  private factorizations = 1;
  /** Of the last stride; and the work of all with the present factors. */
  private last: Expansion | undefined;
  private solveWork = 0;
  /** A growth that failed is not tried again. */
  private greatestGrowth = GREATEST_GROWTH;
  private readonly term: Vector;
  private readonly image: Vector;
  private readonly sum: Vector;
  private readonly integral: Vector;

  /** Undefined if the first elimination takes more than its allowance. */
  static of(arena: Arena, evolution: Evolution, start: Start, options: TransientOptions): Resolvent | undefined {
    const { chain } = evolution;
    const shift = Math.min(RIPE_AGE / start.age, SAFE_SHIFT * Math.max(0, chain.exitRates.maximum) || 1);
    const factors = Factors.of(arena, chain, shift, start.allowance, options);
    return factors && new Resolvent(arena, evolution, factors, start, options);
  }

  private constructor(
    private readonly arena: Arena,
    private readonly evolution: Evolution,
    private factors: Factors,
    private readonly start: Start,
    private readonly options: TransientOptions,
  ) {
    const { workspace, size } = evolution.chain;
    workspace.require(VECTORS, size);
    [this.term, this.image, this.sum, this.integral] = [0, 1, 2, 3].map(() => arena.vector(size));
    this.work = factors.work;
  }

  get stats(): Stats {
    return { factorizations: this.factorizations };
  }

  stride(x: Vector, area: Vector | undefined, longest: number, pace: number): Stride | undefined {
    const { mostWork, leastSpeed = 0 } = this.start;
    if (this.work > mostWork) return undefined;
    this.lengthen(longest);
    const { shift, cost } = this.factors;
    if (REACH / shift < leastSpeed * cost * (this.last?.terms ?? 1)) return undefined;
    const length = longest / Math.ceil((shift * longest) / REACH);
    this.last = this.expand(
      x,
      area !== undefined,
      length,
      ERROR_SHARE * pace * length,
      ROUGHNESS_SHARE * pace * longest,
    );
    if (!this.last) {
      this.greatestGrowth = Math.max(LEAST_GROWTH, Math.sqrt(this.greatestGrowth));
      this.factorize(RETREAT * shift);
      return { length: 0, defect: 0, relative: 0 };
    }
    x.set(this.sum);
    if (area) this.evolution.chain.workspace.axpby(area, 1, area, 1, this.integral);
    return { length, defect: this.last.defect, relative: 0 };
  }

  /** Takes a smaller shift once the present one has cost as much in solves as in factors, or is sure to repay it. */
  private lengthen(longest: number): void {
    const { last, factors } = this;
    if (!last) return;
    const strides = (factors.shift * longest) / REACH;
    const growth = Math.min(AIMED_DECAY / last.decay, this.greatestGrowth, strides);
    const isSure = growth >= SURE_GROWTH && strides * last.terms * factors.cost > factors.work;
    if (isSure || (growth >= LEAST_GROWTH && this.solveWork >= factors.work)) this.factorize(factors.shift / growth);
  }

  private factorize(shift: number): void {
    this.factors.free();
    const { chain } = this.evolution;
    this.factors = Factors.of(this.arena, chain, shift, Infinity, this.options) ?? refuseElimination(chain);
    this.work += this.factors.work;
    this.solveWork = 0;
    this.factorizations++;
  }

  /** Sums the series into `sum` and `integral`. It aims to leave out `aim`, and fails if it must leave out more than `most`. */
  private expand(x: Vector, integrates: boolean, length: number, aim: number, most: number): Expansion | undefined {
    const { term, image, sum, integral, factors } = this;
    const { chain, side } = this.evolution;
    const { workspace } = chain;
    const reach = factors.shift * length;
    const norm = contractedNorm(side, x);
    const solveError = (Math.sqrt(chain.size) + 16) * Number.EPSILON;
    term.set(x);
    let [previous, weight, rounding, termNorm] = [0, 1, 0, norm];
    for (let k = 0; ; k++) {
      workspace.axpby(image, factors.shift, term);
      factors.solve(side, image);
      this.products++;
      this.work += factors.cost + STEP_COST;
      this.solveWork += factors.cost + STEP_COST;
      const next = ((2 * k + 1 - reach) * weight - k * previous) / (k + 1);
      workspace.axpby(sum, k > 0 ? 1 : 0, sum, weight, image);
      if (integrates) workspace.axpby(integral, k > 0 ? 1 : 0, integral, (weight - next) / factors.shift, image);
      workspace.axpby(term, 1, term, -1, image);
      [previous, weight] = [weight, next];
      // An error in a solve disturbs the series as if it had been cut there.
      const gain = 1 + Math.sqrt((k + 1) * Math.expm1(reach));
      rounding += gain * solveError * termNorm;
      termNorm = contractedNorm(side, term);
      const truncation = gain * termNorm;
      const isLast = k + 1 === MOST_TERMS;
      if (truncation <= Math.max(rounding, isLast ? Math.max(aim, most) : aim)) {
        return { defect: rounding + truncation, terms: k + 1, decay: (termNorm / norm || 0) ** (1 / (k + 1)) };
      }
      if (isLast) return undefined;
    }
  }
}

export const resolvent: TransientMethod = (evolution, tally, options) => {
  const start = { age: 0, allowance: Infinity, mostWork: Infinity };
  const begin = (arena: Arena) => Resolvent.of(arena, evolution, start, options) ?? refuseElimination(evolution.chain);
  return march(evolution, tally, begin, options) as Outcome;
};
