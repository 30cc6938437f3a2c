import { tuning } from "../../core/index.js";
import { type Chain, type Dense, padded } from "../../matrix/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import { type Accumulator, termOf } from "../accumulators.js";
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
    const { rows, width } = this;
    const { batch } = tuning.transient.dense;
    // Times on a grid have few distinct remainders. By kind and remainder, the first row that has it:
    const firstRows = [new Map<number, number>(), new Map<number, number>()];
    const distinct = [{ time: step, accumulated: true, at: this.horizons.length }];
    const sources = this.horizons.map(({ time, accumulated = false }, at) => {
      const known = firstRows[Number(accumulated)];
      const source = known.get(time % step) ?? at;
      if (source === at) distinct.push({ time: time % step, accumulated, at });
      known.set(time % step, source);
      return source;
    });
    for (let first = 0; first < distinct.length; first += batch) {
      const horizons = distinct
        .slice(first, first + batch)
        .map(({ time, accumulated, at }) => ({ time, accumulated, sum: this.row(rows, at) }));
      uniformize({ operator: chain, rate, side, start, horizons, tail });
    }
    for (const [at, source] of sources.entries()) rows.copyWithin(at * width, source * width, (source + 1) * width);
  }

  /** Puts one step E before the horizons that are `chosen`. The integral over a step and then r is I(step) + I(r) E. */
  move(matrix: Dense, chosen: (horizon: number) => boolean, step: "double" | "keep"): void {
    const { rows, moved, horizons, width } = this;
    const { size, workspace } = this.chain;
    const integral = this.row(rows, horizons.length);
    matrix.multiplyBlock(rows, moved);
    for (let at = 0; at < horizons.length; at++) {
      if (!chosen(at)) continue;
      const [from, factor] = [at * width, horizons[at].accumulated ? 1 : 0];
      for (let state = 0; state < size; state++) rows[from + state] = moved[from + state] + factor * integral[state];
    }
    if (step === "double") workspace.axpby(integral, 1, integral, 1, this.row(moved, horizons.length));
  }

  addTo(accumulator: Accumulator): void {
    for (const at of this.horizons.keys()) accumulator.add(termOf(this.chain, this.row(this.rows, at)), [at]);
  }

  private row(block: Vector, index: number): Vector {
    return block.subarray(index * this.width, index * this.width + this.chain.size);
  }
}
