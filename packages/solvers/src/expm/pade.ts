// Higham, "The scaling and squaring method for the matrix exponential revisited".

import type { Dense } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";

const DEGREE = 13;
/** Up to this norm the approximant is the exponential of a matrix that differs from the given one only by rounding. */
export const PADE_REACH = 5.371920351148152;
/** The matrices that `padeChange` takes besides its argument. */
export const PADE_MATRICES = 7;

/** Of the numerator; the denominator has the same with alternating signs. */
function coefficients(): number[] {
  const b = [1];
  for (let i = 1; i <= DEGREE; i++) b.push((b[i - 1] * (DEGREE + 1 - i)) / (i * (2 * DEGREE + 1 - i)));
  return b;
}

/**
 * Overwrites a matrix whose norm is within `PADE_REACH` with its exponential less the identity, so that a small column
 * keeps its digits. It takes six products and one solve.
 */
export function padeChange(dense: Dense, a: Vector): void {
  const { workspace } = dense;
  using arena = workspace.arena();
  const [second, fourth, sixth, high, low] = [0, 1, 2, 3, 4].map(() => dense.matrix(arena));
  dense.multiply(second, a, a);
  dense.multiply(fourth, second, second);
  dense.multiply(sixth, fourth, second);
  const b = coefficients();
  const addPowers = (to: Vector, keep: number, from: number): void => {
    workspace.axpby(to, keep, to, b[from + 2], second);
    workspace.axpby(to, 1, to, b[from + 4], fourth);
    workspace.axpby(to, 1, to, b[from + 6], sixth);
  };
  /** low = the sum of b[parity + 2 i] A^(2 i) */
  const evenPolynomial = (parity: number): void => {
    addPowers(high, 0, parity + 6);
    dense.multiply(low, high, sixth);
    addPowers(low, 1, parity);
    dense.addToDiagonal(low, b[parity]);
  };
  evenPolynomial(1);
  dense.multiply(high, a, low);
  a.set(high);
  evenPolynomial(0);
  workspace.axpby(high, 1, low, -1, a);
  workspace.axpby(a, 2, a);
  dense.solve(high, a);
}
