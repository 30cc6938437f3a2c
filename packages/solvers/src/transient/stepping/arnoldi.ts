// An orthonormal basis of a Krylov space. The steppers' bounds rest on A V = V H + h v e', and not on its orthogonality.
import { tuning } from "../../core/index.js";
import { type Chain, combine } from "../../matrix/index.js";
import { type Arena, elementwise, type Vector } from "../../runtime/index.js";

/** The two of the integrator, and the last one of the basis. */
export const OTHER_VECTORS = 3;

/** The work of making so many vectors orthogonal. */
export function orthogonalWork({ size }: Chain, dimension: number): number {
  return (dimension * dimension * (2 * size + tuning.transient.krylov.callCost)) / 2;
}

export class Arnoldi {
  readonly basis: readonly Vector[];

  constructor(
    arena: Arena,
    private readonly chain: Chain,
    mostDimension: number,
  ) {
    const { workspace, size } = chain;
    workspace.require(tuning.transient.krylov.leastDimension + OTHER_VECTORS, size);
    const dimension = Math.min(mostDimension, workspace.roomFor(size) - OTHER_VECTORS);
    this.basis = Array.from({ length: dimension + 1 }, () => arena.vector(size));
  }

  /** Starts from x, whose norm is given, and returns its coordinate. */
  begin(x: Vector, norm: number): number {
    // The squares of a vector that has mostly leaked would underflow.
    this.chain.workspace.axpby(this.basis[0], 1 / norm, x);
    return norm * this.normalise(this.basis[0]);
  }

  /** The columns of the Hessenberg matrix of an operator. It ends early if the space is all but invariant. */
  columns(apply: (x: Vector, image: Vector) => void, breakdown: number): number[][] {
    const { basis, chain } = this;
    const columns: number[][] = [];
    for (let last = 1; last < basis.length; last++) {
      apply(basis[last - 1], basis[last]);
      const column = this.orthogonalise(last);
      const rest = this.normalise(basis[last]);
      columns.push([...column, rest]);
      if (rest * Math.sqrt(chain.size) <= breakdown || last === chain.size) break;
    }
    return columns;
  }

  /** x = keep x + the vector with these coordinates */
  addTo(x: Vector, keep: number, coordinates: ArrayLike<number>, scale: number): void {
    const weights = Array.from(coordinates, (coordinate) => scale * coordinate);
    combine(this.chain.workspace, x, [x, ...this.basis.slice(0, weights.length)], [keep, ...weights]);
  }

  /** Modified Gram-Schmidt, by four vectors at a time, which halves the traffic. */
  private orthogonalise(last: number): number[] {
    const { workspace } = this.chain;
    const x = this.basis[last];
    const column: number[] = [];
    for (let first = 0; first < last; first += 4) {
      const earlier = this.basis.slice(first, Math.min(first + 4, last));
      const [a, b = a, c = a, d = a] = earlier;
      const dots = workspace.kernels.fourDots(elementwise(x), { x, a, b, c, d });
      const overlaps = earlier.map((_, at) => dots.sum(at));
      combine(workspace, x, [x, ...earlier], [1, ...overlaps.map((overlap) => -overlap)]);
      column.push(...overlaps);
    }
    return column;
  }

  private normalise(x: Vector): number {
    const { workspace } = this.chain;
    const length = Math.sqrt(workspace.dot(x, x));
    if (length > 0) workspace.axpby(x, 1 / length, x);
    return length;
  }
}
