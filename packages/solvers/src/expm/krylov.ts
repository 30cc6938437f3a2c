// Sidje, "Expokit": each stride projects the generator on a Krylov space, and takes the exponential there. The projected
// solution satisfies the equation but for a multiple of the next basis vector, which the chain cannot make larger. So
// the integral of that residual bounds the error, where Expokit has an estimate.
import type { Arena, Chain, Vector } from "../kernels/index.js";
import type { Stats } from "../solver.js";
import { contractedNorm } from "../transient/norm.js";
import type { Evolution, Outcome, TransientMethod } from "../transient/problem.js";
import { march, roundingPace, type Stride, type Strider, unrestOf } from "./marching.js";
import { MOST_PROJECTION_BYTES, Projection, TYPICAL_PROJECTION_WORK } from "./projection.js";

/** Expokit's dimension, and the least one that is still worth having when memory is short. */
const DIMENSION = 30;
const LEAST_DIMENSION = 5;
/** The vectors that marching keeps, and the last one of the basis. */
const OTHER_VECTORS = 3;
/** What a dot product and a subtraction cost besides their elements, in multiplications. */
const CALL_COST = 500;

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
    if (norm === 0) return { length: longest, defect: 0 };
    // The squares of a vector that has mostly leaked would underflow.
    workspace.combine(this.basis[0], 1 / norm, x);
    const scale = norm * this.normalise(this.basis[0]);
    const unrest = unrestOf(this.evolution, x, longest);
    const rounding = roundingPace(this.evolution, x, unrest) + (Number.EPSILON * norm) / longest;
    const pace = Math.max(wantedPace, rounding);
    const columns = this.arnoldi(pace / (8 * scale));
    const size = columns.length;
    // The residual is this, times the last coordinate of the projected solution.
    const residual = scale * columns[size - 1][size] * contractedNorm(side, this.basis[size]);
    const { length, end, integral, excess } = this.projection.longestPiece(columns, longest, pace / residual);
    for (let at = 0; at < size; at++) {
      workspace.combine(x, at > 0 ? 1 : 0, x, scale * end[at], this.basis[at]);
      if (area) workspace.combine(area, 1, area, scale * integral[at], this.basis[at]);
    }
    return { length, defect: residual * excess + rounding * length };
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
      if (rest * Math.sqrt(chain.size) <= breakdown || last === chain.size) break;
    }
    this.arnoldiWork += arnoldiWork(chain, columns.length);
    return columns;
  }

  private normalise(x: Vector): number {
    const { workspace } = this.evolution.chain;
    const length = Math.sqrt(workspace.dot(x, x));
    if (length > 0) workspace.combine(x, 1 / length, x);
    return length;
  }
}

export const krylov: TransientMethod = (evolution, tally, options) => {
  using arena = evolution.chain.workspace.arena();
  return march(evolution, tally, new Krylov(arena, evolution), options) as Outcome;
};
