// Sidje, "Expokit": each step projects the generator on a Krylov space, and takes the exponential there. The projected
// solution satisfies the equation but for a multiple of the next basis vector, which the chain cannot make larger. So
// the integral of that residual bounds the error, where Expokit has an estimate.

import { type Stats, tuning } from "../../core/index.js";
import { type Chain, contractedNorm } from "../../matrix/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import type { Evolution } from "../problem.js";
import { roundingBy, roundingRate, type Step, type StepRequest, type TimeStepper } from "./integrator.js";
import { MOST_PROJECTION_BYTES, Projection, TYPICAL_PROJECTION_WORK } from "./projection.js";

/** The two of the integrator, and the last one of the basis. */
const OTHER_VECTORS = 3;

function arnoldiWork({ cost, size }: Chain, dimension: number): number {
  return dimension * (cost + (dimension * (2 * size + tuning.transient.krylov.callCost)) / 2);
}

export class KrylovStepper implements TimeStepper {
  readonly method = "krylov";
  products = 0;
  private arnoldiWork = 0;
  /** It doubles with each step that is cut, so that there are few. */
  private roundingShare: number = tuning.transient.krylov.roundingShare;
  private readonly basis: Vector[];
  private readonly projection: Projection;

  /** Whether there is room for the full dimension, and for a few vectors of another method. */
  static fits({ workspace, size }: Chain): boolean {
    const vectors = tuning.transient.krylov.dimension + 3 * OTHER_VECTORS;
    return workspace.heap.available >= 8 * size * vectors + MOST_PROJECTION_BYTES;
  }

  static stepWork(chain: Chain): number {
    return arnoldiWork(chain, tuning.transient.krylov.dimension) + TYPICAL_PROJECTION_WORK;
  }

  constructor(
    arena: Arena,
    private readonly evolution: Evolution,
  ) {
    const { workspace, size } = evolution.chain;
    workspace.require(tuning.transient.krylov.leastDimension + OTHER_VECTORS, size);
    const dimension = Math.min(tuning.transient.krylov.dimension, workspace.roomFor(size) - OTHER_VECTORS);
    this.basis = Array.from({ length: dimension + 1 }, () => arena.vector(size));
    this.projection = new Projection(arena, workspace);
  }

  get work(): number {
    return this.arnoldiWork + this.projection.work;
  }

  get stats(): Stats {
    return { dimension: this.basis.length - 1 };
  }

  step({ x, integral, longest, errorRate: wanted }: StepRequest): Step {
    const { unmeasuredShare, roundingExcess } = tuning.transient.krylov;
    const { chain, side } = this.evolution;
    const { workspace } = chain;
    const norm = contractedNorm(side, x);
    if (norm === 0) return { length: longest, defect: 0, relative: 0 };
    // The squares of a vector that has mostly leaked would underflow.
    workspace.axpby(this.basis[0], 1 / norm, x);
    const scale = norm * this.normalise(this.basis[0]);
    const errorRate = Math.max(wanted, roundingRate(this.evolution, x) + (Number.EPSILON * norm) / longest);
    const columns = this.arnoldi(errorRate / (8 * scale));
    const size = columns.length;
    // The residual is this, times the last coordinate of the projected solution.
    const residual = scale * columns[size - 1][size] * contractedNorm(side, this.basis[size]);
    const subintervalUpTo = (limit: number) => {
      const part = this.projection.longestSubinterval(columns, limit, errorRate / residual);
      const most = norm * roundingBy(chain, part.length);
      if (most <= unmeasuredShare * errorRate * part.length) return { ...part, rounding: most };
      const measured = scale * this.roundingOf(columns, part.magnitudes) + Number.EPSILON * norm;
      // The magnitudes are taken over a longer time than the step, in which the projected solution may overflow.
      return { ...part, rounding: Math.min(most, measured || most) };
    };
    let part = subintervalUpTo(longest);
    // Far from a steady state the basis vectors have large flows that cancel in x, and their rounding grows with the
    // length. So if rounding > errorRate * max(roundingExcess * length, roundingShare * longest), the step is cut to
    // that share, and the next one gets a smoother basis.
    if (part.rounding > errorRate * Math.max(roundingExcess * part.length, this.roundingShare * longest)) {
      part = subintervalUpTo((part.length * errorRate * this.roundingShare * longest) / part.rounding);
      this.roundingShare *= 2;
    }
    const { length, end, residualIntegral, rounding } = part;
    for (let at = 0; at < size; at++) {
      workspace.axpby(x, at > 0 ? 1 : 0, x, scale * end[at], this.basis[at]);
      if (integral) workspace.axpby(integral, 1, integral, scale * part.integral[at], this.basis[at]);
    }
    return { length, defect: residual * residualIntegral + rounding, relative: rounding / norm };
  }

  /** Each basis vector brings the rounding of its inflow, its outflow and its column, for as long as it is used. */
  private roundingOf(columns: readonly number[][], magnitudes: ArrayLike<number>): number {
    const { basis, evolution } = this;
    const norms = basis.slice(0, columns.length + 1).map((vector) => contractedNorm(evolution.side, vector));
    return columns.reduce((total, column, at) => {
      const subtracted = column.reduce((sum, entry, row) => sum + Math.abs(entry) * norms[row], 0);
      return total + magnitudes[at] * (2 * roundingRate(evolution, basis[at]) + Number.EPSILON * subtracted);
    }, 0);
  }

  /** The columns of the Hessenberg matrix, by modified Gram-Schmidt. It ends early if the space is all but invariant. */
  private arnoldi(breakdown: number): number[][] {
    const { chain, side } = this.evolution;
    const { workspace } = chain;
    const columns: number[][] = [];
    for (let last = 1; last < this.basis.length; last++) {
      const next = this.basis[last];
      chain.multiply(side, this.basis[last - 1], next);
      const column = this.basis.slice(0, last).map((earlier) => {
        const overlap = workspace.dot(earlier, next);
        workspace.axpby(next, 1, next, -overlap, earlier);
        return overlap;
      });
      const rest = this.normalise(next);
      columns.push([...column, rest]);
      this.products++;
      if (rest * Math.sqrt(chain.size) <= breakdown || last === chain.size) break;
    }
    this.arnoldiWork += arnoldiWork(chain, columns.length);
    return columns;
  }

  private normalise(x: Vector): number {
    const { workspace } = this.evolution.chain;
    const length = Math.sqrt(workspace.dot(x, x));
    if (length > 0) workspace.axpby(x, 1 / length, x);
    return length;
  }
}
