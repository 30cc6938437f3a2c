import { type EntryVisitor, PAGE_SIZE, tileEntries } from "@sojourn/bdd";
import { type Job, serial, type Vector, type Workspace } from "../runtime/index.js";
import { Chain, type Predecessors, type Relaxation } from "./chain.js";
import { type CompressedRows, compressRows, type Entries, entriesOf, transposed } from "./compressed-rows.js";
import type { Side } from "./operator.js";
import type { Direction } from "./sweep-plan.js";
import { Tiles } from "./tiles.js";

/** A chain with one entry for each transition, for those that have no structure to share. */
export class CompressedChain extends Chain {
  private readonly bySource: CompressedRows;
  private byTarget: CompressedRows | undefined;
  private tiled: Tiles | undefined;

  /** Each pair is listed at most once. A negative target stands for absorption. Self-loops are left out. */
  constructor(workspace: Workspace, size: number, entries: Entries) {
    const [exitRates, absorptionRates] = [new Float64Array(size), new Float64Array(size)];
    let transitions = 0;
    entries((source, target, rate) => {
      if (source === target || rate === 0) return;
      exitRates[source] += rate;
      if (target < 0) absorptionRates[source] += rate;
      else transitions++;
    });
    const pageStarts = Int32Array.from({ length: Math.ceil(size / PAGE_SIZE) + 1 }, (_, page) =>
      Math.min(page * PAGE_SIZE, size),
    );
    super(workspace, { pageStarts, transitions, exitRates, absorptionRates });
    try {
      this.bySource = compressRows(this.arena, size, (visit) =>
        entries((source, target, rate) => {
          if (target >= 0 && source !== target && rate !== 0) visit(source, target, rate);
        }),
      );
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  get tiles(): Tiles {
    this.tiled ??= new Tiles(this.arena, tileEntries(this.size, entriesOf(this.bySource)));
    return this.tiled;
  }

  /** R as a product from that side reads it: a row for each element of the result. */
  rows(side: Side): CompressedRows {
    if (side === "right") return this.bySource;
    this.byTarget ??= compressRows(this.arena, this.size, transposed(entriesOf(this.bySource)));
    return this.byTarget;
  }

  multiply(side: Side, x: Vector, y: Vector, scale = 1, shift = 0): void {
    const { starts, columns, values } = this.rows(side);
    const given = { pageStarts: this.pageTable, starts, columns, values, exitRates: this.exitRates.table };
    this.workspace.kernels.multiplyRows(this.pass, { ...given, x, y, scale, shift });
  }

  relax(relaxation: Relaxation, x: Vector, y: Vector): void {
    this.relaxRows(this.pass, relaxation, x, y, false);
  }

  sweep(relaxation: Relaxation, direction: Direction, x: Vector): void {
    this.relaxRows(serial(this.pageStarts.length - 1, this.cost), relaxation, x, x, direction === "backward");
  }

  prepareSweeps(side: Side): number {
    this.rows(side);
    return 0;
  }

  forEachTransition(visit: EntryVisitor): void {
    entriesOf(this.bySource)(visit);
  }

  predecessors(): Predecessors {
    const { starts, columns } = this.rows("left");
    return (state, visit) => {
      for (let entry = starts[state]; entry < starts[state + 1]; entry++) visit(columns[entry], state);
    };
  }

  greatestDegree(): number {
    const { starts, columns } = this.bySource;
    const into = new Uint32Array(this.size);
    for (let entry = 0; entry < columns.length; entry++) into[columns[entry]]++;
    return into.reduce((most, count, state) => Math.max(most, count, starts[state + 1] - starts[state]), 0);
  }

  private relaxRows(job: Job, relaxation: Relaxation, x: Vector, y: Vector, backward: boolean): void {
    const { side, omega = 1, b, holdingTimes = this.holdingTimes } = relaxation;
    const { starts, columns, values } = this.rows(side);
    const given = { pageStarts: this.pageTable, starts, columns, values, holdingTimes: holdingTimes.table };
    this.workspace.kernels.relaxRows(job, { ...given, b: b?.table, x, y, omega, backward });
  }
}
