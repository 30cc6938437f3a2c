import { tuning } from "../../core/index.js";
import { type Complex, type LaplacePoint, modulus } from "../../laplace/index.js";
import type { SemiMarkovKernel } from "../kernel.js";
import type { Start } from "../problem.js";
import { type ShiftedDelays, withoutCommonShift } from "./common-shift.js";
import { COMPLEX_WORK, type Evaluation, type KernelValues, type TransformSolver } from "./solver.js";

/** The complement of a transform that is 0. */
const BLOCKED = { re: 1, im: 0 };
/** Of the transform of the jumps, relative to it. */
const ROUNDING = 2 * Number.EPSILON;

/** The Laplace transform of a passage time without its jumps, and less the shift that all passages share. */
export class PassageTransform implements ShiftedDelays {
  readonly shift: number;
  readonly distributions: ShiftedDelays["distributions"];

  /** `jumping` marks the states from which fixed delays alone can lead to the target. */
  constructor(
    readonly kernel: SemiMarkovKernel,
    readonly solver: TransformSolver,
    readonly start: Start,
    readonly jumping: Float64Array | undefined,
    private readonly onWork: (work: number) => void,
  ) {
    const shifted = withoutCommonShift(kernel, start);
    this.shift = shifted.shift;
    this.distributions = shifted.distributions;
  }

  at(points: readonly LaplacePoint[]): Evaluation[] {
    const { batch } = tuning.passage.iteration;
    const evaluations: Evaluation[] = [];
    for (let first = 0; first < points.length; first += batch) {
      const requests = points.slice(first, first + batch).map((point) => ({
        complements: this.distributions.map((distribution) => distribution.complement(point)),
        tolerance: point.tolerance,
      }));
      evaluations.push(...this.withoutJumps(this.start, requests));
    }
    for (const evaluation of evaluations) this.onWork(this.workOf(evaluation));
    return evaluations;
  }

  /** As that of the solver, for the whole passage and for its jumps. */
  sensitivity(s: Complex, slopes: readonly number[]): number {
    const { solver, distributions } = this;
    const complements = distributions.map((distribution) => distribution.complement(s));
    const whole = solver.sensitivity(complements, slopes);
    return this.mayJump(this.start) ? Math.max(whole, solver.sensitivity(this.fixedOnly(complements), slopes)) : whole;
  }

  methodOf({ steps }: Evaluation): string {
    return steps > 0 ? this.solver.method : "elimination";
  }

  workOf({ multiplications }: Evaluation): number {
    return this.distributions.reduce((sum, { cost }) => sum + cost, COMPLEX_WORK * multiplications);
  }

  /** The jumps are the passage in which only fixed delays ever end, so even infinitely many take one more solve. */
  withoutJumps(start: Start, requests: readonly KernelValues[], mostSteps?: number): Evaluation[] {
    const { solver } = this;
    if (!this.mayJump(start)) return solver.evaluate(start, requests, mostSteps);
    const halved = requests.map(({ complements, tolerance }) => ({ complements, tolerance: tolerance / 2 }));
    const fixedOnly = halved.map((values) => ({ ...values, complements: this.fixedOnly(values.complements) }));
    const [wholes, jumps] = [halved, fixedOnly].map((values) => solver.evaluate(start, values, mostSteps));
    return wholes.map((whole, at) => ({
      ...whole,
      re: whole.re - jumps[at].re,
      im: whole.im - jumps[at].im,
      error: whole.error + jumps[at].error + ROUNDING * modulus(jumps[at]),
      multiplications: whole.multiplications + jumps[at].multiplications,
    }));
  }

  private mayJump({ states }: Start): boolean {
    return states.some((state) => this.jumping?.[state]);
  }

  private fixedOnly(complements: readonly Complex[]): Complex[] {
    return complements.map((complement, delay) => (this.distributions[delay].isFixed ? complement : BLOCKED));
  }
}
