// The small system y' = H y, y(0) = e1, on which a Krylov stride runs. The stride's error is at most a known factor times
// the integral of |f|, where f is the last coordinate of y. Cauchy and Schwarz bound that, piece by piece, by integrals
// of f², and those come from Gramians that double with the exponential.

import { Dense } from "../matrix/index.js";
import type { Arena, Vector, Workspace } from "../runtime/index.js";
import { padeChange } from "./pade.js";

/** The most rows of H. */
const WIDTH = 32;
/** The norm of H times the shortest rung. On it, `WIDTH` terms of the Taylor series give y to 1e-26. */
const SHORTEST_RUNG = 2;
/** A stride is lengthened by up to this many halves, quarters and so on. */
const REFINEMENTS = 3;
/** The cost of a rung and of the first one, in multiplications of a sparse product. */
const RUNG_COST = 2 * WIDTH ** 3;
const FIRST_RUNG_COST = 4 * RUNG_COST;
export const TYPICAL_PROJECTION_WORK = FIRST_RUNG_COST + 6 * RUNG_COST;
/** Two matrices for each rung up to any horizon that doubles can resolve. */
export const MOST_PROJECTION_BYTES = 2 * 64 * 8 * WIDTH ** 2;

/** The solution on [0, length]. */
interface Piece {
  readonly length: number;
  /** y at the end, and its integral. */
  readonly end: number[];
  readonly integral: number[];
  /** At least the integral of |f|. */
  readonly excess: number;
  /** The last row of exp(length H). */
  readonly lastRow: number[];
}

export interface MeasuredPiece extends Piece {
  /** By coordinate, at least the integral of its magnitude. */
  readonly usage: number[];
}

interface Rung {
  readonly length: number;
  /** exp(length H) - I. Beside the 1, a slow decay would lose a unit of rounding for every jump. */
  readonly change: Vector;
  readonly integral: number[];
  /** Z, such that Z Z' is the integral of y y'. The square itself would lose f in its rounding. */
  readonly root: Vector;
}

export class Projection {
  work = 0;
  private readonly dense: Dense;
  /** Row k has the coefficients of s^k in the orthonormal Legendre polynomials on [0, 1]. */
  private readonly legendre: Vector;
  private readonly moved: Vector;
  private readonly spare: Vector;

  constructor(arena: Arena, workspace: Workspace) {
    this.dense = new Dense(workspace, WIDTH);
    [this.legendre, this.moved, this.spare] = [0, 1, 2].map(() => this.dense.matrix(arena));
    for (let power = 0; power < WIDTH; power++) {
      for (let degree = 0, share = 1 / (power + 1); degree <= power; degree++) {
        this.legendre[power * WIDTH + degree] = share * Math.sqrt(2 * degree + 1);
        share *= (power - degree) / (power + degree + 2);
      }
    }
  }

  /** About the longest piece, up to `longest`, whose excess is at most `pace` per time unit. H is given by columns. */
  longestPiece(columns: readonly number[][], longest: number, pace: number): MeasuredPiece {
    for (let shortest = Number.POSITIVE_INFINITY; ; ) {
      using arena = this.dense.workspace.arena();
      const rungs = [this.firstRung(arena, columns, Math.min(longest, shortest), longest)];
      const fits = ({ length, excess }: Piece): boolean =>
        length <= longest && Number.isFinite(excess) && excess <= pace * length;
      let piece = extended(emptyPiece(columns.length), rungs[0]);
      let [best, below] = fits(piece) ? [piece, 0] : [undefined, 0];
      // Near a steady state f dies out, so a long piece may fit where a short one does not.
      while (piece.length < longest && piece.excess <= pace * longest) {
        const rung = rungs[rungs.length - 1];
        piece = extended(piece, rung);
        if (fits(piece)) [best, below] = [piece, rungs.length];
        rungs.push(this.doubled(arena, rung, columns.length));
      }
      shortest = rungs[0].length / 16;
      if (!best) continue;
      for (const rung of rungs.slice(Math.max(0, below - REFINEMENTS), below).reverse()) {
        const longer = extended(best, rung);
        if (fits(longer)) best = longer;
      }
      const { length } = best;
      const { root } = rungs.find((rung) => rung.length >= length) as Rung;
      const usage = columns.map((_, row) => Math.sqrt(length) * Math.hypot(...this.dense.row(root, row)));
      return { ...best, usage };
    }
  }

