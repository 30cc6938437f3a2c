// Pairwise-aggregation multigrid, for chains on which sweeps are slow. Leading bits coarsen one variable after the other,
// which fails where probability diffuses along several at once, so these aggregates follow the flows instead.
import { tuning } from "../../core/index.js";
import { gaussSeidel, type Iteration, type LinearSystem, SYMMETRIC } from "../../iterative/index.js";
import { Hierarchy } from "../hierarchy.js";
import type { CoarseChain } from "./coarse-chain.js";
import type { Coarsening } from "./coarsening.js";

/** Multiplicative W-cycles with Gauss-Seidel smoothing, for the left side. */
export class LeftCycles {
  private hierarchy: Hierarchy<CoarseChain> | undefined;
  private cycles = 0;
  private renewal: number = tuning.multilevel.renewal.first;

  /** If the chain is open, b is 1 in every state. */
  constructor(
    private readonly system: LinearSystem,
    private readonly coarsening: Coarsening,
  ) {}

  /**
   * A step is one cycle. Over-correction with acceleration mostly needs the fewest cycles, but it can overshoot
   * again and again where a barrier makes the masses on its two sides sensitive. Plain cycles are steady there.
   */
  iteration(overCorrect: boolean): Iteration {
    const smoothing = gaussSeidel(this.system, SYMMETRIC);
    return {
      step: (iterate, keepPrevious) => {
        const sweeps = smoothing.step(iterate);
        this.nextHierarchy().correct(iterate.current, { visits: 2, overCorrect });
        return sweeps + smoothing.step(iterate, keepPrevious);
      },
      stats: () => ({ cycles: this.cycles }),
    };
  }

  /** Counts a cycle, and gives the hierarchy for it. Aggregates come from a rough vector, so they are renewed. */
  private nextHierarchy(): Hierarchy<CoarseChain> {
    const { system, coarsening } = this;
    if (this.cycles++ === this.renewal) {
      this.renewal *= tuning.multilevel.renewal.growth;
      coarsening.levels[Symbol.dispose]();
      this.hierarchy = undefined;
    }
    this.hierarchy ??= new Hierarchy(system.chain.workspace, coarsening.levels, (finer, x) =>
      coarsening.next(finer.at(-1), x),
    );
    return this.hierarchy;
  }
}
