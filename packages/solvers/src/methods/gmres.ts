// Saad and Schultz, "GMRES: a generalized minimal residual algorithm for solving nonsymmetric linear systems", restarted.
// Symmetric Gauss-Seidel is G(x) = T x + c, so preconditioned from the left the system is (I - T) x = c, and its residual
// is G(x) - x. A stationary system is singular, but the Krylov space lies in the range of I - T, where it is regular.
import { type OptionTable, type OptionValues, tuning } from "../core/index.js";
import {
  fixedPoint,
  gaussSeidel,
  type Iteration,
  type IterationScheme,
  type LinearSystem,
  SYMMETRIC,
  type WorkVectors,
} from "../iterative/index.js";
import { iterationOptions, type LinearOptions } from "../linear/index.js";
import type { Vector } from "../runtime/index.js";

/** As in PETSc. */
const DEFAULT_RESTART = 30;

export const gmresOptions = {
  certify: iterationOptions.certify,
  restart: {
    type: "number",
    summary: `Krylov vectors before a restart (default ${DEFAULT_RESTART})`,
    rule: "a whole number from 1",
    holds: (count: number) => Number.isInteger(count) && count >= 1,
  },
} as const satisfies OptionTable;

/** A step is one cycle, between a plain step that gives its residual and one that measures its result. */
export function gmres(
  system: LinearSystem,
  { restart = DEFAULT_RESTART }: LinearOptions & OptionValues<typeof gmresOptions>,
): IterationScheme {
  const plain = fixedPoint(system, gaussSeidel(system, SYMMETRIC), { name: "gmres" });
  const homogeneous = gaussSeidel({ ...system, b: undefined }, SYMMETRIC);
  return {
    ...plain,
    step(vectors) {
      const first = plain.step(vectors);
      // The 2-norm sees only the large elements. Once those are exact, the small ones are left to the plain steps.
      const noise = tuning.linear.acceleration.leastChange * first.norm;
      const dimension = Math.min(restart, system.chain.size, vectors.room);
      if (!(first.changeNorm > noise) || dimension < 1) return first;
      const sweeps = cycle(vectors, homogeneous, dimension, first.changeNorm, noise);
      const last = plain.step(vectors);
      return { ...last, sweeps: first.sweeps + sweeps + last.sweeps };
    },
  };
}

/**
 * From G(x) in `current` and r = G(x) - x in `change`, whose 1-norm is given, makes `current` the vector with the least
 * residual in x + span(r, T r, ...). It ends early where that is below `noise`. Returns the sweeps.
 */
function cycle(vectors: WorkVectors, homogeneous: Iteration, dimension: number, norm: number, noise: number): number {
  const { workspace } = vectors.chain;
  const { current, change, spare } = vectors;
  const normalise = (vector: Vector): number => {
    const length = Math.sqrt(workspace.dot(vector, vector));
    if (length > 0) workspace.axpby(vector, 1 / length, vector);
    return length;
  };
  workspace.axpby(current, 1, current, -1, change);
  // Scaled first, so that its squares neither underflow nor overflow.
  workspace.axpby(change, 1 / norm, change);
  const leastSquares = new HessenbergLeastSquares(norm * normalise(change));
  const basis = [change];
  let sweeps = 0;
  while (basis.length <= dimension && leastSquares.residual > noise) {
    const [last, next] = [basis[basis.length - 1], vectors.borrow()];
    workspace.axpby(next, 1, last);
    sweeps += homogeneous.step({ current: next, spare });
    workspace.axpby(next, 1, last, -1, next);
    // Arnoldi, with modified Gram-Schmidt.
    const column = basis.map((vector) => {
      const product = workspace.dot(vector, next);
      workspace.axpby(next, 1, next, -product, vector);
      return product;
    });
    basis.push(next);
    if (!leastSquares.add(column, normalise(next))) break;
  }
  for (const [index, weight] of leastSquares.solve().entries())
    workspace.axpby(current, 1, current, weight, basis[index]);
  for (const vector of basis.slice(1)) vectors.release(vector);
  return sweeps;
}

/** Minimises |beta e_1 - H y| as the Hessenberg matrix H grows. Givens rotations keep it triangular. */
class HessenbergLeastSquares {
  private readonly columns: number[][] = [];
  private readonly rotations: { cosine: number; sine: number }[] = [];
  private readonly rightSide: number[];

  constructor(beta: number) {
    this.rightSide = [beta];
  }

  get residual(): number {
    return Math.abs(this.rightSide[this.columns.length]);
  }

  /** Takes a column down to the diagonal, and its entry below. False if it depends on the others, and is left out. */
  add(column: number[], below: number): boolean {
    const { columns, rotations, rightSide } = this;
    rotations.forEach(({ cosine, sine }, row) => {
      const [upper, lower] = [column[row], column[row + 1]];
      column[row] = cosine * upper + sine * lower;
      column[row + 1] = cosine * lower - sine * upper;
    });
    const last = columns.length;
    const diagonal = Math.hypot(column[last], below);
    if (!(diagonal > Number.EPSILON)) return false;
    const [cosine, sine] = [column[last] / diagonal, below / diagonal];
    column[last] = diagonal;
    columns.push(column);
    rotations.push({ cosine, sine });
    rightSide.push(-sine * rightSide[last]);
    rightSide[last] *= cosine;
    return true;
  }

  solve(): number[] {
    const { columns } = this;
    const y = this.rightSide.slice(0, columns.length);
    for (let index = y.length - 1; index >= 0; index--) {
      y[index] /= columns[index][index];
      for (let row = 0; row < index; row++) y[row] -= columns[index][row] * y[index];
    }
    return y;
  }
}
