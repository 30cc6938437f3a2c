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
export const NO_ENTRIES = 0;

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
