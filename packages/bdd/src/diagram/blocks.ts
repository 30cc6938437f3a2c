import { sourceLevel, targetLevel } from "./levels.js";
import { type Diagram, type NodeTable, ZERO } from "./node-table.js";
import type { Partition } from "./partition.js";
import { OR, type Pointwise } from "./pointwise.js";

export type Direction = "forward" | "backward";

/** What a relation does from one bit on, named by a small number. */
export type Block = number;

/** The step that leads nowhere. */
export const NO_STEP: Block = 0;

// A block is its four quarters, by the value of its first bit before and after, and then what they are made from.
export const STAY_LOW = 0;
export const RISE = 1;
export const FALL = 2;
export const STAY_HIGH = 3;
const DIAGRAM = 4;
const BIT = 5;
const IS_CONTEXT = 6;
/** For a step, whether it changes nothing; for a context, whether it inherits nothing. */
const IS_IDLE = 7;
const BLOCK_SIZE = 8;
const UNKNOWN = -1;

/**
 * A partitioned relation, quartered bit by bit as far as a search asks for it. A *context* is all that may happen
 * from its bit on while no earlier bit changes: what it inherits from the earlier parts, and the later parts. Its
 * quarters that change the bit are *steps*, to which no part is added, and so are all quarters of a step.
 */
export class Blocks {
  private words = new Int32Array(64 * BLOCK_SIZE);
  private count = 1;
  private readonly byBit: Map<number, Block>[] = [];
  readonly root: Block;

  constructor(
    private readonly table: NodeTable,
    private readonly pointwise: Pointwise,
    private readonly parts: Partition,
    private readonly identities: readonly Diagram[],
    private readonly direction: Direction,
  ) {
    this.root = this.block(ZERO, 0, true);
  }

  isIdle(block: Block): boolean {
    return this.words[block * BLOCK_SIZE + IS_IDLE] === 1;
  }

  quarter(block: Block, which: number): Block {
    const known = this.words[block * BLOCK_SIZE + which];
    return known === UNKNOWN ? this.cut(block, which) : known;
  }

  private cut(block: Block, which: number): Block {
    const { table } = this;
    const at = block * BLOCK_SIZE;
    const bit = this.words[at + BIT];
    const isContext = this.words[at + IS_CONTEXT] === 1;
    const whole = this.pointwise.apply(OR, this.words[at + DIAGRAM], isContext ? (this.parts[bit] ?? ZERO) : ZERO);
    const from = this.direction === "forward" ? which >> 1 : which & 1;
    const to = this.direction === "forward" ? which & 1 : which >> 1;
    const row = from ? table.highAt(whole, sourceLevel(bit)) : table.lowAt(whole, sourceLevel(bit));
    const cell = to ? table.highAt(row, targetLevel(bit)) : table.lowAt(row, targetLevel(bit));
    const quarter = this.block(cell, bit + 1, isContext && from === to);
    this.words[at + which] = quarter;
    return quarter;
  }

  private block(diagram: Diagram, bit: number, isContext: boolean): Block {
    if (diagram === ZERO && !isContext) return NO_STEP;
    this.byBit[bit] ??= new Map();
    const key = isContext ? ~diagram : diagram;
    const known = this.byBit[bit].get(key);
    if (known !== undefined) return known;
    const at = this.count * BLOCK_SIZE;
    if (at === this.words.length) {
      const words = new Int32Array(2 * at);
      words.set(this.words);
      this.words = words;
    }
    const { words } = this;
    words[at + STAY_LOW] = words[at + RISE] = words[at + FALL] = words[at + STAY_HIGH] = UNKNOWN;
    words[at + DIAGRAM] = diagram;
    words[at + BIT] = bit;
    words[at + IS_CONTEXT] = Number(isContext);
    words[at + IS_IDLE] = Number(diagram === (isContext ? ZERO : this.identities[bit]));
    this.byBit[bit].set(key, this.count);
    return this.count++;
  }
}
