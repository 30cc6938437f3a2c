// The error of a solution of Q x + b = 0. If some w >= 0 has -Q w > 0 in every state, then -Q has a non-negative inverse.
// The error is that inverse times the residual r = Q x + b, so in every state
//
//     |x - x*| <= s w,  with s = max |r| / (-Q w).
//
// This is the check of Hartmanns and Kaminski, "Optimistic value iteration". It holds for any x and any such w.
import type { PagedVector } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";
import type { Residuals } from "./residuals.js";
import { OUTWARD } from "./rounding.js";

export interface AbsorptionSystem {
  readonly b: PagedVector;
  /** A state with 0 here has the equation x = 0 instead of its own. */
  readonly holdingTimes?: PagedVector;
}

/** By state, a bound on the error of x >= 0. It is never 0, and infinite if w is not fit. `scratch` is overwritten. */
export function boundAbsorption(
  residuals: Residuals,
  { b, holdingTimes }: AbsorptionSystem,
  x: Vector,
  w: Vector,
  scratch: Vector,
): Float64Array {
  const holding = holdingTimes?.expand();
  // It holds -Q w first.
  const errors = new Float64Array(x.length);
  residuals.forEachRight(w, undefined, scratch, (state, product, hidden) => {
    errors[state] = -product - hidden;
  });
  let scale = 0;
  residuals.forEachRight(x, b, scratch, (state, residual, hidden) => {
    if (holding?.[state] === 0) scale = x[state] === 0 && w[state] === 0 ? scale : Number.NaN;
    else scale = Math.max(scale, errors[state] > 0 ? (Math.abs(residual) + hidden) / errors[state] : Number.NaN);
  });
  if (!Number.isFinite(scale)) return errors.fill(Number.POSITIVE_INFINITY);
  // The quotient and the product may underflow.
  const factor = OUTWARD * scale + Number.MIN_VALUE;
  for (let state = 0; state < errors.length; state++) errors[state] = factor * w[state] + Number.MIN_VALUE;
  return errors;
}
