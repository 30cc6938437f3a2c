// A shift-and-invert Laguerre expansion. Let R = s (s I - Q)^-1 and W = I - R, so that Q = -s W (I - W)^-1. The generating
// function of the Laguerre polynomials, exp(-u w / (1 - w)) = (1 - w) * (the sum over k of L_k(u) w^k), then gives
// exp(Q t) x as the sum of L_k(s t) R W^k x. The terms W^k x die out if x has no parts that move much faster than s, which
// is so after a time of a few 1 / s. So a step can be as long as all before it, whatever the rates.
//
// With Q R = -s W and L_k' = -(L_0 + ... + L_(k - 1)), the sum up to N starts at x - e, where e = W^(N + 1) x, and has the
// residual s (L_0 + ... + L_N)(s t) e. The L_k are orthonormal under the weight exp(-u), so by Cauchy and Schwarz the
// defect after the time t is at most |e| (1 + sqrt((N + 1) (exp(s t) - 1))).
import { type SolverOptions, type Stats, tuning } from "../../core/index.js";
import { Factors, refuseElimination } from "../../direct/index.js";
import { type Chain, contractedNorm } from "../../matrix/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import { type Evolution, roundingOfSum } from "../problem.js";
import { REJECTED_STEP, type Step, type StepRequest, type TimeStepper } from "./integrator.js";

/** At this many times the greatest rate, s makes every term at most half the last, whatever the vector. */
const SAFE_SHIFT = 4;
/** The term, its image, the step's sum and integral, and the two of the integrator. */
const VECTORS = 6;

interface LaguerreSum {
  readonly defect: number;
  readonly terms: number;
  /** The mean factor by which a term was smaller than the last. */
  readonly decay: number;
}

export class ShiftInvertStepper implements TimeStepper {
  readonly method = "resolvent";
  work = 0;
  products = 0;
  private factorizations = 1;
  /** Of the last step; and the work of all with the present factors. */
  private last: LaguerreSum | undefined;
  private solveWork = 0;
  /** A growth that failed is not tried again. */
  private mostGrowth: number = tuning.transient.shiftInvert.mostGrowth;
  private readonly term: Vector;
  private readonly image: Vector;
  private readonly sum: Vector;
  private readonly integral: Vector;

  /** Whether the vectors fit. The size of the factors shows only as they are made. */
  static fits({ workspace, size }: Chain): boolean {
    return workspace.roomFor(size) >= VECTORS;
  }

  /** For a vector that has moved for the time `elapsed`. Undefined if the first elimination takes more than `budget`. */
  static of(arena: Arena, evolution: Evolution, options: SolverOptions, budget: number, elapsed = 0) {
    const { chain } = evolution;
    const safeShift = SAFE_SHIFT * Math.max(0, chain.exitRates.maximum) || 1;
    const shift = Math.min(tuning.transient.shiftInvert.firstShift / elapsed, safeShift);
    const factors = Factors.of(arena, chain, shift, budget, options);
    return factors && new ShiftInvertStepper(arena, evolution, factors, options);
  }

  private constructor(
    private readonly arena: Arena,
    private readonly evolution: Evolution,
    private factors: Factors,
    private readonly options: SolverOptions,
  ) {
    const { workspace, size } = evolution.chain;
    workspace.require(VECTORS, size);
    [this.term, this.image, this.sum, this.integral] = [0, 1, 2, 3].map(() => arena.vector(size));
    this.work = factors.work;
  }

  get stats(): Stats {
    return { factorizations: this.factorizations };
  }

  step(request: StepRequest): Step {
    const { reach, leastGrowth, retreat } = tuning.transient.shiftInvert;
    const { x, integral, longest } = request;
    this.lengthen(longest);
    const { shift } = this.factors;
    const length = longest / Math.ceil((shift * longest) / reach);
    this.last = this.expand(request, length);
    if (!this.last) {
      this.mostGrowth = Math.max(leastGrowth, Math.sqrt(this.mostGrowth));
      this.factorize(retreat * shift);
      return REJECTED_STEP;
    }
    x.set(this.sum);
    if (integral) this.evolution.chain.workspace.axpby(integral, 1, integral, 1, this.integral);
    return { length, defect: this.last.defect, relative: 0 };
  }

  /** Takes a smaller shift once the present one has cost as much in solves as in factors, or is sure to repay it. */
  private lengthen(longest: number): void {
    const { reach, decay, leastGrowth, sureGrowth } = tuning.transient.shiftInvert;
    const { last, factors } = this;
    if (!last) return;
    const steps = (factors.shift * longest) / reach;
    const growth = Math.min(decay / last.decay, this.mostGrowth, steps);
    const isSure = growth >= sureGrowth && steps * last.terms * factors.cost > factors.work;
    if (isSure || (growth >= leastGrowth && this.solveWork >= factors.work)) this.factorize(factors.shift / growth);
  }

  private factorize(shift: number): void {
    this.factors.free();
    const { chain } = this.evolution;
    this.factors =
      Factors.of(this.arena, chain, shift, Infinity, this.options) ?? refuseElimination(chain, { method: this.method });
    this.work += this.factors.work;
    this.solveWork = 0;
    this.factorizations++;
  }

  /** Sums the series into `sum` and `integral`. It fails if the terms do not fall far enough. */
  private expand(request: StepRequest, length: number): LaguerreSum | undefined {
    const { mostTerms, stagnationShare } = tuning.transient.shiftInvert;
    const { term, image, sum, integral, factors } = this;
    const { chain, side } = this.evolution;
    const { workspace } = chain;
    const { x, longest, errorRate } = request;
    const aim = tuning.transient.stepping.roughShare * errorRate * length;
    const reach = factors.shift * length;
    const norm = contractedNorm(side, x);
    const termWork = factors.cost + tuning.work.stepOverhead;
    term.set(x);
    let [weight, weightSum, rounding, termNorm] = [1, 0, 0, norm];
    for (let k = 0; k < mostTerms; k++) {
      workspace.axpby(image, factors.shift, term);
      factors.solve(side, image);
      this.products++;
      this.work += termWork;
      this.solveWork += termWork;
      // L_k - L_(k + 1) = u (L_0 + ... + L_k) / (k + 1) is the integral of L_k. As a difference it would cancel in a short step.
      weightSum += weight;
      const fall = (reach * weightSum) / (k + 1);
      workspace.axpby(sum, k > 0 ? 1 : 0, sum, weight, image);
      if (request.integral) workspace.axpby(integral, k > 0 ? 1 : 0, integral, fall / factors.shift, image);
      workspace.axpby(term, 1, term, -1, image);
      weight -= fall;
      // An error in a solve disturbs the series as if it had been cut there.
      const amplification = 1 + Math.sqrt((k + 1) * Math.expm1(reach));
      rounding += amplification * roundingOfSum(chain.size) * termNorm;
      termNorm = contractedNorm(side, term);
      const truncation = amplification * termNorm;
      // The terms may level off at the rough error that another stepper has left.
      const allowed = k + 1 < mostTerms ? aim : stagnationShare * errorRate * longest;
      if (truncation <= Math.max(rounding, allowed)) {
        return { defect: rounding + truncation, terms: k + 1, decay: (termNorm / norm || 0) ** (1 / (k + 1)) };
      }
    }
    return undefined;
  }
}
