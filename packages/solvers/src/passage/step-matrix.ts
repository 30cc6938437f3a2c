import { type Block, type Diagram, LabelledMatrix, pageOf, StateIndex, tileDiagram, ZERO } from "@sojourn/bdd";
import {
  COMPLEX_SIZE,
  LINK_PAGE,
  LINK_SIZE,
  LINK_START,
  SOURCE_END_LINK,
  SOURCE_FIRST_LINK,
  SOURCE_LENGTH,
  SOURCE_SIZE,
  SOURCE_START,
  SOURCE_STENCIL,
  STEP_DELAY,
  STEP_LINK,
  STEP_OFFSET,
  STEP_PROBABILITY,
  STEP_SIZE,
  TABLE_ROW_SIZE,
} from "../../assembly/passage-layout.js";
import type { Arena, Records, Workspace } from "../runtime/index.js";
import { type Law, lawOf } from "./delays.js";
import type { Branch } from "./problem.js";

/** A page with any mass is sifted whole, so it is smaller than a page of a product. */
const PAGE_SIZE = 64;

/** A target of `size` is the target set. */
export type StepVisitor = (target: number, delay: number, probability: number) => void;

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

interface Outlet {
  readonly placements: Placement[];
  /** The position of each linked page among the links. */
  readonly links: Map<number, number>;
}

/**
 * The kernel of a semi-Markov process on a region, by rows. An entry names its delay, so the matrix serves every Laplace
 * point. Pages that are made of the same blocks share one stencil.
 */
export class StepMatrix implements Disposable {
  /** The same numbering as the region's, in smaller pages. */
  readonly index: StateIndex;
  readonly size: number;
  readonly entries: number;
  /** Of the delays that occur in the region. */
  readonly laws: Law[] = [];
  /** The page records: what the kernel is given. */
  readonly pages: Records;
  private readonly arena: Arena;
  private readonly memory: DataView;

  constructor(
    readonly workspace: Workspace,
    { manager, states, bits }: StateIndex,
    readonly branches: readonly Branch[],
    readonly target: Diagram,
  ) {
    this.index = new StateIndex(manager, states, bits, PAGE_SIZE);
    const { pageStarts } = this.index;
    this.size = this.index.size;
    const outlets = this.outlets();
    using arena = workspace.arena();
    this.pages = arena.records(SOURCE_SIZE * outlets.length);
    const linkRecords = arena.records(LINK_SIZE * outlets.reduce((sum, { links }) => sum + links.size, 0));
    const stencils = new Map<string, number>();
    let link = 0;
    for (const [page, { placements, links }] of outlets.entries()) {
      const length = pageStarts[page + 1] - pageStarts[page];
      const parts = placements.map((at) => `${at.delay} ${at.blockNumber} ${at.row} ${at.link} ${at.column}`);
      const key = `${length} ${parts}`;
      const stencil = stencils.get(key) ?? writeStencil(arena, length, placements);
      stencils.set(key, stencil);
      const put = (field: number, value: number) => this.pages.setUint32(SOURCE_SIZE * page + field, value, true);
      put(SOURCE_START, COMPLEX_SIZE * pageStarts[page]);
      put(SOURCE_LENGTH, COMPLEX_SIZE * length);
      put(SOURCE_STENCIL, stencil);
      put(SOURCE_FIRST_LINK, linkRecords.byteOffset + link);
      for (const linked of links.keys()) {
        linkRecords.setUint32(link + LINK_START, COMPLEX_SIZE * pageStarts[linked], true);
        linkRecords.setUint32(link + LINK_PAGE, linked, true);
        link += LINK_SIZE;
      }
      put(SOURCE_END_LINK, linkRecords.byteOffset + link);
    }
    this.entries = outlets.reduce((sum, { placements }) => sum + entriesOf(placements), 0);
    this.memory = new DataView(workspace.heap.memory.buffer);
    this.arena = arena.move();
  }

