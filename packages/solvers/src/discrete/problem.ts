// A chain that moves in steps, and what a method for the powers of its matrix reports.
import { FLUSH_BELOW } from "../../assembly/layout.js";
import type { Monitor } from "../core/index.js";
import type { PagedVector } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";
import type { Evolution } from "../transient/index.js";

/**
 * x(n) = start P^n on the left side, and P^n start on the right. P has the chain's rates off its diagonal. Its rows,
 * with what is absorbed, sum to 1 but for rounding, and are meant as scaled to that sum.
 */
export interface StepEvolution extends Evolution {
  /** The diagonal of P. It is given because 1 - exit would lose the digits of a small one. */
  readonly loops: PagedVector;
}

/** The vectors after some steps. They last until the next iterate is asked for. */
export interface Iterate {
  readonly steps: number;
  readonly x: Vector;
  /** x(0) + ... + x(steps - 1), if that was asked for. */
  readonly sum: Vector;
  /** Bounds the relative error of each element. */
  readonly rounding: number;
  /**
   * A further error, which keeps the rows' sums: where a mean is exp(-L) times the greatest possible one, it moves
   * sqrt(L) by at most this.
   */
  readonly drift: number;
  /** Bounds what underflow has taken from x, in the norm that P cannot increase. With 0, every 0 in x is exact. */
  readonly defect: number;
  /** On the right side, the greatest chance of being in a state that has a way out, if that has been followed. */
  readonly motion?: number;
}

export interface StepMethod {
  readonly name: string;
  /** Gives an iterate at each of the ascending times, and may give others before them. */
  iterates(evolution: StepEvolution, times: readonly number[], needsSum: boolean, monitor?: Monitor): Iterable<Iterate>;
}

/** What one element can lose to underflow in one product. */
export const FLUSHED = 2 * FLUSH_BELOW;

/** Infinite if no element is positive. */
export function leastPositive(values: Float64Array): number {
  let least = Infinity;
  for (let at = 0; at < values.length; at++) if (values[at] > 0 && values[at] < least) least = values[at];
  return least;
}
