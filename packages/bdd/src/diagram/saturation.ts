// Reachability by saturation (Ciardo, Lüttgen and Siminiceanu, "Saturation: an efficient iteration strategy for
// symbolic state-space generation"): a set is closed under all that happens below a bit before that bit may change.
// The relation is split further on the way down, as in Brand, Bäck and Laarman, "A decision diagram operation for
// reachability": a step belongs to the first bit that it changes. So a counter takes time in its bits, not its values.
import { type Block, type Blocks, FALL, NO_STEP, RISE, STAY_HIGH, STAY_LOW } from "./blocks.js";
import { type Cache, MISS, Operation, tag } from "./cache.js";
import { sourceLevel } from "./levels.js";
import { type Diagram, type NodeTable, ONE, ZERO } from "./node-table.js";
import { OR, type Pointwise } from "./pointwise.js";

/** One search. A set of the bits from `bit` on is closed if its context does not lead out of it. */
export class Saturation {
  constructor(
    private readonly table: NodeTable,
    /** For this search alone, as its keys hold the numbers of blocks. */
    private readonly cache: Cache,
    private readonly pointwise: Pointwise,
    private readonly blocks: Blocks,
    private readonly bits: number,
  ) {}

  close(states: Diagram, context: Block = this.blocks.root, bit = 0): Diagram {
    if (states === ZERO || states === ONE) return states;
    const { table, cache, blocks } = this;
    const key = tag(Operation.close, context);
    const cached = cache.get(key, states, ZERO);
    if (cached !== MISS) return cached;
    const low = this.close(table.lowAt(states, sourceLevel(bit)), blocks.quarter(context, STAY_LOW), bit + 1);
    const high = this.close(table.highAt(states, sourceLevel(bit)), blocks.quarter(context, STAY_HIGH), bit + 1);
    return cache.set(key, states, ZERO, this.join(low, high, context, bit));
  }

  /** The closure of the image of `states` under `step`. Neither is empty, and no later part leads out of `states`. */
  private fire(states: Diagram, step: Block, context: Block, bit: number): Diagram {
    const { table, cache, blocks } = this;
    if (bit === this.bits || (blocks.isIdle(step) && blocks.isIdle(context))) return states;
    const key = tag(Operation.fire, context);
    // With its complement in the key, the step is never taken for the newer of two nodes.
    const cached = cache.get(key, states, ~step);
    if (cached !== MISS) return cached;
    let low = ZERO;
    let high = ZERO;
    for (let from = 0; from < 2; from++) {
      const half = from ? table.highAt(states, sourceLevel(bit)) : table.lowAt(states, sourceLevel(bit));
      if (half === ZERO) continue;
      const toLow = blocks.quarter(step, from ? FALL : STAY_LOW);
      const toHigh = blocks.quarter(step, from ? STAY_HIGH : RISE);
      if (toLow !== NO_STEP) low = this.or(low, this.fire(half, toLow, blocks.quarter(context, STAY_LOW), bit + 1));
      if (toHigh !== NO_STEP)
        high = this.or(high, this.fire(half, toHigh, blocks.quarter(context, STAY_HIGH), bit + 1));
    }
    return cache.set(key, states, ~step, this.join(low, high, context, bit));
  }

  /** Moves states between two closed halves until neither gains any. A union of closed sets is closed. */
  private join(low: Diagram, high: Diagram, context: Block, bit: number): Diagram {
    const { blocks } = this;
    const rise = blocks.quarter(context, RISE);
    const fall = blocks.quarter(context, FALL);
    for (let firedLow = ZERO, firedHigh = ZERO; low !== firedLow || high !== firedHigh; ) {
      if (low !== firedLow && rise !== NO_STEP) {
        high = this.or(high, this.fire(low, rise, blocks.quarter(context, STAY_HIGH), bit + 1));
      }
      firedLow = low;
      if (high !== firedHigh && fall !== NO_STEP) {
        low = this.or(low, this.fire(high, fall, blocks.quarter(context, STAY_LOW), bit + 1));
      }
      firedHigh = high;
    }
    return this.table.node(sourceLevel(bit), low, high);
  }

  private or(f: Diagram, g: Diagram): Diagram {
    return f === ZERO || f === g ? g : this.pointwise.apply(OR, f, g);
  }
}
