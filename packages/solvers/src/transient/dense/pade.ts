// Higham, "The scaling and squaring method for the matrix exponential revisited".

import { Dense } from "../../matrix/index.js";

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
export function padeChange(a: Dense): void {
  const { workspace, size } = a;
  using arena = workspace.arena();
  const [second, fourth, sixth, high, low] = Array.from({ length: 5 }, () => new Dense(workspace, arena, size));
  second.setProduct(a, a);
  fourth.setProduct(second, second);
  sixth.setProduct(fourth, second);
  const b = coefficients();
  const addPowers = (to: Dense, keep: number, from: number): void => {
    to.add(b[from + 2], second, keep);
    to.add(b[from + 4], fourth);
    to.add(b[from + 6], sixth);
  };
  /** low = the sum of b[parity + 2 i] A^(2 i) */
  const evenPolynomial = (parity: number): void => {
    addPowers(high, 0, parity + 6);
    low.setProduct(high, sixth);
    addPowers(low, 1, parity);
    low.addToDiagonal(b[parity]);
  };
  // With the odd part U and the even part V of the numerator, the result is (V - U)^-1 2 U.
  evenPolynomial(1);
  high.setProduct(a, low);
  a.add(2, high, 0);
  evenPolynomial(0);
  low.add(-0.5, a);
  low.solve(a);
}