  /** Its length is `whole` over a power of two, and at most `most`. */
  private firstRung(arena: Arena, columns: readonly number[][], most: number, whole: number): Rung {
    const { dense } = this;
    const [change, root] = [dense.matrix(arena), dense.matrix(arena)];
    columns.forEach((column, at) => {
      for (let row = 0; row < Math.min(columns.length, column.length); row++) change[row * WIDTH + at] = column[row];
    });
    const length = whole / 2 ** Math.ceil(Math.log2(whole / Math.min(most, SHORTEST_RUNG / dense.norm(change))));
    dense.workspace.axpby(change, length, change);
    let term = unit(0);
    for (let power = 0; power < WIDTH; power++) {
      for (let row = 0; row < WIDTH; row++) this.spare[row * WIDTH + power] = Math.sqrt(length) * term[row];
      term = timesColumn(change, term, 1 / (power + 1));
    }
    dense.multiply(root, this.spare, this.legendre);
    padeChange(dense, change);
    this.work += FIRST_RUNG_COST;
    return { length, change, root, integral: timesColumn(root, unit(0), Math.sqrt(length)) };
  }

  private doubled(arena: Arena, { length, change, integral, root }: Rung, size: number): Rung {
    const { dense, moved } = this;
    const [square, merged] = [dense.matrix(arena), dense.matrix(arena)];
    dense.multiply(square, change, change);
    dense.workspace.axpby(square, 1, square, 2, change);
    dense.multiply(moved, change, root);
    dense.workspace.axpby(moved, 1, moved, 1, root);
    this.spare.set(root);
    dense.workspace.kernels.mergeRoots(
      { units: 1, cost: 0 },
      { triangle: merged, a: moved, b: this.spare, width: WIDTH, size },
    );
    this.work += RUNG_COST;
    return { length: 2 * length, change: square, root: merged, integral: sum(integral, advanced(change, integral)) };
  }
}

function emptyPiece(size: number): Piece {
  return { length: 0, end: unit(0), integral: zeros(), excess: 0, lastRow: unit(size - 1) };
}

function extended(piece: Piece, { length, change, integral, root }: Rung): Piece {
  return {
    length: piece.length + length,
    end: advanced(change, piece.end),
    integral: sum(integral, advanced(change, piece.integral)),
    excess: piece.excess + Math.sqrt(length) * Math.hypot(...rowTimes(piece.lastRow, root)),
    lastRow: sum(piece.lastRow, rowTimes(piece.lastRow, change)),
  };
}

function advanced(change: Vector, column: number[]): number[] {
  return sum(column, timesColumn(change, column));
}

function sum(first: number[], second: number[]): number[] {
  return first.map((value, row) => value + second[row]);
}

function zeros(): number[] {
  return new Array<number>(WIDTH).fill(0);
}

function unit(position: number): number[] {
  return zeros().fill(1, position, position + 1);
}

function timesColumn(matrix: Vector, column: number[], scale = 1): number[] {
  const product = zeros();
  for (let row = 0; row < WIDTH; row++) {
    let total = 0;
    for (let at = 0; at < WIDTH; at++) total += matrix[row * WIDTH + at] * column[at];
    product[row] = scale * total;
  }
  return product;
}

function rowTimes(row: number[], matrix: Vector): number[] {
  const product = zeros();
  for (let at = 0; at < WIDTH; at++) {
    for (let column = 0; column < WIDTH; column++) product[column] += row[at] * matrix[at * WIDTH + column];
  }
  return product;
}
