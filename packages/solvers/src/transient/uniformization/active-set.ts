import { pageOf } from "@sojourn/bdd";
import BitSet from "bitset";
import { type Chain, CompressedChain, groupedBy, type Side } from "../../matrix/index.js";
import type { Arena, Words } from "../../runtime/index.js";

/** By page: where its successors begin, and the number of transitions that leave it. */
interface PageGraph {
  readonly firstSuccessors: Int32Array;
  readonly successors: ArrayLike<number>;
  readonly outgoing: Float64Array;
}

function graphOfTiles({ tiles }: Chain, side: Side): PageGraph {
  const { pageStarts, tileRows, tileColumns, tileBlocks, blocks } = tiles.matrix;
  const [sources, targets] = side === "left" ? [tileRows, tileColumns] : [tileColumns, tileRows];
  const sourcePages = sources.map((source) => pageOf(pageStarts, source));
  const outgoing = new Float64Array(pageStarts.length - 1);
  for (let tile = 0; tile < sourcePages.length; tile++)
    outgoing[sourcePages[tile]] += blocks[tileBlocks[tile]].values.length;
  const { starts, members } = groupedBy(sourcePages, outgoing.length);
  return { firstSuccessors: starts, successors: members.map((tile) => pageOf(pageStarts, targets[tile])), outgoing };
}

/** A product from the other side has a row for each source of this one. */
function graphOfRows(chain: CompressedChain, side: Side): PageGraph {
  const { pageStarts } = chain;
  const { starts, columns } = chain.rows(side === "left" ? "right" : "left");
  const count = pageStarts.length - 1;
  const [firstSuccessors, outgoing] = [new Int32Array(count + 1), new Float64Array(count)];
  const lastSource = new Int32Array(count).fill(-1);
  const successors: number[] = [];
  for (let page = 0; page < count; page++) {
    const [first, end] = [starts[pageStarts[page]], starts[pageStarts[page + 1]]];
    for (let entry = first; entry < end; entry++) {
      const target = pageOf(pageStarts, columns[entry]);
      if (lastSource[target] !== page) successors.push(target);
      lastSource[target] = page;
    }
    [firstSuccessors[page + 1], outgoing[page]] = [successors.length, end - first];
  }
  return { firstSuccessors, successors, outgoing };
}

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
  private readonly graph: PageGraph;
  private readonly pageStarts: Int32Array;

  constructor(arena: Arena, chain: Chain, side: Side) {
    this.pageStarts = chain.pageStarts;
    [this.pages, this.expanded] = [0, 1].map(() => arena.words(chain.pageStarts.length - 1));
    this.graph = chain instanceof CompressedChain ? graphOfRows(chain, side) : graphOfTiles(chain, side);
  }

  /** The transitions that leave the pages that are marked in `holds`. */
  transitionsFrom(holds: Uint32Array): number {
    let transitions = 0;
    for (let at = 0; at < this.length; at++) transitions += holds[this.pages[at]] * this.graph.outgoing[this.pages[at]];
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
    this.transitions += this.graph.outgoing[page];
    this.listed.set(page);
    for (let at = this.graph.firstSuccessors[page]; at < this.graph.firstSuccessors[page + 1]; at++) {
      this.listed.set(this.graph.successors[at]);
    }
  }

  private enumerate(): void {
    const pages = this.listed.toArray();
    this.pages.set(pages);
    this.length = pages.length;
    this.states = pages.reduce((states, page) => states + this.pageStarts[page + 1] - this.pageStarts[page], 0);
  }
}
