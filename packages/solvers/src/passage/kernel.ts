import { type Block, type Diagram, LabelledMatrix, pageOf, StateIndex, tileDiagram, ZERO } from "@sojourn/bdd";
import {
  COMPLEX_SIZE,
  ENTRY_DELAY,
  ENTRY_LINK,
  ENTRY_OFFSET,
  ENTRY_PROBABILITY,
  ENTRY_SIZE,
  LINK_PAGE,
  LINK_SIZE,
  LINK_START,
  PAGE_END_LINK,
  PAGE_FIRST_LINK,
  PAGE_LENGTH,
  PAGE_SIZE,
  PAGE_START,
  PAGE_STENCIL,
  TABLE_ROW_SIZE,
} from "../../assembly/passage-layout.js";
import { tuning } from "../core/index.js";
import type { Arena, Records, Workspace } from "../runtime/index.js";
import { type DelayDistribution, distributionOf } from "./delays/distributions.js";
import type { Branch } from "./problem.js";

/** A target of `size` is the target set. */
export type TransitionVisitor = (target: number, delay: number, probability: number) => void;

/** A shared block as one page uses it. Its corner is counted from the start of that page and of the linked one. */
interface Placement {
  readonly block: Block;
  readonly blockNumber: number;
  readonly delay: number;
  readonly row: number;
  readonly link: number;
  /** Undefined where the block's entries all lead to the target. */
  readonly column: number | undefined;
}

interface PageRows {
  readonly placements: Placement[];
  /** The position of each linked page among the links. */
  readonly links: Map<number, number>;
}

/**
 * The kernel of a semi-Markov process on a region, by rows. An entry names its delay, so it serves every Laplace point.
 * Pages that are made of the same blocks share one stencil: their entries, relative to the pages that they link to.
 */
export class SemiMarkovKernel implements Disposable {
  /** The same numbering as the region's, in smaller pages. */
  readonly index: StateIndex;
  readonly size: number;
  readonly entries: number;
  /** Of the delays that occur in the region. */
  readonly distributions: DelayDistribution[] = [];
  /** The page records: what `advanceSeries` is given. */
  readonly pages: Records;
  private readonly arena: Arena;
  private readonly memory: DataView;

  constructor(
    readonly workspace: Workspace,
    { manager, states, bits }: StateIndex,
    readonly branches: readonly Branch[],
    readonly target: Diagram,
  ) {
    this.index = new StateIndex(manager, states, bits, tuning.passage.iteration.pageSize);
    const { pageStarts } = this.index;
    this.size = this.index.size;
    const pageRows = this.pageRows();
    using arena = workspace.arena();
    this.pages = arena.records(PAGE_SIZE * pageRows.length);
    const linkRecords = arena.records(LINK_SIZE * pageRows.reduce((sum, { links }) => sum + links.size, 0));
    const stencils = new Map<string, number>();
    let link = 0;
    for (const [page, { placements, links }] of pageRows.entries()) {
      const length = pageStarts[page + 1] - pageStarts[page];
      const parts = placements.map((at) => `${at.delay} ${at.blockNumber} ${at.row} ${at.link} ${at.column}`);
      const key = `${length} ${parts}`;
      const stencil = stencils.get(key) ?? writeStencil(arena, length, placements);
      stencils.set(key, stencil);
      const put = (field: number, value: number) => this.pages.setUint32(PAGE_SIZE * page + field, value, true);
      put(PAGE_START, COMPLEX_SIZE * pageStarts[page]);
      put(PAGE_LENGTH, COMPLEX_SIZE * length);
      put(PAGE_STENCIL, stencil);
      put(PAGE_FIRST_LINK, linkRecords.byteOffset + link);
      for (const linked of links.keys()) {
        linkRecords.setUint32(link + LINK_START, COMPLEX_SIZE * pageStarts[linked], true);
        linkRecords.setUint32(link + LINK_PAGE, linked, true);
        link += LINK_SIZE;
      }
      put(PAGE_END_LINK, linkRecords.byteOffset + link);
    }
    this.entries = pageRows.reduce((sum, { placements }) => sum + entriesOf(placements), 0);
    this.memory = new DataView(workspace.heap.memory.buffer);
    this.arena = arena.move();
  }

