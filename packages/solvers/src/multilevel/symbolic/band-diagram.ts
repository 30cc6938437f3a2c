// The multi-offset diagram in the kernels' memory (Schuster and Siegle, sections 3.2 and 3.3).
import type { LabelledMatrix } from "@sojourn/bdd";
import {
  BAND_END_BIT,
  BAND_HEADER,
  BAND_LIST_BYTES,
  ENTRY_COLUMN,
  ENTRY_ROW,
  ENTRY_SIZE,
  SUMS_BYTES,
  SUMS_HEADER,
  SUMS_START,
} from "../../../assembly/band-layout.js";
import { tuning } from "../../core/index.js";
import type { Arena } from "../../runtime/index.js";

/** One of the chains in a diagram: its states are the first `depth` bits. */
export interface Offsets {
  readonly depth: number;
  /** By index node, as `StateIndex.prefixCounts` gives them. */
  readonly counts: Float64Array;
  /** By matrix node, the entries that this chain has below it, the diagonal included. */
  readonly entries: Float64Array;
}

/** The quadrants of a node. A band with no more entries is no sparse block: it only skips bits that do not branch. */
const NODE_ENTRIES = 4;

/** The structure of the full chain and of all aggregated ones, stored once. Only their rates are kept elsewhere. */
export class BandDiagram {
  /** The full chain, and then the aggregated ones. */
  readonly chains: readonly Offsets[];
  /** A band begins at this bit, unless it lies below all aggregated chains. */
  readonly stripDepth: number;
  /** By matrix node, the address of the record that begins there. */
  private readonly addresses: Uint32Array;

  /** `depths` descend. With `sparse`, a band reaches from one of them to the next; without, it is one node. */
  constructor(
    arena: Arena,
    readonly matrix: LabelledMatrix,
    depths: readonly number[],
    sparse: boolean,
  ) {
    const { index } = matrix;
    this.chains = [index.bits, ...depths].map((depth) => ({
      depth,
      counts: index.prefixCounts(depth),
      entries: matrix.entryCounts(depth),
    }));
    this.stripDepth = 0;
    while (
      this.stripDepth < depths[0] &&
      index.prefixCounts(this.stripDepth)[index.root] < tuning.multilevel.fewestStrips
    ) {
      this.stripDepth++;
    }
    this.addresses = new Uint32Array(matrix.size);
    const write = (node: number): number => {
      if (matrix.bit(node) === depths[0]) this.addresses[node] ||= this.writeRowSums(arena, node);
      else this.addresses[node] ||= this.writeBand(arena, node, this.endOfBand(node, sparse), write);
      return this.addresses[node];
    };
    write(matrix.root);
  }

  address(node: number): number {
    return this.addresses[node];
  }

  /** No band crosses a level, or the bit at which threads enter. */
  private endOfBand(top: number, sparse: boolean): number {
    const { matrix, chains, stripDepth } = this;
    const cuts = [stripDepth, ...chains.map(({ depth }) => depth)];
    const cut = Math.min(...cuts.filter((bit) => bit > matrix.bit(top)));
    let end = sparse ? cut : matrix.bit(top) + 1;
    while (end < cut && this.nodesBelow(top, end + 1).length <= NODE_ENTRIES) end++;
    return end;
  }

  private nodesBelow(top: number, bit: number): number[] {
    const { matrix } = this;
    const nodes: number[] = [];
    const ends = (node: number): boolean => matrix.bit(node) === bit;
    matrix.forEachInBand(top, ends, matrix.index.counts, (_row, _column, node) => nodes.push(node));
    return nodes;
  }

  private writeBand(arena: Arena, top: number, endBit: number, addressOf: (node: number) => number): number {
    const { matrix } = this;
    const ends = (node: number): boolean => matrix.bit(node) === endBit;
    const chains = this.chains.filter(({ depth }) => depth >= endBit);
    const below = this.nodesBelow(top, endBit).map(addressOf);
    const listBytes = ENTRY_SIZE * below.length;
    const band = arena.records(BAND_HEADER + (1 + chains.length) * listBytes);
    band.setUint32(BAND_END_BIT, endBit, true);
    band.setUint32(BAND_LIST_BYTES, listBytes, true);
    for (const [entry, address] of below.entries()) band.setUint32(BAND_HEADER + ENTRY_SIZE * entry, address, true);
    let at = BAND_HEADER + listBytes;
    for (const { counts } of chains) {
      matrix.forEachInBand(top, ends, counts, (row, column) => {
        band.setUint32(at + ENTRY_ROW, 8 * row, true);
        band.setUint32(at + ENTRY_COLUMN, 8 * column, true);
        at += ENTRY_SIZE;
      });
    }
    return band.byteOffset;
  }

  private writeRowSums(arena: Arena, top: number): number {
    const { matrix } = this;
    const { counts, bits } = matrix.index;
    const sums = new Float64Array(counts[matrix.rows(top)]);
    const isEntry = (node: number): boolean => matrix.bit(node) === bits;
    let [first, end] = [sums.length, 0];
    matrix.forEachInBand(top, isEntry, counts, (row, _column, entry) => {
      sums[row] += matrix.value(entry);
      first = Math.min(first, row);
      end = Math.max(end, row + 1);
    });
    const record = arena.records(SUMS_HEADER + 8 * (end - first));
    record.setUint32(SUMS_START, 8 * first, true);
    record.setUint32(SUMS_BYTES, 8 * (end - first), true);
    for (let row = first; row < end; row++) record.setFloat64(SUMS_HEADER + 8 * (row - first), sums[row], true);
    return record.byteOffset;
  }
}
