// With P = I + Q / q and z = q t, exp(Q t) is the sum over k of c(k, z) T_k(P), where T_k are the Chebyshev polynomials.
// That takes about 7 sqrt(z) products where uniformization takes z, if the eigenvalues lie near the real axis. If they
// do not, T_k(P) x grows. The bound needs no knowledge of them: the sum up to N solves the equation but for
// (c(N + 1) T_N x - c(N) T_(N + 1) x) / 2, and the norms of those vectors are measured.
import type { Arena, Vector } from "../runtime/index.js";

import type { Evolution, Outcome, TransientMethod } from "../transient/problem.js";
import { PagedFront } from "../uniformization/paged-front.js";
import { STEP_COST } from "../uniformization/series.js";
import { march, roundingBy, type Stride, type Strider } from "./marching.js";
import { reflectedWalk } from "./reflected-walk.js";

/** Strides are measured in jumps. The first is short, yet already twice as fast as uniformization. */
const FIRST_JUMPS = 400;
/** A stride is at most this many times as long as the last, and one that failed is cut by the second factor. */
const GREATEST_GROWTH = 6;
const RETREAT = 3;
/** A stride aims this far below the length at which its terms would grow too much. */
const SAFETY = 0.7;
/**
 * The eigenvalues lie within 2 q of 0, but those of fast steps with slow returns lie near -q. So at first the polynomials
 * run at this share of q, which saves a quarter of the products.
 */
const HOPEFUL_SHARE = 0.55;
/** A stride of fewer jumps takes far more products than uniformization, and gives no hope for the next. */
const FEWEST_JUMPS = 30;
/** The shares of a stride's defect that rounding and truncation may take. */
const ROUNDING_SHARE = 0.8;
const TRUNCATION_SHARE = 0.2;
/**
 * Even if rounding then takes more than its share, the terms may always grow by this factor, or until it is this share
 * of the norm. The terms of a start in one state do grow, and at that time little is known of the answer.
 */
const HARMLESS_GROWTH = 3;
const HARMLESS_ROUNDING = 1e-11;
/** The front's two, the stride's sum and integral, and the two of marching. */
export const CHEBYSHEV_VECTORS = 6;

/** A length of time, and what it takes. */
export interface Effort {
  readonly length: number;
  readonly products: number;
  readonly work: number;
}

/** Sees the front before each stride, all strides so far and a guess of the next, and says whether to go on. */
export type Referee = (front: PagedFront, spent: Effort, next: Effort | undefined) => boolean;

interface Expansion {
  readonly defect: number;
  /** How many times its logarithm fits in that of the growth that was allowed. */
  readonly room: number;
}

export class Chebyshev implements Strider {
  readonly method = "chebyshev";

  work = 0;
  products = 0;
  private jumps = FIRST_JUMPS;
  private share = HOPEFUL_SHARE;
  private covered = 0;
  /** Of the last stride, unless it failed: its products over the root of its length, which changes little. */
  private productsPerRoot: number | undefined;
  private readonly front: PagedFront;
  private readonly sum: Vector;
  private readonly integral: Vector;

  constructor(
    arena: Arena,
    private readonly evolution: Evolution,
    private readonly referee?: Referee,
  ) {
    const { workspace, size } = evolution.chain;
    workspace.require(CHEBYSHEV_VECTORS, size);
    this.front = new PagedFront(arena, evolution);
    this.sum = arena.vector(size);
    this.integral = arena.vector(size);
  }

  stride(x: Vector, area: Vector | undefined, longest: number, pace: number): Stride | undefined {
    const { front } = this;
    front.restart(x);
    const rate = this.share * front.ceiling || 1 / longest;
    // Equal strides are cheaper than long ones and a short one.
    const length = longest / Math.max(1, Math.ceil((rate * longest) / this.jumps));
    if (!this.mayGoOn(length)) return undefined;
    const before = this.products;
    const expansion = this.expand(area && this.integral, rate, length, pace * length);
    this.productsPerRoot = expansion && (this.products - before) / Math.sqrt(length);
    if (!expansion || SAFETY * expansion.room < 1) this.share = 1;
    if (!expansion) {
      this.jumps = (rate * length) / RETREAT;
      return { length: 0, defect: 0, relative: 0 };
    }
    this.covered += length;
    x.set(this.sum);
    if (area) this.evolution.chain.workspace.axpby(area, 1, area, 1, this.integral);
    // The logarithm of the growth is about in proportion to the stride.
    const next = rate * length * Math.min(GREATEST_GROWTH, SAFETY * expansion.room);
    this.jumps = length < longest ? next : Math.max(next, this.jumps);
    return { length, defect: expansion.defect, relative: roundingBy(this.evolution.chain, length) };
  }

  private mayGoOn(length: number): boolean {
    const { referee, front, productsPerRoot } = this;
    if (!referee) return true;
    const spent = { length: this.covered, products: this.products, work: this.work };
    const products = (productsPerRoot ?? 0) * Math.sqrt(length);
    const next = products > 0 ? { length, products, work: products * (front.cost + STEP_COST) } : undefined;
    return this.jumps >= FEWEST_JUMPS && referee(front, spent, next);
  }

  /** Sums the series of the front's vector into `sum` and `area`. It fails if the terms grow too much. */
  private expand(area: Vector | undefined, rate: number, length: number, budget: number): Expansion | undefined {
    const { front, sum } = this;
    const { workspace } = this.evolution.chain;
    const { weights, dwellings } = reflectedWalk(rate * length);
    workspace.axpby(sum, weights[0], front.vector);
    if (area) workspace.axpby(area, dwellings[0] / rate, front.vector);
    if (front.norm === 0) return { defect: 0, room: Number.POSITIVE_INFINITY };
    // An error in term k counts with its dwelling. The rounding errors of different terms are taken as independent;
    // what they have in common is an error in the rates, which is the stride's relative error.
    const { norm } = front;
    const calmSquares = dwellings.reduce((squares, dwelling) => squares + dwelling ** 2, 0);
    // The norm of P.
    const stretch = Math.max(1, (2 * front.ceiling) / rate - 1);
    const calmRounding = Number.EPSILON * stretch * norm * Math.sqrt(calmSquares);
    const mostGrowth = Math.max(
      HARMLESS_GROWTH,
      Math.max(ROUNDING_SHARE * budget, HARMLESS_ROUNDING * norm) / calmRounding,
    );
    for (let k = 0, squares = 0; k + 2 < weights.length; k++) {
      const previousNorm = front.norm;
      const shares = { sumShare: weights[k + 1], areaShare: dwellings[k + 1] / rate };
      this.work += front.cost + STEP_COST;
      this.products++;
      // Nothing is dropped: that would make the vector rough, and rough vectors grow.
      front.step(rate, Number.POSITIVE_INFINITY, 0, { recoil: k > 0 ? 1 : 0, sum, area, ...shares });
      squares += ((dwellings[k] * previousNorm) / norm) ** 2;
      const growth = Math.sqrt(squares / calmSquares) || 0;
      if (growth > mostGrowth) break;
      const nextNorm = 2 * stretch * front.norm + previousNorm;
      const truncation = (dwellings[k + 2] * front.norm + dwellings[k + 1] * nextNorm) / 2;
      if (truncation <= TRUNCATION_SHARE * budget) {
        const room = Math.log(mostGrowth) / Math.log(Math.max(1, growth));
        return { defect: growth * calmRounding + truncation, room };
      }
    }
    return undefined;
  }
}

export const chebyshev: TransientMethod = (evolution, tally, options) =>
  march(evolution, tally, (arena) => new Chebyshev(arena, evolution), options) as Outcome;
