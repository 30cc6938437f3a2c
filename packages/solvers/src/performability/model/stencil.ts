import { tuning } from "../../core/index.js";
import { type CompressedRows, compressRows, type Entries } from "../../matrix/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import type { RewardModel } from "./reward-model.js";

/** A part of a table that has a row for each state, `stride` doubles apart: `width` columns, from the column `to`. */
export interface Columns {
  readonly stride: number;
  readonly width: number;
  readonly to: number;
  /** An entry in the column c of the matrix reads from the element `from + c * pitch` of the table. */
  readonly from: number;
  readonly pitch: number;
}

export function stencilCost(entries: number, size: number, width: number): number {
  return (
    (entries + tuning.performability.cost.row * size) * (width + tuning.performability.cost.extraColumns) +
    tuning.work.stepOverhead
  );
}

/** A sparse matrix that multiplies a table. It is a step of the chain over states and rewards, which is never built. */
export class Stencil {
  private readonly rows: CompressedRows;

  constructor(
    arena: Arena,
    private readonly model: RewardModel,
    entries: Entries,
  ) {
    this.rows = compressRows(arena, model.size, (visit) =>
      entries((row, column, value) => value === 0 || visit(row, column, value)),
    );
  }

  /** y = this * x + base, where the base may be y itself. */
  apply(x: Vector, y: Vector, { stride, width, to, from, pitch }: Columns, base?: Vector): void {
    const { workspace, size } = this.model;
    const job = { units: size, cost: stencilCost(this.rows.values.length, size, width) / 2 };
    const tables = { x: x.subarray(from), y: y.subarray(to), base: base?.subarray(to) };
    workspace.kernels.applyStencil(job, { ...this.rows, ...tables, pitch, stride, width });
  }
}
