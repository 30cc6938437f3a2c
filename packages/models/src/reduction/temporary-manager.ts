import { type Diagram, Manager, type TransferOptions, transfer } from "@sojourn/bdd";

export interface Limits {
  /** Hears of the steps as they are made. Throwing from it abandons the work. */
  readonly spend: (steps: number) => void;
  /** In bytes. */
  readonly maxMemory?: number;
}

/** Fewer nodes are not worth a collection, which empties the cache. */
const FEW_NODES = 2 ** 20;
const REPORT_INTERVAL = 2 ** 10;

/**
 * A reduction makes far more diagrams than it keeps, and the state space's manager may not collect while a question is
 * open. So it works in a temporary one, which also counts its steps.
 */
export class TemporaryManager extends Manager {
  private liveNodes = 0;
  private unreported = 0;

  constructor(
    readonly home: Manager,
    private readonly limits: Limits,
  ) {
    super({ maxMemory: limits.maxMemory, onWork: limits.spend });
  }

  /** The copy is kept. */
  importFromHome(diagram: Diagram, options?: TransferOptions): Diagram {
    return this.keep(transfer(this.home, this, diagram, { ...options, onNode: this.spend }));
  }

  exportToHome(diagram: Diagram, options?: TransferOptions): Diagram {
    return transfer(this, this.home, diagram, { ...options, onNode: this.spend });
  }

  rebuild(diagram: Diagram, options: TransferOptions): Diagram {
    return transfer(this, this, diagram, { ...options, onNode: this.spend });
  }

  collectIfLarge(spare: readonly Diagram[]): void {
    if (this.usage.nodes < 2 * this.liveNodes + FEW_NODES) return;
    this.collect(spare);
    this.liveNodes = this.usage.nodes;
  }

  /** For work that makes no nodes. */
  readonly spend = (steps = 1): void => {
    this.unreported += steps;
    if (this.unreported < REPORT_INTERVAL) return;
    this.limits.spend(this.unreported);
    this.unreported = 0;
  };
}
