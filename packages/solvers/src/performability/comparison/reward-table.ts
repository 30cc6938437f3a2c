import type { Arena, Vector } from "../../runtime/index.js";
import type { RewardModel } from "../model/reward-model.js";
import { type Columns, Stencil } from "../model/stencil.js";

/** Element j of `row` receives `weight` times element `j - shift` of `source`. */
export type ShiftVisitor = (row: number, source: number, weight: number, shift?: number) => void;

/**
 * The layout of P(Y <= j cells, and the end is final), for each state and j below `width`. Each row begins with a margin
 * of zeros up to the column `to`, which shifted entries read for the negative bounds.
 */
export class RewardTable implements Columns {
  readonly stride: number;
  readonly from = 0;
  readonly pitch = 1;

  constructor(
    private readonly model: RewardModel,
    readonly width: number,
    readonly to: number,
  ) {
    this.stride = to + width;
  }

  stencil(arena: Arena, entries: (visit: ShiftVisitor) => void): Stencil {
    return new Stencil(arena, this.model, (visit) =>
      entries((row, source, weight, shift = 0) => visit(row, source * this.stride + this.to - shift, weight)),
    );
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

  /** By start, the value at the highest bound. */
  read(table: Vector): Float64Array {
    return Float64Array.from(this.model.starts, (start) => table[(start + 1) * this.stride - 1]);
  }
}
