// Sidje, "Expokit": each stride projects the generator on a Krylov space, and takes the exponential there.
import type { Arena, Vector } from "../kernels/index.js";
import type { Stats } from "../solver.js";
import { contractedNorm } from "../transient/norm.js";
import type { Evolution, Outcome, TransientMethod } from "../transient/problem.js";
import { Dense } from "./dense.js";
import { march, type Stride, type Strider } from "./marching.js";
import { scaleAndSquare } from "./pade.js";

/** Expokit's dimension, and the least one that is still worth having when memory is short. */
const DIMENSION = 30;
const LEAST_DIMENSION = 5;
/** The vectors that marching keeps, and the last one of the basis. */
const OTHER_VECTORS = 3;
/** The next stride aims this far below the allowed error, and differs from the last by at most this factor. */
const SAFETY = 0.9;
const GREATEST_CHANGE = 10;

class Krylov implements Strider {
  readonly method = "krylov";
  readonly kind = "estimate";
  work = 0;
  private products = 0;
  private readonly basis: Vector[];
  private length: number;

  constructor(
    arena: Arena,
    private readonly evolution: Evolution,
  ) {
    const { workspace, size, exitRates } = evolution.chain;
    workspace.require(LEAST_DIMENSION + OTHER_VECTORS, size);
    const dimension = Math.min(DIMENSION, workspace.roomFor(size) - OTHER_VECTORS);
    this.basis = Array.from({ length: dimension + 1 }, () => arena.vector(size));
    this.length = dimension / 4 / exitRates.maximum;
  }

  get stats(): Stats {
    return { iterations: this.products, dimension: this.basis.length - 1 };
  }

  stride(x: Vector, area: Vector | undefined, longest: number, wantedPace: number): Stride {
    const { chain, side } = this.evolution;
    const { workspace } = chain;
    const norm = contractedNorm(side, x);
    if (norm === 0) return { length: longest, defect: 0 };
    // The squares of a vector that has mostly leaked would underflow.
    workspace.combine(this.basis[0], 1 / norm, x);
    const scale = norm * this.normalise(this.basis[0]);
    const roundingPace = Number.EPSILON * norm * (Math.max(0, chain.exitRates.maximum) + 1 / longest);
    const pace = Math.max(wantedPace, roundingPace);
    const columns = this.arnoldi(pace / (8 * scale));
    const size = columns.length;
    // The projected solution satisfies the equation but for this, times its last coordinate.
    const residual = scale * columns[size - 1][size] * contractedNorm(side, this.basis[size]);
    for (let length = Math.min(longest, size < this.basis.length - 1 ? longest : this.length); ; ) {
      const [end, mean, early] = this.project(columns, length);
      // Two averages of that coordinate, in case it changes sign and one of them cancels.
      const excess = (2 * residual * Math.max(Math.abs(mean[size - 1]), 2 * Math.abs(early[size - 1]))) / pace;
      const change = Number.isFinite(excess) ? SAFETY * excess ** (-2 / size) : 0;
      const next = length * Math.min(GREATEST_CHANGE, Math.max(1 / GREATEST_CHANGE, change));
      if (excess <= 1) {
        if (length < longest || next > this.length) this.length = next;
        for (let at = 0; at < size; at++) {
          workspace.combine(x, at > 0 ? 1 : 0, x, scale * end[at], this.basis[at]);
          if (area) workspace.combine(area, 1, area, scale * length * mean[at], this.basis[at]);
        }
        return { length, defect: ((excess * pace) / 2 + roundingPace) * length };
      }
      length = next;
    }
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
        workspace.combine(next, 1, next, -overlap, earlier);
        return overlap;
      });
      const rest = this.normalise(next);
      columns.push([...column, rest]);
      this.products++;
      this.work += chain.pass.cost + 2 * last * chain.size;
      if (rest * Math.sqrt(chain.size) <= breakdown || last === chain.size) break;
    }
    return columns;
  }

  private normalise(x: Vector): number {
    const { workspace } = this.evolution.chain;
    const length = Math.sqrt(workspace.dot(x, x));
    if (length > 0) workspace.combine(x, 1 / length, x);
    return length;
  }

  /** The first columns of exp, phi 1 and phi 2 of `length * H`, from one exponential of a bordered matrix. */
  private project(columns: readonly number[][], length: number): number[][] {
    const { workspace } = this.evolution.chain;
    const size = columns.length;
    const dense = new Dense(workspace, size + 2);
    using arena = workspace.arena();
    const matrix = dense.matrix(arena);
    columns.forEach((column, at) => {
      for (let row = 0; row < Math.min(size, column.length); row++)
        matrix[row * dense.width + at] = length * column[row];
    });
    matrix[size] = 1;
    matrix[size * dense.width + size + 1] = 1;
    scaleAndSquare(dense, matrix);
    this.work += dense.products * dense.width ** 3;
    return [0, size, size + 1].map((column) => columns.map((_, row) => matrix[row * dense.width + column]));
  }
}

export const krylov: TransientMethod = (evolution, tally, options) => {
  using arena = evolution.chain.workspace.arena();
  return march(evolution, tally, new Krylov(arena, evolution), options) as Outcome;
};
