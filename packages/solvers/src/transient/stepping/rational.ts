// Time steps in Krylov spaces of S = s (s I - Q)^-1, in which all fast modes lie together near 0 (van den Eshof and
// Hochbruck, "Preconditioning Lanczos approximations to the matrix exponential").
//
// Let S V = V G + g v e' + E, where e picks the last coordinate and E has the errors of the solves. With H = s (I - G^-1),
// w' = H w and z = G w, the vector y = S V z has the residual y' - Q y = -s (g v e' + E) w, because Q S = s (S - I). The
// chain cannot make that larger. y starts at x but for (g v e' + E) z, if G z starts at the coordinates of x.
import { type SolverOptions, tuning } from "../../core/index.js";
import { Dense, vectorNorm } from "../../matrix/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import type { Evolution } from "../problem.js";
import { Arnoldi, orthogonalWork } from "./arnoldi.js";
import { REJECTED_STEP, type Step, type StepRequest, type TimeStepper } from "./integrator.js";
import { Projection } from "./projection.js";
import { Splitting } from "./splitting.js";
import type { TimeScales } from "./time-scales.js";

/** About the roundings that a step cannot avoid, at its start and in each time 1 / s. */
const ROUNDINGS = 200;

/** The columns of G - I with g below them, the norms of the basis vectors, and those of the columns of E. */
interface Space {
  readonly columns: readonly number[][];
  readonly norms: readonly number[];
  readonly errors: readonly number[];
}

/** For a start at the first basis vector. */
interface Plan {
  readonly length: number;
  readonly defect: number;
  /** The coordinates of y at the end, and of its integral. */
  readonly end: readonly number[];
  readonly integral: readonly number[];
}

export class RationalStepper implements TimeStepper {
  readonly method = "splitting";
  private ownWork = 0;
  private lastLength = Infinity;
  private readonly splitting: Splitting;
  private readonly arnoldi: Arnoldi;
  private readonly projection: Projection;

  constructor(
    arena: Arena,
    private readonly evolution: Evolution,
    scales: TimeScales,
    private readonly options: SolverOptions,
  ) {
    const { dimension } = tuning.transient.splitting;
    this.splitting = new Splitting(arena, evolution, scales);
    this.projection = new Projection(arena, evolution.chain.workspace, dimension);
    this.arnoldi = new Arnoldi(arena, evolution.chain, dimension);
  }

  get work(): number {
    return this.ownWork + this.splitting.work + this.projection.work;
  }

  get products(): number {
    return this.splitting.products;
  }

  step(request: StepRequest): Step | undefined {
    const { x, integral, longest } = request;
    const { chain, side } = this.evolution;
    const { arnoldi, splitting } = this;
    const { sizesTried, solveShare, leastShift, leastErrorShare } = tuning.transient.splitting;
    const norm = vectorNorm(chain.workspace, side, x);
    if (norm === 0) return { length: longest, defect: 0, relative: 0 };
    if (this.lastLength > 0) this.chooseShift(request);
    const leastRate = Math.max(leastShift * splitting.scales.slowRate, 1 / (leastErrorShare * longest));
    const errorRate = Math.max(request.errorRate, ROUNDINGS * Number.EPSILON * leastRate * norm);
    const scale = arnoldi.begin(x, norm);
    const errors: number[] = [];
    const share = (solveShare * errorRate) / (splitting.shift * norm);
    const apply = (from: Vector, image: Vector) => errors.push(splitting.apply(from, image, share));
    const columns = arnoldi.columns(apply, (share * norm) / scale);
    const norms = arnoldi.basis.slice(0, columns.length + 1).map((vector) => vectorNorm(chain.workspace, side, vector));
    this.ownWork += orthogonalWork(chain, columns.length);
    // An eigenvalue of G that should be near 0 may lie just below it, and makes H explode. That passes with another size.
    const isEnough = (plan?: Plan): boolean => plan !== undefined && plan.length >= Math.min(longest, this.lastLength);
    let best: Plan | undefined;
    for (let size = columns.length; size > Math.max(0, columns.length - sizesTried) && !isEnough(best); size--) {
      const plan = this.plan({ columns: columns.slice(0, size), norms, errors }, longest, errorRate / scale);
      if (plan && plan.length > (best?.length ?? 0)) best = plan;
    }
    if (!best) return this.retreat();
    this.lastLength = best.length;
    arnoldi.addTo(x, 0, best.end, scale);
    if (integral) arnoldi.addTo(integral, 1, best.integral, scale);
    return { length: best.length, defect: scale * best.defect, relative: 0 };
  }

