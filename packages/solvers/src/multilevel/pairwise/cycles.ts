// Pairwise-aggregation multigrid, for chains on which sweeps are slow. Leading bits coarsen one variable after the other,
// which fails where probability diffuses along several at once, so these aggregates follow the flows instead.
import { tuning } from "../../core/index.js";
import { gaussSeidel, type Iteration, SYMMETRIC } from "../../iterative/index.js";
import { type Chain, type CompressedRows, compressRows, transposed } from "../../matrix/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import { Hierarchy } from "../hierarchy.js";
import { CoarseChain } from "./coarse-chain.js";
import { groupByFlow } from "./pairing.js";

/** The most that aggregating a chain takes for each of its entries (a slot, a source and a rate) and for each state. */
const BYTES_PER_ENTRY = 16;
const BYTES_PER_STATE = 32;

/** W-cycles with Gauss-Seidel smoothing towards the stationary vector. They take memory from the first step on. */
export class PairwiseCycles implements Disposable {
  private readonly arena: Arena;
  /** For the aggregated chains, which are freed when they are renewed. */
  private readonly levelArena: Arena;
  private inflows: CompressedRows | undefined;
  private hierarchy: Hierarchy<CoarseChain> | undefined;
  private cycles = 0;
  private renewal: number = tuning.multilevel.firstRenewal;

  constructor(private readonly chain: Chain) {
    this.arena = chain.workspace.arena();
    this.levelArena = chain.workspace.arena();
  }

  /** Whether the workspace has room for it now. */
  get fits(): boolean {
    // The full chain is copied into compressed rows first, which takes nearly as much as aggregating it.
    return this.hasRoom(2 * this.chain.transitions, this.chain.size);
  }

  /**
   * A step is one cycle. Over-correction with acceleration mostly needs the fewest cycles, but it can overshoot
   * again and again where a barrier makes the masses on its two sides sensitive. Plain cycles are steady there.
   */
  iteration(overCorrect: boolean): Iteration {
    const smoothing = gaussSeidel({ chain: this.chain, side: "left" }, SYMMETRIC);
    return {
      step: (iterate, keepPrevious) => {
        const sweeps = smoothing.step(iterate);
        this.nextHierarchy().correct(iterate.current, { visits: 2, overCorrect });
        return sweeps + smoothing.step(iterate, keepPrevious);
      },
      stats: () => ({ cycles: this.cycles }),
    };
  }

  [Symbol.dispose](): void {
    this.levelArena[Symbol.dispose]();
    this.arena[Symbol.dispose]();
  }

  /** Counts a cycle, and gives the hierarchy for it. Aggregates come from a rough vector, so they are renewed. */
  private nextHierarchy(): Hierarchy<CoarseChain> {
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

  private coarsen(finer: CoarseChain | undefined, x: Vector): CoarseChain | undefined {
    const { chain } = this;
    this.inflows ??= compressRows(
      this.arena,
      chain.size,
      transposed((visit) => chain.forEachTransition(visit)),
    );
    const inflows = finer?.inflows ?? this.inflows;
    const groups = this.hasRoom(inflows.values.length, x.length) ? groupByFlow(inflows, x) : undefined;
    return groups && new CoarseChain(chain.workspace, this.levelArena, inflows, groups);
  }

  private hasRoom(entries: number, states: number): boolean {
    return BYTES_PER_ENTRY * entries + BYTES_PER_STATE * states <= this.chain.workspace.heap.available;
  }
}
