// The multilevel cycle of Horton and Leutenegger, over any hierarchy of aggregated chains.
import type { Arena, Vector, Workspace } from "../kernels/index.js";
import type { Iterate } from "../linear/problem.js";

/** Aggregate `a` has the states listed in `members` from `starts[a]` up to `starts[a + 1]`. */
export interface Partition {
  readonly starts: Uint32Array;
  /** Default: all states in ascending order. */
  readonly members?: Uint32Array;
}

/** A chain whose states are sets of states of the next finer one. */
export interface AggregatedChain {
  readonly partition: Partition;
  /** Takes its rates from the finer chain, given the weight of each of that chain's states in its aggregate. */
  setRates(weights: Vector): void;
}

/** Smoothing comes before the correction from the next coarser chain, and after it. */
export type Phase = "before" | "after";

export interface Scheme<Aggregated> {
  smooth(chain: Aggregated, iterate: Iterate, phase: Phase): void;
  /** How often an aggregated chain is visited for each visit of the finer one: 1 makes a V-cycle, 2 a W-cycle. */
  readonly visits: number;
}

interface Level<Aggregated> extends Iterate {
  readonly chain: Aggregated;
  readonly masses: Vector;
}

/** The part of a cycle that lies below the full chain. */
export class Correction<Aggregated extends AggregatedChain> {
  private readonly levels: readonly Level<Aggregated>[];

  constructor(
    private readonly workspace: Workspace,
    arena: Arena,
    chains: readonly Aggregated[],
    private readonly scheme: Scheme<Aggregated>,
  ) {
    this.levels = chains.map((chain) => {
      const [current, spare, masses] = [0, 1, 2].map(() => arena.vector(chain.partition.starts.length - 1));
      return { chain, current, spare, masses };
    });
  }

  /** Rescales each aggregate of x to the mass that the coarser chains find for it. The sum of x is kept. */
  apply(x: Vector, position = 0): void {
    if (position === this.levels.length) return;
    const { workspace, scheme } = this;
    const level = this.levels[position];
    const { chain, masses } = level;
    const { starts, members } = chain.partition;
    const job = { units: masses.length, cost: 2 * x.length };
    workspace.team.run("condition", job, starts, members, x, masses, level.current);
    chain.setRates(x);
    for (let visit = 0; visit < scheme.visits; visit++) {
      scheme.smooth(chain, level, "before");
      this.apply(level.current, position + 1);
      scheme.smooth(chain, level, "after");
    }
    const factor = workspace.norm(masses) / workspace.norm(level.current);
    workspace.team.run("disaggregate", job, starts, members, x, masses, level.current, factor);
  }
}
