import { type Chain, type Dense, padded } from "../../matrix/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import { type Accumulator, addWhole, termOf } from "../accumulators.js";
import type { Evolution, Horizon } from "../problem.js";
import { uniformize } from "../uniformization/poisson-series.js";

/** The vector of each horizon as a row of a block, and in one more row the integral over the present step. */
export class Rows {
  private readonly width: number;
  private readonly rows: Vector;
  private readonly moved: Vector;

  constructor(
    arena: Arena,
    private readonly chain: Chain,
    private readonly horizons: readonly Horizon[],
  ) {
    this.width = padded(chain.size + 1);
    [this.rows, this.moved] = [0, 1].map(() => arena.vector(padded(horizons.length + 1) * this.width));
  }

  /** Covers what remains of each time after whole steps. */
  begin({ chain, side, start }: Evolution, rate: number, step: number, tail: number): void {
    const remainders = this.horizons.map(({ time, accumulated }) => ({ time: time % step, accumulated }));
    const horizons = [...remainders, { time: step, accumulated: true }].map((horizon, at) => ({
      ...horizon,
      sum: this.row(this.rows, at),
    }));
    uniformize({ operator: chain, rate, side, start, horizons, tail });
  }

  /** Puts one step E before the horizons that are `chosen`. The integral over a step and then r is I(step) + I(r) E. */
  move(matrix: Dense, chosen: (horizon: number) => boolean, step: "double" | "keep"): void {
    const { workspace } = this.chain;
    const { rows, moved, horizons } = this;
    const integral = this.row(rows, horizons.length);
    matrix.multiplyBlock(rows, moved);
    horizons.forEach(({ accumulated }, at) => {
      if (chosen(at)) workspace.axpby(this.row(rows, at), 1, this.row(moved, at), accumulated ? 1 : 0, integral);
    });
    if (step === "double") workspace.axpby(integral, 1, integral, 1, this.row(moved, horizons.length));
  }

  addTo(accumulator: Accumulator): void {
    for (const at of this.horizons.keys()) addWhole(accumulator, at, termOf(this.chain, this.row(this.rows, at)));
  }

  private row(block: Vector, index: number): Vector {
    return block.subarray(index * this.width, index * this.width + this.chain.size);
  }
}
