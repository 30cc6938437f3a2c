// A reduction makes far more diagrams than it keeps, and no collection may run while a question is open. So it works in
// a manager of its own, which also counts its steps.
import { type Diagram, Manager, OutOfReachError } from "@sojourn/bdd";

export interface Limits {
  /** Hears of the steps as they are made. Throwing from it abandons the work. */
  readonly spend: (steps: number) => void;
  /** In bytes. */
  readonly maxMemory?: number;
}

export interface Transfer {
  /** A part that tests no level before this one is a leaf. By default only the terminals are. */
  readonly leafLevel?: number;
  /** By default, the same terminal. */
  readonly leaf?: (part: Diagram) => Diagram;
  /** It must keep the order of the levels. */
  readonly move?: (level: number) => number;
}

/** Fewer nodes are not worth a collection, which empties the cache. */
const FEW_NODES = 2 ** 19;
const REPORT_INTERVAL = 2 ** 10;

export class Scratch {
  readonly manager: Manager;
  private liveNodes = 0;
  private unreported = 0;

  constructor(
    private readonly home: Manager,
    private readonly limits: Limits,
  ) {
    this.manager = new Manager({ maxMemory: limits.maxMemory, onWork: limits.spend });
  }

  /** The copy survives `tidy`. */
  bring(diagram: Diagram, how?: Transfer): Diagram {
    return this.manager.keep(this.transfer(this.home, this.manager, diagram, how));
  }

  send(diagram: Diagram, how?: Transfer): Diagram {
    return this.transfer(this.manager, this.home, diagram, how);
  }

  rebuild(diagram: Diagram, how: Transfer): Diagram {
    return this.transfer(this.manager, this.manager, diagram, how);
  }

  /** May free all diagrams but those that were brought or kept, and `spare`. Tells whether it has. */
  tidy(spare: readonly Diagram[]): boolean {
    if (this.manager.usage.nodes < 2 * this.liveNodes + FEW_NODES) return false;
    this.manager.collect(spare);
    this.liveNodes = this.manager.usage.nodes;
    return true;
  }

  /** For work that the manager does not see. */
  spend(steps: number): void {
    this.unreported += steps;
    if (this.unreported < REPORT_INTERVAL) return;
    this.limits.spend(this.unreported);
    this.unreported = 0;
  }

  private transfer(from: Manager, to: Manager, root: Diagram, how: Transfer = {}): Diagram {
    const { leafLevel = Infinity, leaf = (part) => to.constant(from.value(part)), move = (level) => level } = how;
    const known = new Map<Diagram, Diagram>();
    const copy = (part: Diagram): Diagram => {
      let result = known.get(part);
      if (result !== undefined) return result;
      this.spend(1);
      const level = from.level(part);
      const isLeaf = level >= leafLevel || from.isTerminal(part);
      result = isLeaf ? leaf(part) : to.node(move(level), copy(from.low(part)), copy(from.high(part)));
      if (known.size === MOST_COPIED)
        throw new OutOfReachError(`a diagram has more than ${MOST_COPIED} nodes`, { reason: "size" });
      known.set(part, result);
      return result;
    };
    return copy(root);
  }
}

/** What a `Map` can hold. */
const MOST_COPIED = 2 ** 24 - 1;
