import { sourceLevel } from "../diagram/levels.js";
import { type Diagram, ZERO } from "../diagram/node-table.js";
import { EMPTY, type StateIndex } from "./state-index.js";
import { TripleTable } from "./triple-table.js";

// A node is four quadrants (2 * row bit + column bit), the index nodes of its rows and columns, and its diagram.
const ROWS = 4;
const COLUMNS = 5;
const DIAGRAM = 6;
const NODE_SIZE = 7;
/** The node of a submatrix without entries. */
const NO_ENTRIES = 0;

/** A sparse submatrix of at most a page by a page, stored once however often it occurs. */
export interface Block {
  readonly rows: Uint16Array;
  readonly columns: Uint16Array;
  readonly values: Float64Array;
}

/**
 * A matrix diagram whose nodes know their rows and columns in a `StateIndex`, and through it their offsets in the full
 * chain and in every aggregated one (Schuster and Siegle, section 3.2). Entries outside the index are left out.
 */
export class LabelledMatrix {
  readonly root: number;
  /** False if no entry with its row in the index was left out. */
  mayLeak = false;
  private nodes = new Int32Array(256 * NODE_SIZE);
  private nodeCount = 1;
  /** Copied from the manager, so that a collection does no harm. */
  private readonly terminals = new Map<Diagram, number>();

  constructor(
    readonly index: StateIndex,
    matrix: Diagram,
  ) {
    this.root = this.label(matrix, index.root, index.root, new TripleTable());
  }

  /** Nodes are numbered below this, children before their parents. */
  get size(): number {
    return this.nodeCount;
  }

  rows(node: number): number {
    return this.nodes[node * NODE_SIZE + ROWS];
  }

  columns(node: number): number {
    return this.nodes[node * NODE_SIZE + COLUMNS];
  }

  /** The first state bit that is still open at a node; `index.bits` for a single entry. */
  bit(node: number): number {
    return this.index.bit[this.rows(node)];
  }

  /** The value of a node that is a single entry. */
  value(node: number): number {
    return this.terminals.get(this.nodes[node * NODE_SIZE + DIAGRAM]) ?? 0;
  }

  /** By node, the number of paths from it down to bit `depth`: the entries of that aggregated chain. */
  entryCounts(depth: number): Float64Array {
    const counts = new Float64Array(this.nodeCount);
    for (let node = 1; node < counts.length; node++) {
      if (this.bit(node) >= depth) counts[node] = 1;
      else
        for (let quadrant = 0; quadrant < 4; quadrant++)
          counts[node] += counts[this.nodes[node * NODE_SIZE + quadrant]];
    }
    return counts;
  }

  /**
   * Reads the band between `top` and the first nodes where `stops` holds as a sparse matrix of nodes (section 3.3).
   * Rows and columns count from the corner of `top`, with the offsets `counts` of one chain.
   */
  forEachInBand(
    top: number,
    stops: (node: number) => boolean,
    counts: Float64Array,
    visit: (row: number, column: number, node: number) => void,
  ): void {
    const { nodes } = this;
    const { low } = this.index;
    const descend = (node: number, row: number, column: number): void => {
      if (stops(node)) {
        visit(row, column, node);
        return;
      }
      const at = node * NODE_SIZE;
      const lowerRow = row + counts[low[nodes[at + ROWS]]];
      const rightColumn = column + counts[low[nodes[at + COLUMNS]]];
      if (nodes[at] !== NO_ENTRIES) descend(nodes[at], row, column);
      if (nodes[at + 1] !== NO_ENTRIES) descend(nodes[at + 1], row, rightColumn);
      if (nodes[at + 2] !== NO_ENTRIES) descend(nodes[at + 2], lowerRow, column);
      if (nodes[at + 3] !== NO_ENTRIES) descend(nodes[at + 3], lowerRow, rightColumn);
    };
    if (top !== NO_ENTRIES) descend(top, 0, 0);
  }

  /** By node, the number of paths from it to the first nodes where `stops` holds. */
  pathCounts(stops: (node: number) => boolean): Float64Array {
    const { nodes } = this;
    const paths = new Float64Array(this.size);
    for (let node = 1, at = NODE_SIZE; node < paths.length; node++, at += NODE_SIZE) {
      paths[node] = stops(node)
        ? 1
        : paths[nodes[at]] + paths[nodes[at + 1]] + paths[nodes[at + 2]] + paths[nodes[at + 3]];
    }
    return paths;
  }

