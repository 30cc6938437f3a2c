import type { Iterate } from "../../iterative/index.js";
import type { CompressedRows } from "../../matrix/index.js";
import { type Arena, serial, type Vector, type Words, type Workspace } from "../../runtime/index.js";
import type { AggregatedChain, Partition } from "../hierarchy.js";
import type { Groups } from "./pairing.js";

/** The slot of an entry that lies inside an aggregate. */
const INSIDE = -1;

/** One level of a hierarchy, as the next coarser one reads it. */
export interface Rates {
  /** The transpose of R: a row lists the transitions into a state. */
  readonly inflows: CompressedRows;
  /** With absorption, the left system is x Q + births = 0, and x is the time spent in each state. */
  readonly open?: { readonly absorptionRates: Vector; readonly births: Vector };
}

/** An aggregated chain over any groups of states. Unlike a prefix chain, it stores where its rates lie. */
export class CoarseChain implements AggregatedChain, Rates {
  readonly partition: Required<Partition>;
  readonly inflows: CompressedRows;
  readonly open: Rates["open"];
  readonly isStiff: boolean;
  private readonly exitRates: Vector;
  /** By entry of the finer chain, the entry of this one that it adds to. */
  private readonly slots: Words;

  /** `flushedFlow` is the most flow that the full chain can lose to underflow. */
  constructor(
    private readonly workspace: Workspace,
    arena: Arena,
    private readonly finer: Rates,
    groups: Groups,
    private readonly flushedFlow: number,
  ) {
    const size = groups.starts.length - 1;
    this.partition = { starts: arena.wordsOf(groups.starts), members: arena.wordsOf(groups.members) };
    this.isStiff = groups.isStiff ?? false;
    const starts = arena.words(size + 1);
    this.slots = arena.words(finer.inflows.columns.length);
    const columns = arena.wordsOf(link(finer.inflows, groups, starts, this.slots));
    this.inflows = { starts, columns, values: arena.vector(columns.length) };
    this.exitRates = arena.vector(size);
    this.open = finer.open && { absorptionRates: arena.vector(size), births: arena.vector(size) };
    if (finer.open && this.open) this.restrict(finer.open.births, undefined, this.open.births);
  }

  get size(): number {
    return this.exitRates.length;
  }

  get isHomogeneous(): boolean {
    return !this.open;
  }

  setRates(weights: Vector): void {
    const { finer, open, slots, partition } = this;
    const { starts, sources, rates, exitRates } = this.matrix;
    const { kernels } = this.workspace;
    kernels.aggregateRates(
      { units: this.size, cost: 2 * slots.length },
      {
        memberStarts: partition.starts,
        members: partition.members,
        finerStarts: finer.inflows.starts,
        finerSources: finer.inflows.columns,
        finerRates: finer.inflows.values,
        slots,
        weights,
        starts,
        rates,
      },
    );
    if (finer.open && open) this.restrict(finer.open.absorptionRates, weights, open.absorptionRates);
    if (open) exitRates.set(open.absorptionRates);
    else exitRates.fill(0);
    kernels.sumExitRates(serial(rates.length), { sources, rates, exitRates });
  }

  /** One Gauss-Seidel sweep from the left: forward before the correction, and backward after it. */
  smooth({ current: x }: Iterate, phase: "before" | "after"): void {
    const given = { births: this.open?.births, flushedFlow: this.flushedFlow, x, step: phase === "before" ? 1 : -1 };
    this.workspace.kernels.sweepCoarse(serial(this.size, this.inflows.values.length), { ...this.matrix, ...given });
  }

  /** Its adjoint: one sweep from the right, which keeps `residual` = b + Q x up to date. */
  smoothRight(x: Vector, residual: Vector, phase: "before" | "after"): void {
    const step = phase === "before" ? -1 : 1;
    this.workspace.kernels.sweepCoarseRight(serial(this.size, this.inflows.values.length), {
      ...this.matrix,
      x,
      residual,
      step,
    });
  }

  /** No sweep moves this state, until the rates are set again. */
  hold(state: number): void {
    this.exitRates[state] = 0;
  }

  /** x += change, and residual += Q change. */
  shift(x: Vector, residual: Vector, change: Vector): void {
    this.workspace.kernels.sweepCoarseRight(serial(this.size, this.inflows.values.length), {
      ...this.matrix,
      x,
      residual,
      change,
      step: 1,
    });
  }

  /** Sums a vector of the finer chain over each aggregate, with weights if they are given. */
  restrict(finer: Vector, weights: Vector | undefined, coarse: Vector): void {
    this.workspace.kernels.restrict(
      { units: this.size, cost: finer.length },
      { ...this.partition, finer, weights, coarse },
    );
  }

  /** Gives each state of the finer chain `factor` times the value of its aggregate. */
  prolong(coarse: Vector, factor: number, finer: Vector): void {
    this.workspace.kernels.prolong(
      { units: this.size, cost: finer.length },
      { ...this.partition, coarse, factor, finer },
    );
  }

  private get matrix() {
    const { starts, columns: sources, values: rates } = this.inflows;
    return { starts, sources, rates, exitRates: this.exitRates };
  }
}

/** Finds which groups lead into which. It fills in `rowStarts` and `slots`, and returns the sources. */
function link(finer: CompressedRows, { groupOf, starts, members }: Groups, rowStarts: Words, slots: Words): Int32Array {
  const sources = new Int32Array(slots.length);
  const latestSlots = new Int32Array(starts.length - 1).fill(INSIDE);
  let count = 0;
  for (let group = 0; group < latestSlots.length; group++) {
    for (let at = starts[group]; at < starts[group + 1]; at++) {
      for (let entry = finer.starts[members[at]], end = finer.starts[members[at] + 1]; entry < end; entry++) {
        const source = groupOf[finer.columns[entry]];
        if (source !== group && latestSlots[source] < rowStarts[group]) {
          sources[count] = source;
          latestSlots[source] = count++;
        }
        slots[entry] = source === group ? INSIDE : latestSlots[source];
      }
    }
    rowStarts[group + 1] = count;
  }
  return sources.subarray(0, count);
}
