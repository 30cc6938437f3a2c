import type { Iterate } from "../linear/problem.js";
import type { Arena, Job, Vector, Words, Workspace } from "../runtime/index.js";
import type { Columns } from "./columns.js";
import type { AggregatedChain, Partition } from "./cycle.js";
import type { Groups } from "./pairing.js";

/** The slot of an entry that lies inside an aggregate. */
const INSIDE = -1;

/** An aggregated chain over any groups of states. Unlike a prefix chain, it stores where its rates lie. */
export class FlowChain implements AggregatedChain, Columns {
  readonly partition: Required<Partition>;
  readonly firsts: Words;
  readonly sources: Words;
  readonly rates: Vector;
  private readonly exitRates: Vector;
  /** By entry of the finer chain, the entry of this one that it adds to. */
  private readonly slots: Words;

  constructor(
    private readonly workspace: Workspace,
    arena: Arena,
    private readonly finer: Columns,
    groups: Groups,
  ) {
    const size = groups.starts.length - 1;
    this.partition = { starts: arena.wordsOf(groups.starts), members: arena.wordsOf(groups.members) };
    this.firsts = arena.words(size + 1);
    this.slots = arena.words(finer.sources.length);
    this.sources = arena.wordsOf(link(finer, groups, this.firsts, this.slots));
    this.rates = arena.vector(this.sources.length);
    this.exitRates = arena.vector(size);
  }

  setRates(weights: Vector): void {
    const { finer, firsts, sources, rates, exitRates, slots } = this;
    const { starts, members } = this.partition;
    const { kernels } = this.workspace;
    const job = { units: exitRates.length, cost: 2 * slots.length };
    kernels.aggregateColumns(job, {
      starts,
      members,
      finerFirsts: finer.firsts,
      finerSources: finer.sources,
      finerRates: finer.rates,
      slots,
      weights,
      firsts,
      rates,
    });
    kernels.sumRows(alone(rates.length), { sources, rates, exitRates: exitRates.fill(0) });
  }

  /** One Gauss-Seidel sweep: forward before the correction, and backward after it. */
  smooth({ current }: Iterate, phase: "before" | "after"): void {
    const { firsts, sources, rates, exitRates } = this;
    const step = phase === "before" ? 1 : -1;
    this.workspace.kernels.sweepColumns(alone(current.length), { firsts, sources, rates, exitRates, x: current, step });
  }
}

/** A job without cost is not shared. */
const alone = (units: number): Job => ({ units, cost: 0 });

/** Finds which groups lead into which. It fills in `firsts` and `slots`, and returns the sources. */
function link(finer: Columns, { groupOf, starts, members }: Groups, firsts: Words, slots: Words): Int32Array {
  const sources = new Int32Array(slots.length);
  const latestSlots = new Int32Array(starts.length - 1).fill(INSIDE);
  let count = 0;
  for (let group = 0; group < latestSlots.length; group++) {
    for (let at = starts[group]; at < starts[group + 1]; at++) {
      for (let entry = finer.firsts[members[at]], end = finer.firsts[members[at] + 1]; entry < end; entry++) {
        const source = groupOf[finer.sources[entry]];
        if (source !== group && latestSlots[source] < firsts[group]) {
          sources[count] = source;
          latestSlots[source] = count++;
        }
        slots[entry] = source === group ? INSIDE : latestSlots[source];
      }
    }
    firsts[group + 1] = count;
  }
  return sources.subarray(0, count);
}
