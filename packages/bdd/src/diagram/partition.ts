import { type Cache, MISS, Operation, tag } from "./cache.js";
import { sourceLevel, targetLevel } from "./levels.js";
import { type Diagram, type NodeTable, ZERO } from "./node-table.js";
import { PLUS, type Pointwise, TIMES } from "./pointwise.js";

/**
 * A matrix or a relation as a sum of parts. Part b leaves the bits above b as they are, without testing them, and
 * spells out what happens to bit b and to all below. The sum itself can be far larger than the parts.
 */
export type Partition = readonly Diagram[];

/** Adds up the parts along the paths of `rows`, so that the other rows are never built. */
export function merge(table: NodeTable, cache: Cache, pointwise: Pointwise, parts: Partition, rows: Diagram): Diagram {
  const key = tag(Operation.merge, cache.name({}));
  const end = parts.findLastIndex((part) => part !== ZERO) + 1;

  /** `inherited` is what the earlier parts do from here on, where they have changed no bit so far. */
  function descend(states: Diagram, inherited: Diagram, bit: number): Diagram {
    if (states === ZERO || bit === end) return pointwise.apply(TIMES, states, inherited);
    const source = sourceLevel(bit);
    const target = targetLevel(bit);
    // A set that does not test this bit is wrapped in a node that does, so that the key tells the bit.
    const place = table.level(states) === source ? states : ~table.node(source, ZERO, states);
    const cached = cache.get(key, place, inherited);
    if (cached !== MISS) return cached;
    const matrix = pointwise.apply(PLUS, inherited, parts[bit]);
    const states0 = table.lowAt(states, source);
    const states1 = table.highAt(states, source);
    const from0 = table.lowAt(matrix, source);
    const from1 = table.highAt(matrix, source);
    const stay0 = descend(states0, table.lowAt(from0, target), bit + 1);
    const stay1 = descend(states1, table.highAt(from1, target), bit + 1);
    const rise = pointwise.apply(TIMES, states0, table.highAt(from0, target));
    const fall = pointwise.apply(TIMES, states1, table.lowAt(from1, target));
    const result = table.node(source, table.node(target, stay0, rise), table.node(target, fall, stay1));
    return cache.set(key, place, inherited, result);
  }
  return descend(rows, ZERO, 0);
}