  /** The vector has modes that are too fast for the shift. */
  private retreat(): Step | undefined {
    const { splitting } = this;
    const greatest = this.evolution.chain.exitRates.maximum;
    if (splitting.shift >= greatest) return undefined;
    splitting.setShift(Math.min(greatest, tuning.transient.splitting.retreat * splitting.shift), this.options);
    this.lastLength = 0;
    return REJECTED_STEP;
  }

  /** The modes that have died out by now need no place in the space. Near the slow rates the solves would be dear. */
  private chooseShift({ elapsed }: StepRequest): void {
    const { splitting } = this;
    const { shiftByTime, leastShift, leastFall } = tuning.transient.splitting;
    const early = Math.min(shiftByTime / elapsed, this.evolution.chain.exitRates.maximum);
    const shift = Math.max(early, leastShift * splitting.scales.slowRate);
    if (leastFall * shift < splitting.shift) splitting.setShift(shift, this.options);
  }

  /** The longest step in a space. Undefined if the space does not even hold its start well enough. */
  private plan({ columns, norms, errors }: Space, longest: number, rate: number): Plan | undefined {
    const { workspace } = this.evolution.chain;
    const { shift } = this.splitting;
    const { roundingExcess } = tuning.transient.krylov;
    const size = columns.length;
    using arena = workspace.arena();
    const [g, h, inverse] = [0, 1, 2].map(() => new Dense(workspace, arena, size));
    columns.forEach((column, at) => {
      for (let row = 0; row < Math.min(size, column.length); row++) g.row(row)[at] = column[row];
    });
    h.add(shift, g, 0);
    g.addToDiagonal(1);
    inverse.addToDiagonal(1);
    for (const right of [h, inverse]) g.solve(right);
    const columnsOf = (matrix: Dense) => columns.map((_, at) => columns.map((_, row) => matrix.row(row)[at]));
    const [gColumns, hColumns, inverseColumns] = [g, h, inverse].map(columnsOf);
    const start = product(inverseColumns, inverseColumns[0]);
    /** The coordinates of S V z but for E, with z = G w; and what E and the rounding may add. */
    const imageOf = (w: ArrayLike<number>) => {
      const z = product(gColumns, w);
      const coordinates = [...product(gColumns, z), columns[size - 1][size] * z[size - 1]];
      const error = z.reduce((sum, _, at) => sum + errors[at] * (Math.abs(z[at]) + Math.abs(w[at])), 0);
      return { coordinates, error };
    };
    const first = imageOf(start);
    const startError = first.coordinates.reduce(
      (sum, value, at) => sum + Math.abs(value - Number(at === 0)) * norms[at],
      first.error,
    );
    // The first steps are short, and may take the error of a longer one.
    const grace = tuning.transient.splitting.leastErrorShare * longest;
    if (!(startError <= rate * grace && Number.isFinite(h.norm()))) return undefined;

    const residual = shift * columns[size - 1][size] * norms[size];
    const gMagnitudes = gColumns.map((column) => weightedNorm(column, norms));
    // Each coordinate brings the error of its solve and the rounding of its column of G H, for as long as it is used.
    const ofColumns = hColumns.map(
      (column, at) => shift * errors[at] + 2 * Number.EPSILON * weightedNorm(column, gMagnitudes),
    );
    for (let limit = longest; ; ) {
      const step = this.projection.longestSubinterval({ columns: hColumns, start }, limit, rate / residual, grace);
      const { length, residualIntegral, magnitudes } = step;
      const last = imageOf(step.end);
      const rounding = weightedNorm(magnitudes, ofColumns) + last.error;
      const defect = startError + residual * residualIntegral + rounding;
      if (rounding <= roundingExcess * rate * Math.max(length, grace))
        return { length, defect, end: last.coordinates, integral: imageOf(step.integral).coordinates };
      if (length * shift < 1) return undefined;
      limit = length / roundingExcess;
    }
  }
}

function weightedNorm(x: readonly number[], weights: readonly number[]): number {
  return x.reduce((sum, value, at) => sum + Math.abs(value) * weights[at], 0);
}

/** Of a matrix that is given by columns, and a vector. */
function product(columns: readonly number[][], x: ArrayLike<number>): number[] {
  return columns.map((_, row) => columns.reduce((sum, column, at) => sum + column[row] * x[at], 0));
}
