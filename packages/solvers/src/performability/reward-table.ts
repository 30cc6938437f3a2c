import type { Arena, Vector } from "../runtime/index.js";
import type { RewardModel } from "./reward-model.js";
import type { Columns } from "./stencil.js";

/**
 * The layout of P(Y <= j cells, and the end is final), for each state and j below `width`. Each row begins with a margin
 * of zeros, which shifted entries read for the negative bounds.
 */
export class RewardTable implements Columns {
  readonly stride: number;

  constructor(
    private readonly model: RewardModel,
    readonly width: number,
    readonly to: number,
  ) {
    this.stride = to + width;
  }

  /** That many tables, as they are at time 0. */
  initial(arena: Arena, count: number): Vector[] {
    const { workspace, size, final } = this.model;
    const { stride, to } = this;
    workspace.require(count * stride, size);
    return Array.from({ length: count }, () => {
      const table = arena.vector(size * stride);
      for (let state = 0; state < size; state++) table.fill(final[state], state * stride + to, (state + 1) * stride);
      return table;
    });
  }

  /** Adds the value at the highest bound, times a weight, to the sum of each start. */
  collect(table: Vector, weight: number, sums: Float64Array): Float64Array {
    const { starts } = this.model;
    for (let start = 0; start < starts.length; start++)
      sums[start] += weight * table[(starts[start] + 1) * this.stride - 1];
    return sums;
  }
}