  forEachTransition(state: number, visit: TransitionVisitor): void {
    const { pages, memory } = this;
    const page = pageOf(this.index.pageStarts, state);
    const links = pages.getUint32(PAGE_SIZE * page + PAGE_FIRST_LINK, true);
    const row = pages.getUint32(PAGE_SIZE * page + PAGE_STENCIL, true) + 4 * (state - this.index.pageStarts[page]);
    for (let at = memory.getUint32(row, true), end = memory.getUint32(row + 4, true); at < end; at += ENTRY_SIZE) {
      const start = memory.getUint32(links + LINK_SIZE * memory.getUint16(at + ENTRY_LINK, true) + LINK_START, true);
      const target = (start + memory.getUint16(at + ENTRY_OFFSET, true)) / COMPLEX_SIZE;
      visit(
        target,
        memory.getUint32(at + ENTRY_DELAY, true) / TABLE_ROW_SIZE,
        memory.getFloat64(at + ENTRY_PROBABILITY, true),
      );
    }
  }

  /** By state, the probability of a transition to where the target cannot be reached. */
  losses(): Float64Array {
    const { manager, bits, states } = this.index;
    const kept = manager.transpose(manager.or(states, this.target));
    const lost = this.branches.map(({ probabilities }) => manager.rowSums(manager.without(probabilities, kept), bits));
    return this.index.toVector(lost.reduce((sum, part) => manager.plus(sum, part), ZERO));
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  /** By page, the blocks in its rows. The target counts as one more page. */
  private pageRows(): PageRows[] {
    const { index, distributions } = this;
    const { manager, bits, pageStarts } = index;
    const pageRows = Array.from(pageStarts.subarray(1), (): PageRows => ({ placements: [], links: new Map() }));
    for (const { delay, probabilities } of this.branches) {
      const arrivals = manager.rowSums(manager.times(probabilities, manager.transpose(this.target)), bits);
      const matrices = [probabilities, manager.times(arrivals, manager.identity(bits))];
      const [inner, final] = matrices.map((matrix) => tileDiagram(new LabelledMatrix(index, matrix)));
      for (const tiled of [inner, final]) {
        for (const [tile, blockNumber] of tiled.tileBlocks.entries()) {
          const page = pageOf(pageStarts, tiled.tileRows[tile]);
          const linked = tiled === final ? pageRows.length : pageOf(pageStarts, tiled.tileColumns[tile]);
          const { placements, links } = pageRows[page];
          const link = links.get(linked) ?? links.size;
          links.set(linked, link);
          const row = tiled.tileRows[tile] - pageStarts[page];
          const column = tiled === final ? undefined : tiled.tileColumns[tile] - pageStarts[linked];
          placements.push({
            block: tiled.blocks[blockNumber],
            blockNumber,
            delay: distributions.length,
            row,
            link,
            column,
          });
        }
      }
      if (inner.blocks.length + final.blocks.length > 0) distributions.push(distributionOf(delay));
    }
    return pageRows;
  }
}

function entriesOf(placements: readonly Placement[]): number {
  return placements.reduce((sum, { block }) => sum + block.values.length, 0);
}

/** Returns the stencil's address. */
function writeStencil(arena: Arena, length: number, placements: readonly Placement[]): number {
  const header = ENTRY_SIZE * Math.ceil((4 * (length + 1)) / ENTRY_SIZE);
  const stencil = arena.records(header + ENTRY_SIZE * entriesOf(placements));
  const next = new Uint32Array(length + 1);
  next[0] = header;
  for (const { block, row } of placements) for (const own of block.rows) next[row + own + 1] += ENTRY_SIZE;
  for (let row = 0; row < length; row++) next[row + 1] += next[row];
  for (let row = 0; row <= length; row++) stencil.setUint32(4 * row, stencil.byteOffset + next[row], true);
  for (const { block, delay, row, link, column } of placements) {
    for (let entry = 0; entry < block.values.length; entry++) {
      const at = next[row + block.rows[entry]];
      next[row + block.rows[entry]] += ENTRY_SIZE;
      stencil.setUint16(at + ENTRY_LINK, link, true);
      stencil.setUint16(
        at + ENTRY_OFFSET,
        column === undefined ? 0 : COMPLEX_SIZE * (column + block.columns[entry]),
        true,
      );
      stencil.setUint32(at + ENTRY_DELAY, TABLE_ROW_SIZE * delay, true);
      stencil.setFloat64(at + ENTRY_PROBABILITY, block.values[entry], true);
    }
  }
  return stencil.byteOffset;
}
