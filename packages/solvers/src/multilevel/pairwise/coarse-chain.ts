import type { Iterate } from "../../iterative/index.js";
import type { CompressedRows } from "../../matrix/index.js";
import { type Arena, serial, type Vector, type Words, type Workspace } from "../../runtime/index.js";
import type { AggregatedChain, Partition } from "../hierarchy.js";
import type { Groups } from "./pairing.js";

/** The slot of an entry that lies inside an aggregate. */
const INSIDE = -1;

/** An aggregated chain over any groups of states. Unlike a prefix chain, it stores where its rates lie. */
export class CoarseChain implements AggregatedChain {
  readonly partition: Required<Partition>;
  /** The transpose of R: a row lists the transitions into a state. */
  readonly inflows: CompressedRows;
  private readonly exitRates: Vector;
  /** By entry of the finer chain, the entry of this one that it adds to. */
  private readonly slots: Words;

  constructor(
    private readonly workspace: Workspace,
    arena: Arena,
    private readonly finer: CompressedRows,
    groups: Groups,
  ) {
    const size = groups.starts.length - 1;
    this.partition = { starts: arena.wordsOf(groups.starts), members: arena.wordsOf(groups.members) };
    const starts = arena.words(size + 1);
    this.slots = arena.words(finer.columns.length);
    const columns = arena.wordsOf(link(finer, groups, starts, this.slots));
    this.inflows = { starts, columns, values: arena.vector(columns.length) };
    this.exitRates = arena.vector(size);
  }

  setRates(weights: Vector): void {
    const { finer, exitRates, slots, partition } = this;
    const { starts, columns: sources, values: rates } = this.inflows;
    const { kernels } = this.workspace;
    kernels.aggregateRates(
      { units: exitRates.length, cost: 2 * slots.length },
      {
        memberStarts: partition.starts,
        members: partition.members,
        finerStarts: finer.starts,
        finerSources: finer.columns,
        finerRates: finer.values,
        slots,
        weights,
        starts,
        rates,
      },
    );
    kernels.sumExitRates(serial(rates.length), { sources, rates, exitRates: exitRates.fill(0) });
  }

  /** One Gauss-Seidel sweep: forward before the correction, and backward after it. */
  smooth({ current: x }: Iterate, phase: "before" | "after"): void {
    const { starts, columns: sources, values: rates } = this.inflows;
    const step = phase === "before" ? 1 : -1;
    this.workspace.kernels.sweepCoarse(serial(x.length), {
      starts,
      sources,
      rates,
      exitRates: this.exitRates,
      x,
      step,
    });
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
