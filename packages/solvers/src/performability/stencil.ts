import { ENTRY_OFFSET, ENTRY_ROW, ENTRY_SIZE, ENTRY_WEIGHT } from "../../assembly/stencil-layout.js";
import type { Arena, Vector, Words, Workspace } from "../runtime/index.js";

/** Element j of `row` receives `weight` times element `j - shift` of `source`. */
export type StencilVisitor = (row: number, source: number, weight: number, shift?: number) => void;

/** A part of a table with a row for each state, `stride` doubles apart: `width` columns, from column `to`. */
export interface Columns {
  readonly stride: number;
  readonly width: number;
  readonly to: number;
  /** Where the columns that are read begin; default: `to`. */
  readonly from?: number;
}

/** What a row costs besides its entries. */
const ROW_COST = 2;
/** Narrow rows spend most of their time on addresses, as if they had this many more columns. */
const COLUMN_OVERHEAD = 4;

export function stencilCost(entries: number, size: number, width: number): number {
  return (entries + ROW_COST * size) * (width + COLUMN_OVERHEAD);
}

/**
 * A sparse matrix over states whose entries may also shift along a row of numbers. It is one step of the product of a
 * chain with a grid of rewards, and that product is never built.
 */
export class Stencil {
  /** By row, the address of its first entry; then the end of the last. */
  readonly rows: Words;
  private readonly count: number;

  /** Calls `entries` twice. */
  constructor(
    private readonly workspace: Workspace,
    arena: Arena,
    private readonly size: number,
    entries: (visit: StencilVisitor) => void,
  ) {
    const next = new Uint32Array(size + 1);
    entries((row, _source, weight) => {
      if (weight !== 0) next[row + 1] += ENTRY_SIZE;
    });
    for (let row = 0; row < size; row++) next[row + 1] += next[row];
    this.count = next[size] / ENTRY_SIZE;
    const records = arena.records(next[size]);
    this.rows = arena.wordsOf(next.map((offset) => records.byteOffset + offset));
    entries((row, source, weight, shift = 0) => {
      if (weight === 0) return;
      records.setUint32(next[row] + ENTRY_ROW, source, true);
      records.setUint32(next[row] + ENTRY_OFFSET, 8 * shift, true);
      records.setFloat64(next[row] + ENTRY_WEIGHT, weight, true);
      next[row] += ENTRY_SIZE;
    });
  }

  /** y = this * x + base, where the base may be y itself. Shifts read the columns before `from`. */
  apply(x: Vector, y: Vector, { stride, width, to, from = to }: Columns, base?: Vector): void {
    this.workspace.kernels.applyStencil(
      { units: this.size, cost: stencilCost(this.count, this.size, width) / 2 },
      {
        rows: this.rows,
        x: x.subarray(from),
        y: y.subarray(to),
        base: base?.subarray(to),
        stride: 8 * stride,
        width: 8 * width,
      },
    );
  }
}
