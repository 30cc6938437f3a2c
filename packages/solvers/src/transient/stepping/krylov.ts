// Sidje, "Expokit": each step projects the generator on a Krylov space, and takes the exponential there. The projected
// solution satisfies the equation but for a multiple of the next basis vector, which the chain cannot make larger. So
// the integral of that residual bounds the error, where Expokit has an estimate.

import { type Stats, tuning } from "../../core/index.js";
import { type Chain, vectorNorm } from "../../matrix/index.js";
import type { Arena } from "../../runtime/index.js";
import type { Evolution } from "../problem.js";
import { Arnoldi, OTHER_VECTORS, orthogonalWork } from "./arnoldi.js";
import { roundingBy, roundingRate, type Step, type StepRequest, type TimeStepper } from "./integrator.js";
import { mostProjectionBytes, Projection, typicalProjectionWork } from "./projection.js";

export class KrylovStepper implements TimeStepper {
  readonly method = "krylov";
  products = 0;
  private arnoldiWork = 0;
  /** It doubles with each step that is cut, so that there are few. */
  private roundingShare: number = tuning.transient.krylov.roundingShare;
  private readonly arnoldi: Arnoldi;
  private readonly projection: Projection;

  /** Whether there is room for the full dimension, and for a few vectors of another method. */
  static fits({ workspace, size }: Chain): boolean {
    const { dimension } = tuning.transient.krylov;
    const vectors = dimension + 3 * OTHER_VECTORS;
    return workspace.heap.available >= 8 * size * vectors + mostProjectionBytes(dimension);
  }

  static stepWork(chain: Chain): number {
    const { dimension } = tuning.transient.krylov;
    return dimension * chain.cost + orthogonalWork(chain, dimension) + typicalProjectionWork(dimension);
  }

  constructor(
    arena: Arena,
    private readonly evolution: Evolution,
  ) {
    const { dimension } = tuning.transient.krylov;
    this.arnoldi = new Arnoldi(arena, evolution.chain, dimension);
    this.projection = new Projection(arena, evolution.chain.workspace, dimension);
  }

  get work(): number {
    return this.arnoldiWork + this.projection.work;
  }

  get stats(): Stats {
    return { dimension: this.arnoldi.basis.length - 1 };
  }

  step({ x, integral, longest, errorRate: wanted }: StepRequest): Step {
    const { unmeasuredShare, roundingExcess } = tuning.transient.krylov;
    const { chain, side } = this.evolution;
    const { workspace } = chain;
    const { arnoldi } = this;
    const norm = vectorNorm(workspace, side, x);
    if (norm === 0) return { length: longest, defect: 0, relative: 0 };
    const scale = arnoldi.begin(x, norm);
    const errorRate = Math.max(wanted, roundingRate(this.evolution, x) + (Number.EPSILON * norm) / longest);
    const columns = arnoldi.columns((from, image) => chain.multiply(side, from, image), errorRate / (8 * scale));
    const size = columns.length;
    this.products += size;
    this.arnoldiWork += size * chain.cost + orthogonalWork(chain, size);
    // The residual is this, times the last coordinate of the projected solution.
    const residual = scale * columns[size - 1][size] * vectorNorm(workspace, side, this.arnoldi.basis[size]);
    const subintervalUpTo = (limit: number) => {
      const part = this.projection.smoothStep({ columns, start: [1] }, limit, errorRate / residual);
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
    arnoldi.addTo(x, 0, end.subarray(0, size), scale);
    if (integral) arnoldi.addTo(integral, 1, part.integral.subarray(0, size), scale);
    return { length, defect: residual * residualIntegral + rounding, relative: rounding / norm };
  }

  /** Each basis vector brings the rounding of its inflow, its outflow and its column, for as long as it is used. */
  private roundingOf(columns: readonly number[][], magnitudes: ArrayLike<number>): number {
    const { evolution } = this;
    const { basis } = this.arnoldi;
    const norms = basis
      .slice(0, columns.length + 1)
      .map((vector) => vectorNorm(evolution.chain.workspace, evolution.side, vector));
    return columns.reduce((total, column, at) => {
      const subtracted = column.reduce((sum, entry, row) => sum + Math.abs(entry) * norms[row], 0);
      return total + magnitudes[at] * (2 * roundingRate(evolution, basis[at]) + Number.EPSILON * subtracted);
    }, 0);
  }
}
