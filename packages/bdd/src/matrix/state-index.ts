import { sourceLevel } from "../diagram/levels.js";
import type { Manager } from "../diagram/manager.js";
import { type Diagram, ZERO } from "../diagram/node-table.js";
import { OutOfReachError } from "../errors.js";
import { TripleTable } from "./triple-table.js";

/** The index node of the empty set. */
export const EMPTY = 0;
/** The index node below the last bit: one state. */
const STATE = 1;
/** State numbers are 32-bit integers. */
const MOST_STATES = 2 ** 31 - 1;
/** A page's part of a few vectors stays in the first-level cache. */
export const PAGE_SIZE = 256;

/** A vector whose equal pages are stored once: page `p` begins at `pool[offsets[p]]`. */
export interface PagedValues {
  readonly offsets: Int32Array;
  readonly pool: Float64Array;
}

/**
 * Numbers the states of a set 0, 1, 2, ... in the order of their codes. It is a copy of the set's diagram in which no
 * path skips a bit; a state's number is the sum of `counts[low]` over the nodes that its path leaves by the high edge.
 */
export class StateIndex {
  readonly size: number;
  readonly root: number;
  /** By index node. Children have smaller numbers than their parents. */
  readonly low: number[] = [EMPTY, EMPTY];
  readonly high: number[] = [EMPTY, EMPTY];
  readonly bit: number[];
  readonly counts: Float64Array;
  /** The first state of each page, and then `size`. A page is the first node on a path with at most `pageSize` states. */
  readonly pageStarts: Int32Array;

  constructor(
    readonly manager: Manager,
    readonly states: Diagram,
    readonly bits: number,
    readonly pageSize = PAGE_SIZE,
  ) {
    this.bit = [bits, bits];
    this.root = this.copy(states, 0, new TripleTable());
    this.counts = this.prefixCounts(bits);
    this.size = this.counts[this.root];
    if (this.size > MOST_STATES) {
      throw new OutOfReachError(`A vector over ${this.size.toPrecision(3)} states does not fit in memory.`, {
        reason: "memory",
      });
    }
    this.pageStarts = this.cuts(pageSize);
  }

  /** Where the first nodes with at most so many states begin, and then `size`. Coarser cuts are among the finer ones. */
  cuts(mostStates: number): Int32Array {
    const starts = [0];
    const descend = (node: number): void => {
      if (this.counts[node] > mostStates) {
        descend(this.low[node]);
        descend(this.high[node]);
      } else if (node !== EMPTY) starts.push(starts[starts.length - 1] + this.counts[node]);
    };
    descend(this.root);
    return Int32Array.from(starts);
  }

  /**
   * By node, the number of distinct paths from it down to bit `depth`. These are the offsets of the aggregated chain
   * whose states are the first `depth` bits (Schuster and Siegle, section 3.2).
   */
  prefixCounts(depth: number): Float64Array {
    const counts = new Float64Array(this.bit.length);
    for (let node = STATE; node < counts.length; node++) {
      counts[node] = this.bit[node] >= depth ? 1 : counts[this.low[node]] + counts[this.high[node]];
    }
    return counts;
  }

  /** Where each of the paths down to bit `depth` begins in the chain with the offsets `counts`; then that chain's size. */
  prefixStarts(depth: number, counts: Float64Array): Int32Array {
    const starts = new Int32Array(this.prefixCounts(depth)[this.root] + 1);
    let prefix = 0;
    const descend = (node: number): void => {
      if (node === EMPTY) return;
      if (this.bit[node] < depth) {
        descend(this.low[node]);
        descend(this.high[node]);
      } else {
        starts[prefix + 1] = starts[prefix++] + counts[node];
      }
    };
    descend(this.root);
    return starts;
  }

  /** The values of a function of the state, with equal pages shared. */
  toPages(values: Diagram): PagedValues {
    const offsets = new Int32Array(this.pageStarts.length - 1);
    const known = new TripleTable();
    const distinct: [values: Diagram, node: number, offset: number][] = [];
    let length = 0;
    let page = 0;
    this.forEachPage(values, (part, node) => {
      let offset = known.get(part, node, 0);
      if (offset === undefined) {
        offset = known.set(part, node, 0, length);
        distinct.push([part, node, offset]);
        length += this.counts[node];
      }
      offsets[page++] = offset;
    });
    const pool = new Float64Array(length);
    for (const [part, node, offset] of distinct) this.write(part, node, pool, offset);
    return { offsets, pool };
  }

  /** The values of a function of the state, one for each state. */
  toVector(values: Diagram, into: Float64Array = new Float64Array(this.size)): Float64Array {
    if (this.root !== EMPTY) this.write(values, this.root, into, 0);
    return into;
  }

  /** The function that is `valueAt(i)` in state number `i`, and 0 outside the set. */
  toDiagram(valueAt: (state: number) => number): Diagram {
    const { manager, low, high, bit, counts } = this;
    const build = (node: number, offset: number): Diagram => {
      if (node === EMPTY) return ZERO;
      if (node === STATE) return manager.constant(valueAt(offset));
      return manager.node(
        sourceLevel(bit[node]),
        build(low[node], offset),
        build(high[node], offset + counts[low[node]]),
      );
    };
    return build(this.root, 0);
  }

  /** Visits, in ascending order, the numbers of the states in which a function is not 0. */
  forEachNonZero(values: Diagram, visit: (state: number, value: number) => void): void {
    const { manager, low, high, bit, counts } = this;
    const descend = (part: Diagram, node: number, offset: number): void => {
      if (node === EMPTY || part === ZERO) return;
      if (node === STATE) {
        visit(offset, manager.value(part));
        return;
      }
      descend(manager.cofactor(part, sourceLevel(bit[node]), 0), low[node], offset);
      descend(manager.cofactor(part, sourceLevel(bit[node]), 1), high[node], offset + counts[low[node]]);
    };
    descend(values, this.root, 0);
  }

  private copy(states: Diagram, bit: number, known: TripleTable): number {
    if (states === ZERO) return EMPTY;
    if (bit === this.bits) return STATE;
    const found = known.get(states, bit, 0);
    if (found !== undefined) return found;
    const low = this.copy(this.manager.cofactor(states, sourceLevel(bit), 0), bit + 1, known);
    const high = this.copy(this.manager.cofactor(states, sourceLevel(bit), 1), bit + 1, known);
    this.low.push(low);
    this.high.push(high);
    return known.set(states, bit, 0, this.bit.push(bit) - 1);
  }

  private forEachPage(values: Diagram, visit: (values: Diagram, node: number) => void, node = this.root): void {
    if (node === EMPTY) return;
    if (this.counts[node] <= this.pageSize) {
      visit(values, node);
      return;
    }
    this.forEachPage(this.manager.cofactor(values, sourceLevel(this.bit[node]), 0), visit, this.low[node]);
    this.forEachPage(this.manager.cofactor(values, sourceLevel(this.bit[node]), 1), visit, this.high[node]);
  }

  private write(values: Diagram, node: number, into: Float64Array, offset: number): void {
    const { manager, counts } = this;
    if (manager.isTerminal(values)) {
      const value = manager.value(values);
      for (let state = offset + counts[node] - 1; state >= offset; state--) into[state] = value;
      return;
    }
    const level = sourceLevel(this.bit[node]);
    const low = this.low[node];
    const high = this.high[node];
    if (low !== EMPTY) this.write(manager.cofactor(values, level, 0), low, into, offset);
    if (high !== EMPTY) this.write(manager.cofactor(values, level, 1), high, into, offset + counts[low]);
  }
}
