import { Poisson } from "../core/index.js";
import { type Chain, Dense } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import type { Evolution, Horizon } from "../transient/problem.js";
import { addWhole, type Tally, termOf } from "../transient/tally.js";

/** The vector of each horizon as a row of a matrix, and in one more row the integral over the present step. */
export class Rows {
  private readonly dense: Dense;
  private readonly rows: Vector;
  private readonly moved: Vector;

  constructor(
    arena: Arena,
    private readonly chain: Chain,
    private readonly horizons: readonly Horizon[],
  ) {
    this.dense = new Dense(chain.workspace, chain.size + 1);
    this.rows = this.dense.matrix(arena, horizons.length + 1);
    this.moved = this.dense.matrix(arena, horizons.length + 1);
  }

  /** Covers what remains of each time after whole steps, by plain uniformization. */
  begin({ side, start }: Evolution, rate: number, step: number, negligible: number): void {
    const { chain } = this;
    const parts = [
      ...this.horizons.map(({ time, accumulated }) => ({
        jumps: new Poisson(rate * (time % step), negligible),
        accumulated,
      })),
      { jumps: new Poisson(rate * step, negligible), accumulated: true },
    ];
    using arena = chain.workspace.arena();
    let [x, next] = [arena.copyOf(start), arena.vector(chain.size)];
    for (let power = 0; power <= parts[parts.length - 1].jumps.last; power++) {
      parts.forEach(({ jumps, accumulated }, at) => {
        const row = this.row(this.rows, at);
        chain.workspace.axpby(row, 1, row, accumulated ? jumps.tail(power) / rate : jumps.weight(power), x);
      });
      chain.multiply(side, x, next, 1 / rate, rate);
      [x, next] = [next, x];
    }
  }

  /** Puts one step before the horizons that are `chosen`. The integral over a step and then r is I(step) + I(r) E. */
  move(matrix: Vector, chosen: (horizon: number) => boolean, step: "double" | "keep"): void {
    const { workspace } = this.chain;
    const { rows, moved, horizons } = this;
    const integral = this.row(rows, horizons.length);
    this.dense.multiply(moved, rows, matrix);
    horizons.forEach(({ accumulated }, at) => {
      if (chosen(at)) workspace.axpby(this.row(rows, at), 1, this.row(moved, at), accumulated ? 1 : 0, integral);
    });
    if (step === "double") workspace.axpby(integral, 1, integral, 1, this.row(moved, horizons.length));
  }

  addTo(tally: Tally): void {
    for (let at = 0; at < this.horizons.length; at++) addWhole(tally, at, termOf(this.chain, this.row(this.rows, at)));
  }

  private row(matrix: Vector, index: number): Vector {
    return this.dense.row(matrix, index).subarray(0, this.chain.size);
  }
}
