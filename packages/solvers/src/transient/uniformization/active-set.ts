import { pageOf } from "@sojourn/bdd";
import BitSet from "bitset";
import { type Chain, groupedBy, type Side } from "../../matrix/index.js";
import type { Arena, Words } from "../../runtime/index.js";

/** The pages that a step has to visit: those that hold mass, and those that they lead to. */
export class ActiveSet {
  /** The first `length` are listed, in ascending order. */
  readonly pages: Words;
  /** By page, whether it is listed with its successors. */
  readonly expanded: Words;
  length = 0;
  /** The states of the listed pages, and the transitions that leave the expanded ones. */
  states = 0;
  transitions = 0;
  private listed = new BitSet();
  /** By page, where its successors begin, and the number of transitions that leave it. */
  private readonly firstSuccessors: Int32Array;
  private readonly successors: Int32Array;
  private readonly outgoing: Float64Array;
  private readonly pageStarts: Int32Array;

  constructor(arena: Arena, { tiles: { matrix } }: Chain, side: Side) {
    const { pageStarts, tileRows, tileColumns, tileBlocks, blocks } = matrix;
    const count = pageStarts.length - 1;
    const [sources, targets] = side === "left" ? [tileRows, tileColumns] : [tileColumns, tileRows];
    const sourcePages = sources.map((source) => pageOf(pageStarts, source));
    this.pageStarts = pageStarts;
    this.pages = arena.words(count);
    this.expanded = arena.words(count);
    this.outgoing = new Float64Array(count);
    const { starts, members } = groupedBy(sourcePages, count);
    this.firstSuccessors = starts;
    this.successors = members.map((tile) => pageOf(pageStarts, targets[tile]));
    for (let tile = 0; tile < sourcePages.length; tile++) {
      this.outgoing[sourcePages[tile]] += blocks[tileBlocks[tile]].values.length;
    }
  }

  /** The transitions that leave the pages that are marked in `holds`. */
  transitionsFrom(holds: Uint32Array): number {
    let transitions = 0;
    for (let at = 0; at < this.length; at++) transitions += holds[this.pages[at]] * this.outgoing[this.pages[at]];
    return transitions;
  }

  /** Adds the listed pages that are marked in `holds`, with their successors. */
  grow(holds: Uint32Array): void {
    for (let at = 0; at < this.length; at++) if (holds[this.pages[at]]) this.expand(this.pages[at]);
    this.enumerate();
  }

  /** Keeps only the pages that are marked in one of `marks`, and their successors. */
  reset(...marks: Uint32Array[]): void {
    this.listed = new BitSet();
    this.expanded.fill(0);
    this.transitions = 0;
    for (const holds of marks) for (let page = 0; page < holds.length; page++) if (holds[page]) this.expand(page);
    this.enumerate();
  }

  private expand(page: number): void {
    if (this.expanded[page]) return;
    this.expanded[page] = 1;
    this.transitions += this.outgoing[page];
    this.listed.set(page);
    for (let at = this.firstSuccessors[page]; at < this.firstSuccessors[page + 1]; at++) {
      this.listed.set(this.successors[at]);
    }
  }

  private enumerate(): void {
    const pages = this.listed.toArray();
    this.pages.set(pages);
    this.length = pages.length;
    this.states = pages.reduce((states, page) => states + this.pageStarts[page + 1] - this.pageStarts[page], 0);
  }
}
