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
} from "../../assembly/band-layout.js";
import type { Arena } from "../kernels/index.js";

/** One of the chains in a diagram: its states are the first `depth` bits. */
export interface Offsets {
  readonly depth: number;
  /** By index node, as `StateIndex.prefixCounts` gives them. */
  readonly counts: Float64Array;
  /** By matrix node, the entries that this chain has below it, the diagonal included. */
  readonly entries: Float64Array;
}

/** Threads enter the diagram at the first bit that tells this many strips of states apart. */
const FEWEST_STRIPS = 128;

/** The structure of the full chain and of all aggregated ones, stored once. Only their rates are kept elsewhere. */
export class BandDiagram {
  /** The full chain, and then the aggregated ones. */
  readonly chains: readonly Offsets[];
  /** A band begins at this bit, unless it lies below all aggregated chains. */
  readonly stripDepth: number;
  /** By matrix node, the address of the record that begins there. */
  private readonly addresses: Uint32Array;

  /** `depths` descend. With `sparse`, a band reaches from one of them to the next; without, it is a single bit. */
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
    while (this.stripDepth < depths[0] && index.prefixCounts(this.stripDepth)[index.root] < FEWEST_STRIPS) {
      this.stripDepth++;
    }
    const cuts = sparse ? [0, this.stripDepth, ...depths] : Array.from({ length: depths[0] + 1 }, (_, bit) => bit);

    // Children are numbered before their parents, so a band's entries have their addresses when it is written.
    this.addresses = new Uint32Array(matrix.size);
    for (let node = 1; node < matrix.size; node++) {
      const bit = matrix.bit(node);
      if (bit === depths[0]) this.addresses[node] = this.writeRowSums(arena, node);
      else if (cuts.includes(bit)) {
        this.addresses[node] = this.writeBand(arena, node, Math.min(...cuts.filter((cut) => cut > bit)));
      }
    }
  }

  address(node: number): number {
    return this.addresses[node];
  }

  private writeBand(arena: Arena, top: number, endBit: number): number {
    const { matrix } = this;
    const ends = (node: number): boolean => matrix.bit(node) === endBit;
    const chains = this.chains.filter(({ depth }) => depth >= endBit);
    const below: number[] = [];
    matrix.forEachInBand(top, ends, chains[0].counts, (_row, _column, node) => below.push(this.addresses[node]));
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
