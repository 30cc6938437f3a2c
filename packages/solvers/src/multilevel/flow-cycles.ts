// Multilevel cycles for chains on which sweeps crawl. Leading bits coarsen one variable after the other, which fails
// where probability diffuses along several at once, so these aggregates follow the flows instead.

import { gaussSeidel } from "../linear/iterations.js";
import type { Iteration } from "../linear/problem.js";
import type { Chain } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import { type Columns, columnsOf } from "./columns.js";
import { Hierarchy } from "./cycle.js";
import { FlowChain } from "./flow-chain.js";
import { groupByFlow } from "./pairing.js";

/** The first aggregates come from a rough vector. They are renewed after this many cycles, and whenever those double. */
const FIRST_RENEWAL = 16;
/** The most that aggregating a chain takes for each of its entries (a slot, a source and a rate) and for each state. */
const BYTES_PER_ENTRY = 16;
const BYTES_PER_STATE = 32;

/** W-cycles with Gauss-Seidel smoothing towards the stationary vector. They take memory from the first step on. */
export class FlowCycles implements Disposable {
  private readonly arena: Arena;
  /** For the aggregated chains, which are freed when they are renewed. */
  private readonly levelArena: Arena;
  private columns: Columns | undefined;
  private hierarchy: Hierarchy<FlowChain> | undefined;
  private cycles = 0;
  private renewal = FIRST_RENEWAL;

  constructor(private readonly chain: Chain) {
    this.arena = chain.workspace.arena();
    this.levelArena = chain.workspace.arena();
  }

  /** Whether the workspace has room for it now. */
  get fits(): boolean {
    // The full chain is copied into columns first, which takes nearly as much as aggregating it.
    return this.hasRoom(2 * this.chain.transitions, this.chain.size);
  }

  /**
   * A step is one cycle. Over-correction with acceleration mostly needs the fewest cycles, but it can overshoot
   * again and again where a barrier makes the masses on its two sides sensitive. Plain cycles are steady there.
   */
  iteration(overCorrect: boolean): Iteration {
    const smoothing = gaussSeidel({ chain: this.chain, side: "left" }, 1, ["forward", "backward"]);
    return {
      step: (iterate, compare) => {
        const sweeps = smoothing.step(iterate, false);
        this.nextHierarchy().correct(iterate.current, { visits: 2, overCorrect });
        return sweeps + smoothing.step(iterate, compare);
      },
      stats: () => ({ cycles: this.cycles }),
    };
  }

  [Symbol.dispose](): void {
    this.levelArena[Symbol.dispose]();
    this.arena[Symbol.dispose]();
  }

  /** Counts a cycle, and gives the hierarchy for it. */
  private nextHierarchy(): Hierarchy<FlowChain> {
    if (this.cycles++ === this.renewal) {
      this.renewal *= 2;
      this.levelArena[Symbol.dispose]();
      this.hierarchy = undefined;
    }
    this.hierarchy ??= new Hierarchy(this.chain.workspace, this.levelArena, (finer, x) =>
      this.coarsen(finer.at(-1), x),
    );
    return this.hierarchy;
  }

  private coarsen(finer: FlowChain | undefined, x: Vector): FlowChain | undefined {
    this.columns ??= columnsOf(this.arena, this.chain);
    const columns = finer ?? this.columns;
    const groups = this.hasRoom(columns.rates.length, x.length) ? groupByFlow(columns, x) : undefined;
    return groups && new FlowChain(this.chain.workspace, this.levelArena, columns, groups);
  }

  private hasRoom(entries: number, states: number): boolean {
    return BYTES_PER_ENTRY * entries + BYTES_PER_STATE * states <= this.chain.workspace.heap.available;
  }
}
