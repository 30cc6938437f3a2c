// What a Gauss-Seidel sweep needs beyond the tiles: an order for the pages, and one for the entries inside a page.
import { SPLIT_FRESH, SPLIT_SIZE, SPLIT_STALE } from "../../assembly/layout.js";
import { MOST_ITEMS } from "./board.js";
import { BlockWriter, type Entries, sortedBy } from "./pieces.js";
import type { TileLayout } from "./tile-layout.js";
import type { Arena } from "./workspace.js";

/** `forward` takes the states in ascending order. */
export type Direction = "forward" | "backward";

export interface SweepPlan {
  /** The pages, in the order in which they are taken. */
  readonly order: Uint32Array;
  /** Where the stages of `order` end; undefined if the sweep is for one thread. */
  readonly stageEnds: Int32Array | undefined;
  readonly splits: DataView;
}

/** Transitions that a stage must have, on average, to repay the wait at its end. */
const STAGE_COST = 20_000;

export function planSweep(
  arena: Arena,
  layout: TileLayout,
  direction: Direction,
  transitions: number,
  threads: number,
): SweepPlan {
  const { pageCount } = layout;
  const mostStages = threads > 1 ? Math.min(transitions / STAGE_COST, MOST_ITEMS / 4) : 0;
  const stages = wavefronts(layout);
  const stageCount = stages.reduce((most, stage) => Math.max(most, stage + 1), 0);
  const order = arena.words(pageCount);
  for (let page = 0; page < pageCount; page++) order[page] = page;
  let stageEnds: Int32Array | undefined;
  if (stageCount <= mostStages) {
    stageEnds = new Int32Array(stageCount);
    const rank = (page: number): number => (direction === "forward" ? stages[page] : stageCount - 1 - stages[page]);
    for (let page = 0; page < pageCount; page++) if (rank(page) + 1 < stageCount) stageEnds[rank(page) + 1]++;
    for (let stage = 1; stage < stageCount; stage++) stageEnds[stage] += stageEnds[stage - 1];
    for (let page = 0; page < pageCount; page++) order[stageEnds[rank(page)]++] = page;
  } else if (direction === "backward") {
    order.reverse();
  }
  return { order, stageEnds, splits: splitInnerBlocks(arena, layout, direction) };
}

/**
 * Gives each page a stage later than those of all earlier pages that it reads or is read by. The pages of a stage can
 * then be swept side by side, with exactly the result of a sweep on one thread.
 */
function wavefronts(layout: TileLayout): Int32Array {
  const stages = new Int32Array(layout.pageCount);
  let page = 0;
  const follow = (source: number): void => {
    if (source < page) stages[page] = Math.max(stages[page], stages[source] + 1);
  };
  const precede = (source: number): void => {
    if (source > page) stages[source] = Math.max(stages[source], stages[page] + 1);
  };
  for (; page < layout.pageCount; page++) {
    layout.forEachSourcePage(page, follow);
    layout.forEachSourcePage(page, precede);
  }
  return stages;
}

function splitInnerBlocks(arena: Arena, layout: TileLayout, direction: Direction): DataView {
  const writer = new BlockWriter(arena);
  const known = new Map([[-1, { stale: writer.empty, fresh: writer.empty }]]);
  const splits = arena.records(SPLIT_SIZE * layout.pageCount);
  const sign = direction === "forward" ? 1 : -1;
  layout.innerBlocks.forEach((block, page) => {
    let split = known.get(block);
    if (!split) {
      const entries = layout.entries(block);
      const [stale, fresh]: number[][] = [[], []];
      entries.targets.forEach((target, entry) => {
        (sign * (target - entries.sources[entry]) > 0 ? fresh : stale).push(entry);
      });
      split = { stale: writer.inPieces(entries, stale), fresh: writer.inOrder(entries, byDepth(entries, fresh, sign)) };
      known.set(block, split);
    }
    splits.setUint32(SPLIT_SIZE * page + SPLIT_STALE, split.stale, true);
    splits.setUint32(SPLIT_SIZE * page + SPLIT_FRESH, split.fresh, true);
  });
  return splits;
}

/** Orders a triangular system by the longest path into each source: neighbours in the list then rarely wait for each other. */
function byDepth({ targets, sources }: Entries, fresh: number[], sign: number): number[] {
  const bySource = sortedBy(fresh, (entry) => sign * sources[entry]);
  const depths = new Int32Array(1 + fresh.reduce((most, entry) => Math.max(most, targets[entry], sources[entry]), 0));
  for (const entry of bySource) depths[targets[entry]] = Math.max(depths[targets[entry]], depths[sources[entry]] + 1);
  return sortedBy(bySource, (entry) => depths[sources[entry]]);
}