  forEachStep(state: number, visit: StepVisitor): void {
    const { pages, memory } = this;
    const page = pageOf(this.index.pageStarts, state);
    const links = pages.getUint32(SOURCE_SIZE * page + SOURCE_FIRST_LINK, true);
    const row = pages.getUint32(SOURCE_SIZE * page + SOURCE_STENCIL, true) + 4 * (state - this.index.pageStarts[page]);
    for (let at = memory.getUint32(row, true), end = memory.getUint32(row + 4, true); at < end; at += STEP_SIZE) {
      const start = memory.getUint32(links + LINK_SIZE * memory.getUint16(at + STEP_LINK, true) + LINK_START, true);
      const target = (start + memory.getUint16(at + STEP_OFFSET, true)) / COMPLEX_SIZE;
      visit(
        target,
        memory.getUint32(at + STEP_DELAY, true) / TABLE_ROW_SIZE,
        memory.getFloat64(at + STEP_PROBABILITY, true),
      );
    }
  }

  /** By state, the probability of a step to where the target cannot be reached. */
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
  private outlets(): Outlet[] {
    const { index, laws } = this;
    const { manager, bits, pageStarts } = index;
    const outlets = Array.from(pageStarts.subarray(1), (): Outlet => ({ placements: [], links: new Map() }));
    for (const { delay, probabilities } of this.branches) {
      const arrivals = manager.rowSums(manager.times(probabilities, manager.transpose(this.target)), bits);
      const matrices = [probabilities, manager.times(arrivals, manager.identity(bits))];
      const [inner, final] = matrices.map((matrix) => tileDiagram(new LabelledMatrix(index, matrix)));
      for (const tiled of [inner, final]) {
        for (const [tile, blockNumber] of tiled.tileBlocks.entries()) {
          const page = pageOf(pageStarts, tiled.tileRows[tile]);
          const linked = tiled === final ? outlets.length : pageOf(pageStarts, tiled.tileColumns[tile]);
          const { placements, links } = outlets[page];
          const link = links.get(linked) ?? links.size;
          links.set(linked, link);
          const row = tiled.tileRows[tile] - pageStarts[page];
          const column = tiled === final ? undefined : tiled.tileColumns[tile] - pageStarts[linked];
          placements.push({ block: tiled.blocks[blockNumber], blockNumber, delay: laws.length, row, link, column });
        }
      }
      if (inner.blocks.length + final.blocks.length > 0) laws.push(lawOf(delay));
    }
    return outlets;
  }
}

function entriesOf(placements: readonly Placement[]): number {
  return placements.reduce((sum, { block }) => sum + block.values.length, 0);
}

/** Returns the stencil's address. */
function writeStencil(arena: Arena, length: number, placements: readonly Placement[]): number {
  const header = STEP_SIZE * Math.ceil((4 * (length + 1)) / STEP_SIZE);
  const stencil = arena.records(header + STEP_SIZE * entriesOf(placements));
  const next = new Uint32Array(length + 1);
  next[0] = header;
  for (const { block, row } of placements) for (const own of block.rows) next[row + own + 1] += STEP_SIZE;
  for (let row = 0; row < length; row++) next[row + 1] += next[row];
  for (let row = 0; row <= length; row++) stencil.setUint32(4 * row, stencil.byteOffset + next[row], true);
  for (const { block, delay, row, link, column } of placements) {
    for (let entry = 0; entry < block.values.length; entry++) {
      const at = next[row + block.rows[entry]];
      next[row + block.rows[entry]] += STEP_SIZE;
      stencil.setUint16(at + STEP_LINK, link, true);
      stencil.setUint16(
        at + STEP_OFFSET,
        column === undefined ? 0 : COMPLEX_SIZE * (column + block.columns[entry]),
        true,
      );
      stencil.setUint32(at + STEP_DELAY, TABLE_ROW_SIZE * delay, true);
      stencil.setFloat64(at + STEP_PROBABILITY, block.values[entry], true);
    }
  }
  return stencil.byteOffset;
}
