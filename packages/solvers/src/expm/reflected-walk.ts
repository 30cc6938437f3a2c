/** The weights reach down to about e to the negative of this, which leaves room for terms that grow. */
const DEPTH = 150;

/**
 * The coefficients of exp(z (p - 1)) in the Chebyshev polynomials of p. They are the distribution at time z of the
 * distance from 0 of a symmetric random walk with rate 1; `dwellings` are their integrals from 0 to z.
 */
export function reflectedWalk(z: number): { weights: Float64Array; dwellings: Float64Array } {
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
  // The mean excess of the distance over k grows only while the walk is at k: at rate 1/2, and at rate 1 from 0.
  const dwellings = new Float64Array(count);
  for (let k = count - 1, tail = 0, excess = 0; k >= 0; k--) {
    weights[k] /= total;
    excess += tail;
    dwellings[k] = k > 0 ? 2 * excess : excess;
    tail += weights[k];
  }
  return { weights, dwellings };
}
