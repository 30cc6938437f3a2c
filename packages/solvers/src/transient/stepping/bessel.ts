/** The weights reach down to about e to the negative of this, which leaves room for terms that grow. */
const DEPTH = 150;

/**
 * The coefficients of exp(z (p - 1)) in the Chebyshev polynomials of p: c_0 = e^-z I_0(z) and c_k = 2 e^-z I_k(z), with
 * the modified Bessel functions I_k. The `integrals` are those of c_k from 0 to z.
 */
export function scaledBessel(z: number): { weights: Float64Array; integrals: Float64Array } {
  const count = Math.ceil(Math.sqrt(2 * z * DEPTH) + DEPTH / 3);
  const weights = new Float64Array(count);
  // The ratios of consecutive Bessel functions I_k(z) are stable downwards (Miller's algorithm).
  for (let k = count - 1, ratio = 0; k > 0; k--) {
    ratio = z / (2 * k + z * ratio);
    weights[k] = k === 1 ? 2 * ratio : ratio;
  }
  weights[0] = 1;
  for (let k = 1; k < count; k++) weights[k] *= weights[k - 1];
  const total = weights.reduceRight((sum, weight) => sum + weight);
  // From I_k' = (I_(k - 1) + I_(k + 1)) / 2, the sum over j > k of (j - k) c_j has the derivative c_k / 2, or c_0 at k = 0.
  const integrals = new Float64Array(count);
  for (let k = count - 1, tail = 0, excess = 0; k >= 0; k--) {
    weights[k] /= total;
    excess += tail;
    integrals[k] = k > 0 ? 2 * excess : excess;
    tail += weights[k];
  }
  return { weights, integrals };
}
