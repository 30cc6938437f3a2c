// Sidje, "Expokit": each stride projects the generator on a Krylov space, and takes the exponential there. The projected
// solution satisfies the equation but for a multiple of the next basis vector, which the chain cannot make larger. So
// the integral of that residual bounds the error, where Expokit has an estimate.

import type { Stats } from "../core/index.js";
import { type Chain, contractedNorm } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import type { Evolution, Outcome, TransientMethod } from "../transient/problem.js";
import { march, roundingBy, roundingPace, type Stride, type Strider } from "./marching.js";
import { MOST_PROJECTION_BYTES, Projection, TYPICAL_PROJECTION_WORK } from "./projection.js";

/** Expokit's dimension, and the least one that is still worth having when memory is short. */
const DIMENSION = 30;
const LEAST_DIMENSION = 5;
/** The vectors that marching keeps, and the last one of the basis. */
const OTHER_VECTORS = 3;
/** What a dot product and a subtraction cost besides their elements, in multiplications. */
const CALL_COST = 500;
/** Up to this share of the pace, rounding is not worth measuring. */
const NEGLIGIBLE_PACES = 0.25;
/**
 * A stride is cut short if its rounding exceeds both so many paces and this share of what is allowed until the horizon.
 * The share doubles with each cut, so that there are few.
 */
const BEARABLE_PACES = 4;
const FIRST_BEARABLE_SHARE = 0.02;

/** Whether there is room for the full dimension, and for a few vectors of another method. */
export function krylovFits({ workspace, size }: Chain): boolean {
  return workspace.heap.available >= 8 * size * (DIMENSION + 3 * OTHER_VECTORS) + MOST_PROJECTION_BYTES;
}

export function krylovStrideWork(chain: Chain): number {
  return arnoldiWork(chain, DIMENSION) + TYPICAL_PROJECTION_WORK;
}

function arnoldiWork({ pass, size }: Chain, dimension: number): number {
  return dimension * (pass.cost + (dimension * (2 * size + CALL_COST)) / 2);
}

export class Krylov implements Strider {
  readonly method = "krylov";
  products = 0;
  private arnoldiWork = 0;
  private bearableShare = FIRST_BEARABLE_SHARE;
  private readonly basis: Vector[];
  private readonly projection: Projection;

  constructor(
    arena: Arena,
    private readonly evolution: Evolution,
  ) {
    const { workspace, size } = evolution.chain;
    workspace.require(LEAST_DIMENSION + OTHER_VECTORS, size);
    const dimension = Math.min(DIMENSION, workspace.roomFor(size) - OTHER_VECTORS);
    this.basis = Array.from({ length: dimension + 1 }, () => arena.vector(size));
    this.projection = new Projection(arena, workspace);
  }

  get work(): number {
    return this.arnoldiWork + this.projection.work;
  }

  get stats(): Stats {
    return { dimension: this.basis.length - 1 };
  }

  stride(x: Vector, area: Vector | undefined, longest: number, wantedPace: number): Stride {
    const { chain, side } = this.evolution;
    const { workspace } = chain;
    const norm = contractedNorm(side, x);
    if (norm === 0) return { length: longest, defect: 0, relative: 0 };
    // The squares of a vector that has mostly leaked would underflow.
    workspace.axpby(this.basis[0], 1 / norm, x);
    const scale = norm * this.normalise(this.basis[0]);
    const pace = Math.max(wantedPace, roundingPace(this.evolution, x) + (Number.EPSILON * norm) / longest);
    const columns = this.arnoldi(pace / (8 * scale));
    const size = columns.length;
    // The residual is this, times the last coordinate of the projected solution.
    const residual = scale * columns[size - 1][size] * contractedNorm(side, this.basis[size]);
    const pieceUpTo = (limit: number) => {
      const piece = this.projection.longestPiece(columns, limit, pace / residual);
      const most = norm * roundingBy(chain, piece.length);
      if (most <= NEGLIGIBLE_PACES * pace * piece.length) return { ...piece, rounding: most };
      const measured = scale * this.roundingOf(columns, piece.usage) + Number.EPSILON * norm;
      // The usage is taken over a longer time than the piece, in which the projected solution may overflow.
      return { ...piece, rounding: Math.min(most, measured || most) };
    };
    let piece = pieceUpTo(longest);
    // The basis of an unsettled vector builds the slow states from fast ones that cancel. After a short stride it may not.
    if (piece.rounding > pace * Math.max(BEARABLE_PACES * piece.length, this.bearableShare * longest)) {
      piece = pieceUpTo((piece.length * pace * this.bearableShare * longest) / piece.rounding);
      this.bearableShare *= 2;
    }
    const { length, end, integral, excess, rounding } = piece;
    for (let at = 0; at < size; at++) {
      workspace.axpby(x, at > 0 ? 1 : 0, x, scale * end[at], this.basis[at]);
      if (area) workspace.axpby(area, 1, area, scale * integral[at], this.basis[at]);
    }
    return { length, defect: residual * excess + rounding, relative: rounding / norm };
  }

  /** Each basis vector brings the rounding of its inflow, its outflow and its column, for as long as it is used. */
  private roundingOf(columns: readonly number[][], usage: readonly number[]): number {
    const { basis, evolution } = this;
    const norms = basis.slice(0, columns.length + 1).map((vector) => contractedNorm(evolution.side, vector));
    return columns.reduce((total, column, at) => {
      const subtracted = column.reduce((sum, entry, row) => sum + Math.abs(entry) * norms[row], 0);
      return total + usage[at] * (2 * roundingPace(evolution, basis[at]) + Number.EPSILON * subtracted);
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

export const krylov: TransientMethod = (evolution, tally, options) =>
  march(evolution, tally, (arena) => new Krylov(arena, evolution), options) as Outcome;
