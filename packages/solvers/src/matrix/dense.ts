import { type Arena, serial, type Vector, type Workspace } from "../runtime/index.js";
import type { Operator, Side } from "./operator.js";

/** The rows that a thread multiplies at a time. They stay in its second-level cache. */
const BAND_ROWS = 48;

/** Rounds up to what the dense kernels take. */
export function padded(count: number): number {
  return 4 * Math.ceil(count / 4);
}

/** A square matrix, stored by rows of `width`. Rows and columns beyond `size` are padding. It begins as 0. */
export class Dense implements Operator {
  readonly width: number;
  readonly cost: number;
  readonly values: Vector;

  constructor(
    readonly workspace: Workspace,
    arena: Arena,
    readonly size: number,
  ) {
    this.width = padded(size);
    this.cost = size * size;
    this.values = arena.vector(this.width * this.width);
  }

  row(index: number): Vector {
    return this.values.subarray(index * this.width, index * this.width + this.size);
  }

  multiply(side: Side, x: Vector, y: Vector, scale = 1, shift = 0): void {
    const { values: matrix, width, size } = this;
    this.workspace.kernels.applyDense(serial(), { matrix, width, size, x, y, isLeft: side === "left", scale, shift });
  }

  /** Y = X A, for blocks of rows of `width` whose height is padded too. Y is neither of the others. */
  multiplyBlock(x: Vector, y: Vector): void {
    const { width } = this;
    const height = x.length / width;
    const job = { units: Math.ceil(height / BAND_ROWS), cost: height * width * width };
    this.workspace.kernels.multiplyDense(job, { c: y, a: x, b: this.values, width, height, bandRows: BAND_ROWS });
  }

  /** Becomes A B, and is neither of them. */
  setProduct(a: Dense, b: Dense): void {
    b.multiplyBlock(a.values, this.values);
  }

  /** Becomes `keep` times itself, plus `factor` times the other. */
  add(factor: number, other: Dense, keep = 1): void {
    this.workspace.axpby(this.values, keep, this.values, factor, other.values);
  }

  addToDiagonal(value: number): void {
    for (let row = 0; row < this.width; row++) this.values[row * this.width + row] += value;
  }

  setTranspose({ values: from }: Dense): void {
    const { width, values } = this;
    for (let row = 0; row < width; row++) {
      for (let column = 0; column < width; column++) values[column * width + row] = from[row * width + column];
    }
  }

  /** The greatest sum of magnitudes in a row. */
  norm(): number {
    let norm = 0;
    for (let row = 0; row < this.size; row++) norm = Math.max(norm, this.workspace.norm(this.row(row)));
    return norm;
  }

  /** Overwrites B with the solution X of A X = B, by Gauss-Jordan elimination with row pivoting. */
  solve(right: Dense): void {
    const { workspace, size } = this;
    using arena = workspace.arena();
    // Each row is that of B and then that of A, whose columns are cleared from the last to the first.
    const width = 2 * size;
    const [both, pivotRow] = [arena.vector(size * width), arena.vector(width)];
    const rowOf = (row: number): Vector => both.subarray(width * row, width * (row + 1));
    for (let row = 0; row < size; row++) {
      both.set(right.row(row), width * row);
      both.set(this.row(row), width * row + size);
    }
    for (let last = size - 1; last >= 0; last--) {
      const column = size + last;
      let pivot = last;
      for (let row = 0; row < last; row++) {
        if (Math.abs(both[width * row + column]) > Math.abs(both[width * pivot + column])) pivot = row;
      }
      workspace.axpby(pivotRow, -1 / both[width * pivot + column], rowOf(pivot));
      rowOf(pivot).set(rowOf(last));
      const job = { units: size, cost: size * column };
      workspace.kernels.eliminateColumn(job, { matrix: both, width, pivot: column, pivotRow });
      workspace.axpby(rowOf(last), -1, pivotRow);
    }
    for (let row = 0; row < size; row++) right.row(row).set(rowOf(row).subarray(0, size));
  }
}
