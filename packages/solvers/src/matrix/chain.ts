import type { EntryVisitor, PagedValues } from "@sojourn/bdd";
import type { Arena, Job, Vector, Words, Workspace } from "../runtime/index.js";
import type { Operator, Side } from "./operator.js";
import { PagedVector } from "./paged-vector.js";
import type { Direction } from "./sweep-plan.js";
import type { Tiles } from "./tiles.js";

/** The equations `exit * x = R x + b`, from one side. */
export interface Relaxation {
  readonly side: Side;
  /** Default 1. */
  readonly omega?: number;
  /** Default: 0. */
  readonly b?: PagedVector;
  /** Default: the chain's own. A state with 0 here is held at the value 0. */
  readonly holdingTimes?: PagedVector;
}

/** Visits the transitions into one state. */
export type Predecessors = (state: number, visit: (source: number, state: number) => void) => void;

/** What the forms of a chain have in common. */
export interface ChainParts {
  /** The first state of each page, and then the number of states. */
  readonly pageStarts: Int32Array;
  readonly transitions: number;
  readonly exitRates: PagedValues | ArrayLike<number>;
  readonly absorptionRates: PagedValues | ArrayLike<number>;
}

/**
 * The generator Q = R - diag(exit) of a continuous-time chain, where R has no diagonal. It may be a subgenerator, whose
 * states are absorbed outside it. What a side or a direction needs is built on first use.
 */
export abstract class Chain implements Operator, Disposable {
  readonly size: number;
  /** The entries of R. */
  readonly transitions: number;
  readonly cost: number;
  /** The total rate out of each state, absorption included. */
  readonly exitRates: PagedVector;
  /** The rate at which each state leaves the chain. It is kept apart so that no method has to subtract to get it. */
  readonly absorptionRates: PagedVector;
  /** The first state of each page, and then `size`. */
  readonly pageStarts: Int32Array;
  /** One pass over the matrix, by pages. */
  readonly pass: Job;
  /** R in tiles, for the kernels that skip pages or follow the diagram. */
  abstract readonly tiles: Tiles;
  protected readonly pageTable: Words;
  protected readonly arena: Arena;
  private holding: PagedVector | undefined;

  protected constructor(
    readonly workspace: Workspace,
    { pageStarts, transitions, exitRates, absorptionRates }: ChainParts,
  ) {
    this.pageStarts = pageStarts;
    this.size = pageStarts[pageStarts.length - 1];
    this.transitions = transitions;
    this.cost = transitions + 2 * this.size;
    this.pass = { units: pageStarts.length - 1, cost: this.cost };
    using arena = workspace.arena();
    this.exitRates = this.paged(arena, exitRates);
    this.absorptionRates = this.paged(arena, absorptionRates);
    this.pageTable = arena.wordsOf(pageStarts);
    this.arena = arena.move();
  }

  /** What the matrix and its diagonal take in the workspace, as far as they are built. */
  get bytes(): number {
    return this.arena.bytes;
  }

  /** The mean stay in each state: 1 / exit, and 0 where there is no way out. */
  get holdingTimes(): PagedVector {
    this.holding ??= this.exitRates.map(this.arena, (rate) => (rate > 0 ? 1 / rate : 0));
    return this.holding;
  }

  abstract multiply(side: Side, x: Vector, y: Vector, scale?: number, shift?: number): void;

  /** One Jacobi step from x into y. */
  abstract relax(relaxation: Relaxation, x: Vector, y: Vector): void;

  /** One Gauss-Seidel sweep, in place. */
  abstract sweep(relaxation: Relaxation, direction: Direction, x: Vector): void;

  /** Builds what products from a side need, and gives the most bytes that sweeps in both directions will add. */
  abstract prepareSweeps(side: Side): number;

  /** Visits every entry of R, in no particular order. It is for set-up and analyses, not for iterations. */
  abstract forEachTransition(visit: EntryVisitor): void;

  /** Builds the index that a search backward needs. */
  abstract predecessors(): Predecessors;

  /** The most transitions into a state, or out of one. */
  abstract greatestDegree(): number;

  /** A function of this chain's states, from `StateIndex.toPages` or from one value for each state. */
  paged(arena: Arena, values: PagedValues | ArrayLike<number>): PagedVector {
    return new PagedVector(arena, this.pageStarts, values);
  }

  /** The same for as long as the chain lives. If there is no room, the chain is disposed of, so that its maker leaks nothing. */
  own(values: ArrayLike<number>): PagedVector {
    try {
      return this.paged(this.arena, values);
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  /** The sum of `weights * x`, and the sum of the magnitudes of those terms. */
  dot(weights: PagedVector, x: Vector): { sum: number; magnitude: number } {
    const job = { units: this.pass.units, cost: this.size };
    const results = this.workspace.kernels.dotPaged(job, { pageStarts: this.pageTable, weights: weights.table, x });
    return { sum: results.sum(0), magnitude: results.sum(1) };
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
