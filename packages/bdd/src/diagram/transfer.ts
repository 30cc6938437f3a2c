import { OutOfReachError } from "../errors.js";
import type { Manager } from "./manager.js";
import type { Diagram } from "./node-table.js";

export interface TransferOptions {
  /** A part that tests no level before this one is a leaf. By default only the terminals are. */
  readonly leafLevel?: number;
  /** What takes a leaf's place; by default, the same terminal. It is called once for each, in the order of the paths. */
  readonly leaf?: (part: Diagram) => Diagram;
  /** Replaces the levels above the leaves. It is quickest when they keep their order. */
  readonly move?: (level: number) => number;
  /** Called for each node that is read. */
  readonly onNode?: () => void;
}

/** What a `Map` can hold. */
const MOST_NODES = 2 ** 24 - 1;

/** Builds a diagram of one manager anew in another, or in the same. */
export function transfer(from: Manager, to: Manager, root: Diagram, options: TransferOptions = {}): Diagram {
  const { leafLevel = Infinity, leaf = (part) => to.constant(from.value(part)), move, onNode } = options;
  const known = new Map<Diagram, Diagram>();
  const join = (level: number, low: Diagram, high: Diagram): Diagram =>
    level < to.level(low) && level < to.level(high) ? to.node(level, low, high) : to.ite(to.variable(level), high, low);
  const copy = (part: Diagram): Diagram => {
    let result = known.get(part);
    if (result !== undefined) return result;
    onNode?.();
    const level = from.level(part);
    const isLeaf = level >= leafLevel || from.isTerminal(part);
    result = isLeaf ? leaf(part) : join(move ? move(level) : level, copy(from.low(part)), copy(from.high(part)));
    if (known.size === MOST_NODES)
      throw new OutOfReachError(`a diagram has more than ${MOST_NODES} nodes`, { reason: "size" });
    known.set(part, result);
    return result;
  };
  return copy(root);
}
