// The multilevel cycle, over any hierarchy of aggregated chains (Schuster and Siegle, section 2).

import { FLUSH_BELOW } from "../../assembly/layout.js";
import type { Iterate } from "../iterative/index.js";
import type { Chain } from "../matrix/index.js";
import type { Arena, Vector, Words, Workspace } from "../runtime/index.js";

/** The most flow that can be missing from a chain because tiny elements of x are flushed to 0. */
export function flushedFlow({ size, exitRates }: Chain): number {
  return FLUSH_BELOW * size * Math.max(1, exitRates.maximum);
}

/** Aggregate `a` has the states listed in `members` from `starts[a]` up to `starts[a + 1]`. */
export interface Partition {
  readonly starts: Words;
  /** Default: all states in ascending order. */
  readonly members?: Words;
}

/** A chain whose states are sets of states of the next finer one. */
export interface AggregatedChain {
  readonly partition: Partition;
  /** Whether its equations leave the sum of x open. */
  readonly isHomogeneous: boolean;
  /** Whether it only sums up fast transitions. Its correction is then exact, and takes one plain visit in any cycle. */
  readonly isStiff?: boolean;
  /** Takes its rates from the finer chain, given the weight of each of that chain's states in its aggregate. */
  setRates(weights: Vector): void;
  /** Smoothing comes before the correction from the next coarser chain, and after it. */
  smooth(iterate: Iterate, phase: "before" | "after"): void;
}

/** Makes the chain that follows the aggregated chains so far, or ends the hierarchy. x is the last one's distribution. */
export type Coarsen<Aggregated> = (finer: readonly Aggregated[], x: Vector) => Aggregated | undefined;

export interface Shape {
  /** How often an aggregated chain is visited for each visit of the finer one: 1 makes a V-cycle, 2 a W-cycle. */
  readonly visits: number;
  /** Whether a correction is enlarged, to make up for the smooth errors that scaling whole aggregates underrates. */
  readonly overCorrect: boolean;
}

interface Level<Aggregated> extends Iterate {
  readonly chain: Aggregated;
  readonly masses: Vector;
}

/** The part of a cycle that lies below the full chain. Its levels are made as the first cycle reaches them. */
export class Hierarchy<Aggregated extends AggregatedChain> {
  private readonly levels: Level<Aggregated>[] = [];
  private complete = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly arena: Arena,
    private readonly coarsen: Coarsen<Aggregated>,
  ) {}

  /** Rescales each aggregate of x to the mass that the coarser chains find for it. */
  correct(x: Vector, shape: Shape, position = 0): void {
    const level = this.levels.at(position) ?? this.extend(x);
    if (!level) return;
    const { workspace } = this;
    const { chain, masses } = level;
    const { starts, members } = chain.partition;
    const job = { units: masses.length, cost: 2 * x.length };
    workspace.kernels.aggregate(job, { starts, members, x, masses, coarse: level.current });
    chain.setRates(x);
    for (let visit = 0; visit < (chain.isStiff ? 1 : shape.visits); visit++) {
      chain.smooth(level, "before");
      this.correct(level.current, shape, position + 1);
      chain.smooth(level, "after");
    }
    // Smoothing does not keep the sum.
    const factor = chain.isHomogeneous ? workspace.norm(masses) / workspace.norm(level.current) : 1;
    workspace.kernels.disaggregate(job, {
      starts,
      members,
      x,
      masses,
      coarse: level.current,
      factor,
      overCorrect: shape.overCorrect && !chain.isStiff,
    });
  }

  private extend(x: Vector): Level<Aggregated> | undefined {
    if (this.complete) return undefined;
    const finer = this.levels.map((level) => level.chain);
    const chain = this.coarsen(finer, x);
    this.complete = !chain;
    if (!chain) return undefined;
    const [current, spare, masses] = [0, 1, 2].map(() => this.arena.vector(chain.partition.starts.length - 1));
    this.levels.push({ chain, current, spare, masses });
    return this.levels.at(-1);
  }
}
