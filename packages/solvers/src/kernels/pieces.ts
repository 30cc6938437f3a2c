// Writes blocks in the form that the kernels read; assembly/layout.ts describes it.
import {
  BLOCK_HEADER,
  BLOCK_OCTETS,
  BLOCK_PAIRS,
  BLOCK_QUARTETS,
  BLOCK_SINGLES,
  BLOCK_UNEVEN_OCTETS,
  PAIR_SIZE,
  PIECE_SIZE,
  PIECE_SOURCE,
  PIECE_TARGET,
  PIECE_VALUE,
  UNEVEN_OCTET_SIZE,
} from "../../assembly/layout.js";
import type { Arena } from "./workspace.js";

/** A block as seen from one side: `y[targets[i]] += values[i] * x[sources[i]]`. */
export interface Entries {
  readonly targets: Uint16Array;
  readonly sources: Uint16Array;
  readonly values: Float64Array;
}

/** The lists of a block, in their order in memory. */
const LISTS = [
  { header: BLOCK_OCTETS, length: 8, values: 1, bytes: PIECE_SIZE },
  { header: BLOCK_UNEVEN_OCTETS, length: 8, values: 8, bytes: UNEVEN_OCTET_SIZE },
  { header: BLOCK_QUARTETS, length: 4, values: 1, bytes: PIECE_SIZE },
  { header: BLOCK_PAIRS, length: 2, values: 2, bytes: PAIR_SIZE },
  { header: BLOCK_SINGLES, length: 1, values: 1, bytes: PIECE_SIZE },
] as const;

const FIRST_CHUNK_BYTES = 4096;
const LARGEST_CHUNK_BYTES = 1 << 18;

/** Appends blocks to memory that it takes from an arena chunk by chunk. Each method returns the block's address. */
export class BlockWriter {
  /** The address of a block without entries. */
  readonly empty: number;
  private chunk: DataView;
  private position = BLOCK_HEADER;

  constructor(private readonly arena: Arena) {
    this.chunk = arena.records(FIRST_CHUNK_BYTES);
    this.empty = this.chunk.byteOffset;
  }

  /** Cuts the entries that are `chosen` (default: all) into the longest pieces that their diagonals allow. */
  inPieces(entries: Entries, chosen?: readonly number[]): number {
    const { targets, sources, values } = entries;
    const order = sortedBy(chosen ?? allOf(entries), (entry) => sources[entry] - targets[entry]);
    const lists: number[][] = LISTS.map(() => []);
    for (let at = 0; at < order.length; ) {
      const first = order[at];
      let run = 1;
      let equal = 1;
      for (; run < 8 && at + run < order.length; run++) {
        const next = order[at + run];
        if (targets[next] !== targets[first] + run || sources[next] !== sources[first] + run) break;
        if (equal === run && values[next] === values[first]) equal++;
      }
      const list = equal === 8 ? 0 : equal >= 4 ? 2 : run === 8 ? 1 : run >= 2 ? 3 : 4;
      lists[list].push(at);
      at += LISTS[list].length;
    }
    return this.write(entries, order, lists);
  }

  /** Writes the entries named by `order` as singles, in that order. */
  inOrder(entries: Entries, order: readonly number[]): number {
    return this.write(entries, order, [[], [], [], [], order.map((_, at) => at)]);
  }

  /** A list names each of its pieces by the position in `order` of its first entry. */
  private write({ targets, sources, values }: Entries, order: ArrayLike<number>, lists: readonly number[][]): number {
    const bytes = LISTS.reduce((sum, list, kind) => sum + list.bytes * lists[kind].length, BLOCK_HEADER);
    if (this.position + bytes > this.chunk.byteLength) {
      this.chunk = this.arena.records(Math.max(bytes, Math.min(2 * this.chunk.byteLength, LARGEST_CHUNK_BYTES)));
      this.position = 0;
    }
    const { chunk, position: block } = this;
    let piece = block + BLOCK_HEADER;
    for (let kind = 0; kind < LISTS.length; kind++) {
      const list = LISTS[kind];
      chunk.setUint32(block + list.header, list.bytes * lists[kind].length, true);
      for (const at of lists[kind]) {
        chunk.setUint16(piece + PIECE_TARGET, 8 * targets[order[at]], true);
        chunk.setUint16(piece + PIECE_SOURCE, 8 * sources[order[at]], true);
        for (let lane = 0; lane < list.values; lane++) {
          chunk.setFloat64(piece + PIECE_VALUE + 8 * lane, values[order[at + lane]], true);
        }
        piece += list.bytes;
      }
    }
    this.position = piece;
    return chunk.byteOffset + block;
  }
}

function allOf({ values }: Entries): number[] {
  const all: number[] = [];
  for (let entry = 0; entry < values.length; entry++) all.push(entry);
  return all;
}

/** A stable counting sort, for whole-number keys in a small range. */
export function sortedBy(items: readonly number[], keyOf: (item: number) => number): number[] {
  const keys = items.map(keyOf);
  let least = 0;
  let most = 0;
  for (const key of keys) {
    least = Math.min(least, key);
    most = Math.max(most, key);
  }
  const starts = new Array<number>(most - least + 2).fill(0);
  for (const key of keys) starts[key - least + 1]++;
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  const sorted = items.slice();
  for (let at = 0; at < keys.length; at++) sorted[starts[keys[at] - least]++] = items[at];
  return sorted;
}
