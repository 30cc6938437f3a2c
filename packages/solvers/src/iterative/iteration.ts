import type { Stats } from "../core/index.js";
import type { Chain, Relaxation } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";

/** x Q + b = 0 from the left, or Q x + b = 0 from the right. A stationary problem is on the left and has no b. */
export interface LinearSystem extends Omit<Relaxation, "omega"> {
  readonly chain: Chain;
  /** Whether the solution may have negative elements. Default: no. */
  readonly signed?: boolean;
}

/** The vectors of an iteration. A step may exchange them. */
export interface Iterate {
  current: Vector;
  spare: Vector;
}

/** A map x -> G(x) whose fixed point solves a system. */
export interface Iteration extends Partial<Disposable> {
  /**
   * Applies G to `iterate.current`, and returns the number of sweeps of the full chain that this took. It may overwrite
   * `iterate.spare`; with `keepPrevious`, it leaves there what `current` was before the last of those sweeps.
   */
  step(iterate: Iterate, keepPrevious?: boolean): number;
  stats?(): Stats;
}

export function exchange(iterate: Iterate): void {
  [iterate.current, iterate.spare] = [iterate.spare, iterate.current];
}
