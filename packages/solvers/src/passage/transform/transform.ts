import { tuning } from "../../core/index.js";
import type { LaplacePoint } from "../../laplace/index.js";
import type { SemiMarkovKernel } from "../kernel.js";
import type { Start } from "../problem.js";
import { COMPLEX_WORK, type Evaluation, type KernelValues, type TransformSolver } from "./solver.js";

/** The complement of a transform that is 0. */
const BLOCKED = { re: 1, im: 0 };
/** A path as long as the time in question is weighted up by this over the tolerance, so that short ones hardly count. */
const MOST_WEIGHT = 10;

/** The Laplace transform of a passage time without its jumps. */
export class PassageTransform {
  /** `jumping` marks the states from which fixed delays alone can lead to the target. */
  constructor(
    readonly kernel: SemiMarkovKernel,
    private readonly solver: TransformSolver,
    readonly start: Start,
    readonly jumping: Float64Array | undefined,
    private readonly onWork: (work: number) => void,
  ) {}

  at(points: readonly LaplacePoint[]): Evaluation[] {
    const { batch } = tuning.passage.iteration;
    const evaluations: Evaluation[] = [];
    for (let first = 0; first < points.length; first += batch) {
      const requests = points.slice(first, first + batch).map((point) => ({
        complements: this.kernel.distributions.map((distribution) => distribution.complement(point)),
        tolerance: point.tolerance,
      }));
      evaluations.push(...this.withoutJumps(this.start, requests));
    }
    for (const evaluation of evaluations) this.onWork(this.workOf(evaluation));
    return evaluations;
  }

  methodOf({ steps }: Evaluation): string {
    return steps > 0 ? this.solver.method : "elimination";
  }

  workOf({ multiplications }: Evaluation): number {
    return this.kernel.distributions.reduce((sum, { cost }) => sum + cost, COMPLEX_WORK * multiplications);
  }

  /**
   * Whether detail finer than `frequency` may last until `time` with more than `tolerance` of the mass. It is a Chernoff
   * bound on the paths that last so long, each weighted with the share of that frequency that its delays let through.
   */
  keepsDetail(frequency: number, time: number, tolerance: number): boolean {
    const growth = Math.log(MOST_WEIGHT / tolerance) / time;
    const complements = this.kernel.distributions.map(({ envelope }) => ({
      re: 1 - envelope(frequency, growth),
      im: 0,
    }));
    if (!complements.every(({ re }) => re > -MOST_WEIGHT / tolerance)) return true;
    const [{ re, error }] = this.solver.evaluate(this.start, [{ complements, tolerance }]);
    return !(error <= 2 * tolerance && re <= MOST_WEIGHT);
  }

  /** The jumps are the passage in which only fixed delays ever end, so even infinitely many take one more solve. */
  private withoutJumps(start: Start, requests: readonly KernelValues[]): Evaluation[] {
    const { solver, jumping, kernel } = this;
    if (!start.states.some((state) => jumping?.[state])) return solver.evaluate(start, requests);
    const halved = requests.map(({ complements, tolerance }) => ({ complements, tolerance: tolerance / 2 }));
    const fixedOnly = halved.map(({ complements, tolerance }) => ({
      complements: complements.map((complement, delay) => (kernel.distributions[delay].isFixed ? complement : BLOCKED)),
      tolerance,
    }));
    const [wholes, jumps] = [halved, fixedOnly].map((values) => solver.evaluate(start, values));
    return wholes.map((whole, at) => ({
      ...whole,
      re: whole.re - jumps[at].re,
      im: whole.im - jumps[at].im,
      error: whole.error + jumps[at].error,
      multiplications: whole.multiplications + jumps[at].multiplications,
    }));
  }
}
