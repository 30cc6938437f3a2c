// With P = I + Q / q and z = q t, exp(Q t) = exp(z (P - I)) is the sum over k of c_k(z) T_k(P), by the generating function
// of the Bessel functions (bessel.ts); T_k are the Chebyshev polynomials. That takes about 7 sqrt(z) products where
// uniformization takes z, if the eigenvalues of P lie near [-1, 1]. If they do not, the terms v_k = T_k(P) x grow.
//
// The bound needs no knowledge of the eigenvalues. From P v_k = (v_(k - 1) + v_(k + 1)) / 2 and the like recurrence of
// c_k', the sum y up to N has the residual dy/dz - (P - I) y = (c_(N + 1) v_N - c_N v_(N + 1)) / 2. The chain cannot make
// a residual larger, so with C_k the integral of c_k, the defect is at most (C_(N + 1) |v_N| + C_N |v_(N + 1)|) / 2.
// A rounding error e in the recurrence for v_(k + 1) adds c_k e / 2 to the residual, and so counts with C_k.
import { tuning } from "../../core/index.js";
import type { Chain } from "../../matrix/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import type { Evolution } from "../problem.js";
import { PagedIterate } from "../uniformization/paged-iterate.js";
import { scaledBessel } from "./bessel.js";
import { REJECTED_STEP, roundingBy, type Step, type StepRequest, type TimeStepper } from "./integrator.js";

/** Two terms, the step's sum and integral, and the two of the integrator. */
const VECTORS = 6;

interface ChebyshevSum {
  readonly defect: number;
  /** log(the growth that was allowed) / log(the growth of the terms) */
  readonly headroom: number;
}

export class ChebyshevStepper implements TimeStepper {
  readonly method = "chebyshev";
  work = 0;
  products = 0;
  /** z of the next step. */
  private jumps: number = tuning.transient.chebyshev.firstJumps;
  /**
   * q over the greatest exit rate r. The eigenvalues of Q lie within 2 r of 0, which needs 1. Those of fast transitions
   * with slow returns lie near -r, and need little more than 1/2.
   */
  private spectralBound: number = tuning.transient.chebyshev.initialSpectralBound;
  private readonly iterate: PagedIterate;
  private readonly sum: Vector;
  private readonly integral: Vector;

  static fits({ workspace, size }: Chain): boolean {
    return workspace.roomFor(size) >= VECTORS;
  }

  constructor(
    arena: Arena,
    private readonly evolution: Evolution,
  ) {
    const { workspace, size } = evolution.chain;
    workspace.require(VECTORS, size);
    this.iterate = new PagedIterate(arena, evolution);
    [this.sum, this.integral] = [0, 1].map(() => arena.vector(size));
  }

  step({ x, integral, longest, errorRate }: StepRequest): Step {
    const { safety, retreat, mostGrowth } = tuning.transient.chebyshev;
    const { chain } = this.evolution;
    this.iterate.restart(x);
    const rate = this.spectralBound * this.iterate.greatestRate || 1 / longest;
    // Equal steps are cheaper than long ones and a short one.
    const length = longest / Math.max(1, Math.ceil((rate * longest) / this.jumps));
    const found = this.expand(integral && this.integral, rate, length, errorRate * length);
    if (!found || safety * found.headroom < 1) this.spectralBound = 1;
    if (!found) {
      this.jumps = (rate * length) / retreat;
      return REJECTED_STEP;
    }
    x.set(this.sum);
    if (integral) chain.workspace.axpby(integral, 1, integral, 1, this.integral);
    // The logarithm of the growth is about in proportion to the length.
    const next = rate * length * Math.min(mostGrowth, safety * found.headroom);
    this.jumps = length < longest ? next : Math.max(next, this.jumps);
    return { length, defect: found.defect, relative: roundingBy(chain, length) };
  }

  /** Sums the series of the iterate into `sum` and `integral`. It fails if the terms grow too much. */
  private expand(
    integral: Vector | undefined,
    rate: number,
    length: number,
    tolerance: number,
  ): ChebyshevSum | undefined {
    const { truncationShare, harmlessGrowth, harmlessRounding } = tuning.transient.chebyshev;
    const { iterate, sum } = this;
    const { workspace } = this.evolution.chain;
    const { weights, integrals } = scaledBessel(rate * length);
    const { norm } = iterate;
    workspace.axpby(sum, weights[0], iterate.vector);
    if (integral) workspace.axpby(integral, integrals[0] / rate, iterate.vector);
    if (norm === 0) return { defect: 0, headroom: Infinity };
    // rounding = EPSILON |P| sqrt(the sum of (C_k |v_k|)^2) = growth * (the same with all |v_k| = |x|). That takes the errors
    // of different terms as independent. What they have in common is an error in the rates: the step's relative error.
    const normOfP = Math.max(1, (2 * iterate.greatestRate) / rate - 1);
    const flatSquares = integrals.reduce((squares, weight) => squares + weight ** 2, 0);
    const flatRounding = Number.EPSILON * normOfP * norm * Math.sqrt(flatSquares);
    // The terms of a start in one state do grow, and at that time little is known of the answer.
    const mostRounding = Math.max((1 - truncationShare) * tolerance, harmlessRounding * norm);
    const mostGrowth = Math.max(harmlessGrowth, mostRounding / flatRounding);
    for (let k = 0, squares = 0; k + 2 < weights.length; k++) {
      const previousNorm = iterate.norm;
      const added = { sum, sumWeight: weights[k + 1], integral, integralWeight: integrals[k + 1] / rate };
      this.work += iterate.cost + tuning.work.stepOverhead;
      this.products++;
      // Nothing is dropped: that would make the vector rough, and rough vectors grow.
      iterate.step(rate, Infinity, 0, { coefficient: k > 0 ? 1 : 0, ...added });
      squares += ((integrals[k] * previousNorm) / norm) ** 2;
      const growth = Math.sqrt(squares / flatSquares) || 0;
      if (growth > mostGrowth) break;
      const nextNorm = 2 * normOfP * iterate.norm + previousNorm;
      const truncation = (integrals[k + 2] * iterate.norm + integrals[k + 1] * nextNorm) / 2;
      if (truncation <= truncationShare * tolerance) {
        const headroom = Math.log(mostGrowth) / Math.log(Math.max(1, growth));
        return { defect: growth * flatRounding + truncation, headroom };
      }
    }
    return undefined;
  }
}
