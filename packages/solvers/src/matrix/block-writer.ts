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
import type { Arena } from "../runtime/index.js";
import { sortedBy, upTo } from "./sorting.js";

/** A block as seen from one side: `y[targets[i]] += values[i] * x[sources[i]]`. */
export interface BlockEntries {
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
const [OCTET, UNEVEN_OCTET, QUARTET, PAIR, SINGLE] = LISTS.keys();

const FIRST_CHUNK_WORDS = 1024;
const LARGEST_CHUNK_WORDS = 1 << 16;

/** Appends blocks to memory that it takes from an arena chunk by chunk. Each method returns the block's address. */
export class BlockWriter {
  /** The address of a block without entries. */
  readonly empty: number;
  private chunk: Uint32Array;
  private position = BLOCK_HEADER / 4;

  constructor(private readonly arena: Arena) {
    this.chunk = arena.words(FIRST_CHUNK_WORDS);
    this.empty = this.chunk.byteOffset;
  }

  /** Cuts the entries that are `chosen` (default: all) into the longest pieces that their diagonals allow. */
  inPieces(entries: BlockEntries, chosen = upTo(entries.values.length)): number {
    const { targets, sources } = entries;
    const diagonals = new Int32Array(targets.length);
    for (let entry = 0; entry < diagonals.length; entry++) diagonals[entry] = sources[entry] - targets[entry];
    const order = sortedBy(chosen, diagonals);
    return this.write(entries, order, cut(entries, order));
  }

  /** Writes the entries named by `order` as singles, in that order. */
  inOrder(entries: BlockEntries, order: Int32Array): number {
    return this.write(entries, order, new Uint8Array(order.length).fill(SINGLE));
  }

  /** `kinds` has the list of each piece, at the position in `order` of its first entry. */
  private write({ targets, sources, values }: BlockEntries, order: Int32Array, kinds: Uint8Array): number {
    const sizes = new Int32Array(LISTS.length);
    for (let at = 0; at < order.length; at += LISTS[kinds[at]].length) sizes[kinds[at]] += LISTS[kinds[at]].bytes;
    const block = this.reserve(sizes.reduce((sum, size) => sum + size, BLOCK_HEADER) / 4);
    const { chunk } = this;
    const next = new Int32Array(LISTS.length);
    for (let kind = 0, word = block + BLOCK_HEADER / 4; kind < LISTS.length; word += sizes[kind++] / 4) {
      chunk[block + LISTS[kind].header / 4] = sizes[kind];
      next[kind] = word;
    }
    // A value is only aligned to four bytes, so it is copied in halves.
    const halves = new Uint32Array(values.buffer, values.byteOffset, 2 * values.length);
    for (let at = 0; at < order.length; at += LISTS[kinds[at]].length) {
      const list = LISTS[kinds[at]];
      const piece = next[kinds[at]];
      chunk[piece] =
        ((8 * targets[order[at]]) << (8 * PIECE_TARGET)) | ((8 * sources[order[at]]) << (8 * PIECE_SOURCE));
      for (let lane = 0, word = piece + PIECE_VALUE / 4; lane < list.values; lane++) {
        chunk[word++] = halves[2 * order[at + lane]];
        chunk[word++] = halves[2 * order[at + lane] + 1];
      }
      next[kinds[at]] += list.bytes >> 2;
    }
    return chunk.byteOffset + 4 * block;
  }

  /** Returns the position of so many words in the present chunk. */
  private reserve(words: number): number {
    if (this.position + words > this.chunk.length) {
      this.chunk = this.arena.words(Math.max(words, Math.min(2 * this.chunk.length, LARGEST_CHUNK_WORDS)));
      this.position = 0;
    }
    this.position += words;
    return this.position - words;
  }
}

/** The list of each piece, at the position of its first entry. `order` runs along the diagonals. */
function cut({ targets, sources, values }: BlockEntries, order: Int32Array): Uint8Array {
  const kinds = new Uint8Array(order.length);
  for (let at = 0; at < order.length; at += LISTS[kinds[at]].length) {
    const first = order[at];
    let run = 1;
    let equal = 1;
    for (; run < 8 && at + run < order.length; run++) {
      const next = order[at + run];
      if (targets[next] !== targets[first] + run || sources[next] !== sources[first] + run) break;
      if (equal === run && values[next] === values[first]) equal++;
    }
    kinds[at] = equal === 8 ? OCTET : equal >= 4 ? QUARTET : run === 8 ? UNEVEN_OCTET : run >= 2 ? PAIR : SINGLE;
  }
  return kinds;
}
