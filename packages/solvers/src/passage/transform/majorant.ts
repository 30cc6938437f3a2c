// A bound on the transform beyond a frequency. L is a sum over paths of products of the delays' transforms, so the same
// sum with their envelopes bounds it, and shows it to be analytic: one more solve, with real numbers.
import { tuning } from "../../core/index.js";
import type { Majorant, TailBound } from "../../laplace/index.js";
import { spanOf } from "../delays/distributions.js";
import type { Start } from "../problem.js";
import { DiscCover } from "./discs.js";
import type { KernelValues } from "./solver.js";
import type { PassageTransform } from "./transform.js";

export class PassageMajorant {
  private readonly discs: DiscCover;

  /** A series is given up after `mostSteps()`, with what it has not summed as its error. */
  constructor(
    readonly transform: PassageTransform,
    private readonly mostSteps: () => number,
  ) {
    this.discs = new DiscCover(transform, (x, frequency) => this.byEnvelopes(x, frequency, 1));
  }

  /** Every path but a jump has a random delay, so L falls at least as fast as the slowest of those. */
  delaysAt(x: number, frequency: number): { envelopes: number[]; span: number } {
    const delays = this.transform.distributions.map((distribution) => ({
      distribution,
      envelope: distribution.envelope(x, frequency),
    }));
    const random = delays.filter(({ distribution }) => !distribution.isFixed);
    return { envelopes: delays.map(({ envelope }) => envelope), span: spanOf(random, x, frequency) };
  }

  readonly at: Majorant = (x, frequency, negligible) => {
    const bound = this.byEnvelopes(x, frequency, negligible);
    return (x < 0 && bound.height === Infinity && this.discs.at(x, frequency)) || bound;
  };

  private byEnvelopes(x: number, frequency: number, negligible: number): TailBound {
    const { envelopes, span } = this.delaysAt(x, frequency);
    if (!envelopes.every(Number.isFinite)) return { height: Infinity, span, kind: "bound" };
    const { heightShare, growingShare } = tuning.passage.majorant;
    const grows = envelopes.some((envelope) => envelope > 1);
    const request = requestOf(envelopes, (grows ? growingShare : heightShare) * Math.min(negligible / span, 1));
    const [{ re, error, steps }] = this.transform.withoutJumps(this.transform.start, [request], this.mostSteps());
    // What a series drops can grow again if an envelope exceeds 1, so there its error is only an estimate.
    const isEstimate = grows && steps > 0;
    const converges = re + error >= 0 && !(isEstimate && error > Math.max(2 * request.tolerance, growingShare * re));
    return { height: converges ? re + error : Infinity, span, kind: isEstimate ? "estimate" : "bound" };
  }

  /**
   * The height of the paths that go on from some states, or have arrived, after `fixed` delays alone or after `random`
   * ones. No envelope exceeds 1, and so neither does what is still to come.
   */
  heightFrom(fixed: Start, random: Start, envelopes: readonly number[], negligible: number): number {
    const { transform } = this;
    const total = [...fixed.weights, ...random.weights].reduce((sum, weight) => sum + weight, 0);
    if (total <= negligible) return total;
    const isOpen = (_: number, at: number): boolean => random.states[at] < transform.kernel.size;
    const open = { states: random.states.filter(isOpen), weights: random.weights.filter(isOpen) };
    const arrived = random.weights[random.states.indexOf(transform.kernel.size)] ?? 0;
    const requests = [requestOf(envelopes, tuning.passage.majorant.heightShare * negligible)];
    const parts = [
      ...transform.withoutJumps(fixed, requests, this.mostSteps()),
      ...transform.solver.evaluate(open, requests, this.mostSteps()),
    ];
    return Math.min(
      total,
      parts.reduce((sum, { re, error }) => sum + re + error, arrived),
    );
  }
}

function requestOf(envelopes: readonly number[], tolerance: number): KernelValues {
  return { complements: envelopes.map((envelope) => ({ re: 1 - envelope, im: 0 })), tolerance };
}
