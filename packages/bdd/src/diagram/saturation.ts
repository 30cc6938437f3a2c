// Reachability by saturation (Ciardo, Lüttgen and Siminiceanu, "Saturation: an efficient iteration strategy for
// symbolic state-space generation"): a set is closed under all that happens below a bit before that bit may change.
// The relation is split further on the way down, as in Brand, Bäck and Laarman, "A decision diagram operation for
// reachability": a step belongs to the first bit that it changes. So a counter takes time in its bits, not its values.
import { type Cache, MISS, Operation, tag } from "./cache.js";
import { sourceLevel, targetLevel } from "./levels.js";
import { type Diagram, type NodeTable, ONE, ZERO } from "./node-table.js";
import { anchored, type Partition } from "./partition.js";
import { OR, type Pointwise } from "./pointwise.js";

export type Direction = "forward" | "backward";

/**
 * One search. In its recursions, `context` is what the earlier parts do from `bit` on, where they have changed no bit
 * so far; a set is closed if neither its context nor a later part leads out of it.
 */
export class Saturation {
  private readonly backward: boolean;

  constructor(
    private readonly table: NodeTable,
    /** For this search alone: its keys do not tell one search from another. */
    private readonly cache: Cache,
    private readonly pointwise: Pointwise,
    private readonly parts: Partition,
    private readonly identities: readonly Diagram[],
    direction: Direction,
  ) {
    this.backward = direction === "backward";
    this.parts = identities.map((_, bit) => parts[bit] ?? ZERO);
  }

  run(states: Diagram): Diagram {
    return this.close(states, ZERO, 0);
  }

  private close(states: Diagram, context: Diagram, bit: number): Diagram {
    if (states === ZERO || states === ONE) return states;
    const { table, cache } = this;
    const key = tag(Operation.close, bit);
    const cached = cache.get(key, states, context);
    if (cached !== MISS) return cached;
    const relation = this.pointwise.apply(OR, context, this.parts[bit]);
    const low = this.close(table.lowAt(states, sourceLevel(bit)), this.quarter(relation, bit, 0, 0), bit + 1);
    const high = this.close(table.highAt(states, sourceLevel(bit)), this.quarter(relation, bit, 1, 1), bit + 1);
    return cache.set(key, states, context, this.join(low, high, relation, bit));
  }

  /** The closure of the image of `states` under `step`. The later parts must not lead out of `states`. */
  private fire(states: Diagram, step: Diagram, context: Diagram, bit: number): Diagram {
    if (states === ZERO || step === ZERO) return ZERO;
    if (step === ONE) return ONE;
    if (context === ZERO && step === this.identities[bit]) return states;
    const { table, cache, pointwise } = this;
    const key = tag(Operation.fire, context);
    const place = anchored(table, step, bit);
    const cached = cache.get(key, states, place);
    if (cached !== MISS) return cached;
    const relation = pointwise.apply(OR, context, this.parts[bit]);
    const states0 = table.lowAt(states, sourceLevel(bit));
    const states1 = table.highAt(states, sourceLevel(bit));
    const context0 = this.quarter(relation, bit, 0, 0);
    const context1 = this.quarter(relation, bit, 1, 1);
    const low = pointwise.apply(
      OR,
      this.fire(states0, this.quarter(step, bit, 0, 0), context0, bit + 1),
      this.fire(states1, this.quarter(step, bit, 1, 0), context0, bit + 1),
    );
    const high = pointwise.apply(
      OR,
      this.fire(states0, this.quarter(step, bit, 0, 1), context1, bit + 1),
      this.fire(states1, this.quarter(step, bit, 1, 1), context1, bit + 1),
    );
    return cache.set(key, states, place, this.join(low, high, relation, bit));
  }

  /** Moves states between two closed halves until neither gains any. A union of closed sets is closed. */
  private join(low: Diagram, high: Diagram, relation: Diagram, bit: number): Diagram {
    const { pointwise } = this;
    const rise = this.quarter(relation, bit, 0, 1);
    const fall = this.quarter(relation, bit, 1, 0);
    const context0 = this.quarter(relation, bit, 0, 0);
    const context1 = this.quarter(relation, bit, 1, 1);
    for (let firedLow = ZERO, firedHigh = ZERO; low !== firedLow || high !== firedHigh; ) {
      if (low !== firedLow) high = pointwise.apply(OR, high, this.fire(low, rise, context1, bit + 1));
      firedLow = low;
      if (high !== firedHigh) low = pointwise.apply(OR, low, this.fire(high, fall, context0, bit + 1));
      firedHigh = high;
    }
    return this.table.node(sourceLevel(bit), low, high);
  }

  /** What the relation does to the lower bits when the search takes this bit from one value to another. */
  private quarter(relation: Diagram, bit: number, from: number, to: number): Diagram {
    const { table, backward } = this;
    const source = sourceLevel(bit);
    const row = (backward ? to : from) ? table.highAt(relation, source) : table.lowAt(relation, source);
    return (backward ? from : to) ? table.highAt(row, targetLevel(bit)) : table.lowAt(row, targetLevel(bit));
  }
}
