import type { LinearSystem } from "../../iterative/index.js";
import { compressRows } from "../../matrix/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import { flushedFlow } from "../hierarchy.js";
import { CoarseChain, type Rates } from "./coarse-chain.js";
import { groupByFlow } from "./pairing.js";

/** The most that aggregating a chain takes for each of its entries (a slot, a source and a rate) and for each state. */
const BYTES_PER_ENTRY = 16;
const BYTES_PER_STATE = 32;

/** Makes the aggregated chains of a system, as far as there is room. It takes no memory before the first. */
export class Coarsening implements Disposable {
  /** For the aggregated chains and their vectors. Freeing it makes room for new ones. */
  readonly levels: Arena;
  /** Whether the chain is left, by absorption or into a state that is held at 0. */
  readonly isOpen: boolean;
  private readonly arena: Arena;
  private finest: Rates | undefined;

  constructor(readonly system: LinearSystem) {
    const { chain, holdingTimes } = system;
    this.isOpen = chain.absorptionRates.maximum > 0 || holdingTimes?.minimum === 0;
    this.arena = chain.workspace.arena();
    this.levels = chain.workspace.arena();
  }

  /** Whether the workspace has room for cycles now. */
  get fits(): boolean {
    const { chain, side } = this.system;
    // The full chain is copied into compressed rows first, which takes nearly as much as aggregating it. The right side
    // also needs the left one laid out, and vectors for its weights.
    const [copies, vectors] = side === "left" ? [2, 1] : [3, 3];
    return this.hasRoom(copies * chain.transitions, vectors * chain.size);
  }

  /** The chain that follows `finer`, or else the full chain, whose distribution is x. */
  next(finer: CoarseChain | undefined, x: Vector): CoarseChain | undefined {
    const { chain } = this.system;
    this.finest ??= this.copyRates();
    const rates = finer ?? this.finest;
    if (!this.hasRoom(rates.inflows.values.length, x.length)) return undefined;
    // A single state has an equation only if it is left.
    const groups = groupByFlow(rates.inflows, x, this.isOpen ? 1 : 2, finer?.isStiff ?? true);
    return groups && new CoarseChain(chain.workspace, this.levels, rates, groups, flushedFlow(chain));
  }

  [Symbol.dispose](): void {
    this.levels[Symbol.dispose]();
    this.arena[Symbol.dispose]();
  }

  /** A state that is held at 0 is cut off, and the transitions into it count as absorption. */
  private copyRates(): Rates {
    const { arena, isOpen } = this;
    const { chain, holdingTimes = chain.holdingTimes } = this.system;
    if (!isOpen) {
      const inflows = compressRows(arena, chain.size, (visit) =>
        chain.forEachTransition((source, target, rate) => visit(target, source, rate)),
      );
      return { inflows };
    }
    // One birth per time unit in each state that is not held.
    const births = arena.copyOf(holdingTimes.expand().map(Math.sign));
    const absorptionRates = arena.copyOf(chain.absorptionRates.expand().map((rate, state) => rate * births[state]));
    if (holdingTimes.minimum === 0) {
      chain.forEachTransition((source, target, rate) => {
        if (births[source] > births[target]) absorptionRates[source] += rate;
      });
    }
    const inflows = compressRows(arena, chain.size, (visit) =>
      chain.forEachTransition((source, target, rate) => {
        if (births[source] > 0 && births[target] > 0) visit(target, source, rate);
      }),
    );
    return { inflows, open: { absorptionRates, births } };
  }

  private hasRoom(entries: number, states: number): boolean {
    return BYTES_PER_ENTRY * entries + BYTES_PER_STATE * states <= this.system.chain.workspace.heap.available;
  }
}
