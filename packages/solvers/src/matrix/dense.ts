import type { Arena, Vector, Workspace } from "../runtime/index.js";

/** The rows that a thread multiplies at a time. They stay in its second-level cache. */
const BAND_ROWS = 48;

/** Rounds up to what the dense kernels take. */
export function padded(count: number): number {
  return 4 * Math.ceil(count / 4);
}

/** Square matrices of one size, stored by rows of `width`. Rows and columns beyond `size` are padding. */
export class Dense {
  readonly width: number;
  products = 0;

  constructor(
    readonly workspace: Workspace,
    readonly size: number,
  ) {
    this.width = padded(size);
  }

  /** Zeros, in `height` rows. */
  matrix(arena: Arena, height = this.width): Vector {
    return arena.vector(padded(height) * this.width);
  }

  row(matrix: Vector, index: number): Vector {
    return matrix.subarray(index * this.width, (index + 1) * this.width);
  }

  /** c = a b, where b is square and c is neither of the others. */
  multiply(c: Vector, a: Vector, b: Vector): void {
    const { width } = this;
    const height = a.length / width;
    const job = { units: Math.ceil(height / BAND_ROWS), cost: height * width * width };
    this.workspace.kernels.multiplyDense(job, { c, a, b, width, height, bandRows: BAND_ROWS });
    if (height === width) this.products++;
  }

  addToDiagonal(matrix: Vector, value: number): void {
    for (let row = 0; row < this.width; row++) matrix[row * this.width + row] += value;
  }

  transpose(to: Vector, from: Vector): void {
    const { width } = this;
    for (let row = 0; row < width; row++) {
      for (let column = 0; column < width; column++) to[column * width + row] = from[row * width + column];
    }
  }

  /** The greatest sum of magnitudes in a row. */
  norm(matrix: Vector): number {
    let norm = 0;
    for (let row = 0; row < this.size; row++) norm = Math.max(norm, this.workspace.norm(this.row(matrix, row)));
    return norm;
  }

  /** Overwrites `right` with the solution X of `left` X = `right`, by Gauss-Jordan elimination with row pivoting. */
  solve(left: Vector, right: Vector): void {
    const { workspace, width } = this;
    using arena = workspace.arena();
    // Each row is that of `right` and then that of `left`, whose columns are cleared from the last to the first.
    const both = arena.vector(2 * width * width);
    const shares = arena.vector(2 * width);
    const rowOf = (row: number): Vector => both.subarray(2 * width * row, 2 * width * (row + 1));
    for (let row = 0; row < width; row++) {
      rowOf(row).set(this.row(right, row));
      rowOf(row).set(this.row(left, row), width);
    }
    for (let last = width - 1; last >= 0; last--) {
      const column = width + last;
      let pivot = last;
      for (let row = 0; row < last; row++) {
        if (Math.abs(both[2 * width * row + column]) > Math.abs(both[2 * width * pivot + column])) pivot = row;
      }
      workspace.axpby(shares, -1 / rowOf(pivot)[column], rowOf(pivot));
      rowOf(pivot).set(rowOf(last));
      workspace.kernels.eliminateColumn(
        { units: width, cost: width * column },
        { matrix: both, width: 2 * width, pivot: column, shares },
      );
      workspace.axpby(rowOf(last), -1, shares);
    }
    for (let row = 0; row < width; row++) this.row(right, row).set(rowOf(row).subarray(0, width));
  }
}