  /** The entries below each of some nodes. Along a diagonal they come in ascending order. */
  blocksAt(tops: readonly number[]): Block[] {
    const { nodes } = this;
    const { low, counts, bits } = this.index;
    const lengths = this.pathCounts((node) => this.bit(node) === bits);
    const total = tops.reduce((sum, top) => sum + lengths[top], 0);
    const rows = new Uint16Array(total);
    const columns = new Uint16Array(total);
    const values = new Float64Array(total);
    // A node is walked once. After that its entries are copied from where they were first written, and shifted.
    const firsts = new Int32Array(this.size).fill(-1);
    const firstRows = new Uint16Array(this.size);
    const firstColumns = new Uint16Array(this.size);
    let end = 0;
    const write = (node: number, row: number, column: number): void => {
      if (node === NO_ENTRIES) return;
      if (firsts[node] >= 0) {
        for (let from = firsts[node], stop = from + lengths[node]; from < stop; from++, end++) {
          rows[end] = rows[from] - firstRows[node] + row;
          columns[end] = columns[from] - firstColumns[node] + column;
          values[end] = values[from];
        }
        return;
      }
      firsts[node] = end;
      firstRows[node] = row;
      firstColumns[node] = column;
      if (this.bit(node) === bits) {
        rows[end] = row;
        columns[end] = column;
        values[end++] = this.value(node);
        return;
      }
      const height = counts[low[this.rows(node)]];
      const width = counts[low[this.columns(node)]];
      for (let quadrant = 0; quadrant < 4; quadrant++) {
        write(nodes[node * NODE_SIZE + quadrant], row + (quadrant >> 1) * height, column + (quadrant & 1) * width);
      }
    };
    return tops.map((top) => {
      const start = end;
      write(top, 0, 0);
      return {
        rows: rows.subarray(start, end),
        columns: columns.subarray(start, end),
        values: values.subarray(start, end),
      };
    });
  }

  private label(matrix: Diagram, rows: number, columns: number, known: TripleTable): number {
    if (matrix === ZERO || rows === EMPTY) return NO_ENTRIES;
    if (columns === EMPTY) {
      this.mayLeak = true;
      return NO_ENTRIES;
    }
    const found = known.get(matrix, rows, columns);
    if (found !== undefined) return found;
    const { manager, low, high, bit, bits } = this.index;
    let [topLeft, topRight, bottomLeft, bottomRight] = [NO_ENTRIES, NO_ENTRIES, NO_ENTRIES, NO_ENTRIES];
    if (bit[rows] === bits) {
      this.terminals.set(matrix, manager.value(matrix));
    } else {
      const level = sourceLevel(bit[rows]);
      const top = manager.cofactor(matrix, level, 0);
      const bottom = manager.cofactor(matrix, level, 1);
      topLeft = this.label(manager.cofactor(top, level + 1, 0), low[rows], low[columns], known);
      topRight = this.label(manager.cofactor(top, level + 1, 1), low[rows], high[columns], known);
      bottomLeft = this.label(manager.cofactor(bottom, level + 1, 0), high[rows], low[columns], known);
      bottomRight = this.label(manager.cofactor(bottom, level + 1, 1), high[rows], high[columns], known);
      if ((topLeft | topRight | bottomLeft | bottomRight) === NO_ENTRIES) {
        return known.set(matrix, rows, columns, NO_ENTRIES);
      }
    }
    const at = this.nodeCount * NODE_SIZE;
    if (at === this.nodes.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.nodes);
      this.nodes = larger;
    }
    const { nodes } = this;
    nodes[at] = topLeft;
    nodes[at + 1] = topRight;
    nodes[at + 2] = bottomLeft;
    nodes[at + 3] = bottomRight;
    nodes[at + ROWS] = rows;
    nodes[at + COLUMNS] = columns;
    nodes[at + DIAGRAM] = matrix;
    return known.set(matrix, rows, columns, this.nodeCount++);
  }
}
