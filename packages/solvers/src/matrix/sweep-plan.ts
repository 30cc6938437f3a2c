// What a Gauss-Seidel sweep needs beyond the tiles: an order for the pages, and one for the entries inside a page.
import { pageOf } from "@sojourn/bdd";
import { BLOCK_HEADER, PIECE_SIZE, SPLIT_FRESH, SPLIT_SIZE, SPLIT_STALE } from "../../assembly/layout.js";
import { tuning } from "../core/index.js";
import { type Arena, MOST_ITEMS, type Records, type Words } from "../runtime/index.js";
import { type BlockEntries, BlockWriter } from "./block-writer.js";
import type { Side } from "./operator.js";
import { sortedBy, upTo } from "./sorting.js";
import type { TileLayout } from "./tile-layout.js";
import type { Tiles } from "./tiles.js";

/** `forward` takes the states in ascending order. */
export type Direction = "forward" | "backward";

export interface SweepPlan {
  /** Runs of consecutive pages, in the order in which they are taken: for each, its first page and its last. */
  readonly runs: Words;
  /** Where the stages of `runs` end; undefined if the sweep is for one thread. */
  readonly stageEnds: Int32Array | undefined;
  readonly splits: Records;
}

/** What decides whether a sweep is shared. */
interface Sharing {
  readonly threads: number;
  readonly transitions: number;
}

/** The bytes of a run, and those that a plan may take for alignment and for its first blocks. */
const RUN_BYTES = 8;
const SLACK_BYTES = 8192;

/** At worst each entry inside a page is a piece by itself, in memory that the writer leaves half empty. */
export function mostPlanBytes(layout: TileLayout): number {
  let bytes = (SPLIT_SIZE + RUN_BYTES) * layout.pageCount + SLACK_BYTES;
  for (const block of new Set(layout.innerBlocks)) {
    if (block >= 0) bytes += 2 * (2 * BLOCK_HEADER + PIECE_SIZE * layout.entries(block).values.length);
  }
  return bytes;
}

export function planSweep(arena: Arena, tiles: Tiles, sharing: Sharing, side: Side, direction: Direction): SweepPlan {
  const layout = tiles.layout(side);
  const splits = splitInnerBlocks(arena, layout, direction);
  const { firstPages, stages, stageCount } = (sharing.threads > 1 && shared(tiles, sharing, layout)) || {
    firstPages: Int32Array.of(0, layout.pageCount),
    stages: new Int32Array(1),
    stageCount: 1,
  };
  const forward = direction === "forward";
  const order = sortedBy(upTo(stages.length), stages);
  if (!forward) order.reverse();
  const runs = arena.words(2 * order.length);
  const stageEnds = new Int32Array(stageCount);
  order.forEach((run, at) => {
    runs[2 * at + Number(!forward)] = firstPages[run];
    runs[2 * at + Number(forward)] = firstPages[run + 1] - 1;
    stageEnds[forward ? stages[run] : stageCount - 1 - stages[run]] = at + 1;
  });
  return { runs, stageEnds: order.length > 1 ? stageEnds : undefined, splits };
}

interface Wavefronts {
  /** By run, its first page; then the number of pages. */
  readonly firstPages: Int32Array;
  /** By run. */
  readonly stages: Int32Array;
  readonly stageCount: number;
}

/** The longest runs that leave the threads enough to share, if any do. Runs that follow the diagram read few others. */
function shared(
  { diagram, matrix }: Tiles,
  { threads, transitions }: Sharing,
  layout: TileLayout,
): Wavefronts | undefined {
  const { pageStarts } = matrix;
  const { leastStageWork, runSizes, runsPerThread } = tuning.threads;
  const mostStages = Math.min(transitions / leastStageWork, MOST_ITEMS / 4);
  for (const size of runSizes) {
    if (!diagram || size <= diagram.index.pageSize) break;
    const firstPages = diagram.index.cuts(size).map((start) => pageOf(pageStarts, start));
    firstPages[firstPages.length - 1] = layout.pageCount;
    const fronts = wavefronts(layout, firstPages);
    if (fronts.stageCount <= Math.min(mostStages, fronts.stages.length / (runsPerThread * threads))) return fronts;
  }
  const fronts = wavefronts(layout, upTo(pageStarts.length));
  return fronts.stageCount <= mostStages ? fronts : undefined;
}

/**
 * Gives each run a stage later than those of all earlier runs that it reads or is read by. The runs of a stage can then
 * be swept side by side, with exactly the result of a sweep on one thread.
 */
function wavefronts(layout: TileLayout, firstPages: Int32Array): Wavefronts {
  const stages = new Int32Array(firstPages.length - 1);
  const runOf = new Int32Array(layout.pageCount);
  stages.forEach((_, run) => {
    runOf.fill(run, firstPages[run], firstPages[run + 1]);
  });
  let stageCount = 0;
  for (let run = 0; run < stages.length; run++) {
    const sources = layout.sourcePages(firstPages[run], firstPages[run + 1]);
    for (let at = 0; at < sources.length; at++) {
      const source = runOf[sources[at]];
      if (source < run) stages[run] = Math.max(stages[run], stages[source] + 1);
    }
    for (let at = 0; at < sources.length; at++) {
      const source = runOf[sources[at]];
      if (source > run) stages[source] = Math.max(stages[source], stages[run] + 1);
    }
    stageCount = Math.max(stageCount, stages[run] + 1);
  }
  return { firstPages, stages, stageCount };
}

function splitInnerBlocks(arena: Arena, layout: TileLayout, direction: Direction): Records {
  const writer = new BlockWriter(arena);
  const known = new Map([[-1, { stale: writer.empty, fresh: writer.empty }]]);
  const splits = arena.records(SPLIT_SIZE * layout.pageCount);
  const sign = direction === "forward" ? 1 : -1;
  layout.innerBlocks.forEach((block, page) => {
    let split = known.get(block);
    if (!split) {
      split = splitBlock(writer, layout.entries(block), sign);
      known.set(block, split);
    }
    splits.setUint32(SPLIT_SIZE * page + SPLIT_STALE, split.stale, true);
    splits.setUint32(SPLIT_SIZE * page + SPLIT_FRESH, split.fresh, true);
  });
  return splits;
}

/**
 * The entries that read new values form a triangular system. They are ordered by the longest path into their sources,
 * so that neighbours in the list rarely wait for each other.
 */
function splitBlock(writer: BlockWriter, entries: BlockEntries, sign: number): { stale: number; fresh: number } {
  const { targets, sources } = entries;
  const keys = new Int32Array(targets.length);
  const [stale, fresh] = [new Int32Array(targets.length), new Int32Array(targets.length)];
  let freshCount = 0;
  let size = 0;
  for (let entry = 0; entry < targets.length; entry++) {
    if (sign * (targets[entry] - sources[entry]) > 0) fresh[freshCount++] = entry;
    else stale[entry - freshCount] = entry;
    keys[entry] = sign * sources[entry];
    size = Math.max(size, targets[entry] + 1, sources[entry] + 1);
  }
  const bySource = sortedBy(fresh.subarray(0, freshCount), keys);
  const depths = new Int32Array(size);
  for (let at = 0; at < freshCount; at++) {
    const entry = bySource[at];
    keys[entry] = depths[sources[entry]];
    depths[targets[entry]] = Math.max(depths[targets[entry]], keys[entry] + 1);
  }
  return {
    stale: writer.inPieces(entries, stale.subarray(0, targets.length - freshCount)),
    fresh: writer.inOrder(entries, sortedBy(bySource, keys)),
  };
}
