import {
  type Diagram,
  type EntryVisitor,
  forEachEntry,
  LabelledMatrix,
  type PagedValues,
  rowSums,
  type StateIndex,
  type TiledMatrix,
  tileDiagram,
  tileEntries,
  ZERO,
} from "@sojourn/bdd";
import { PagedVector } from "./paged-vector.js";
import { type Direction, planSweep, type SweepPlan } from "./sweep-plan.js";
import type { Job } from "./team.js";
import { type Side, TileLayout } from "./tile-layout.js";
import type { Arena, Vector, Workspace } from "./workspace.js";

export interface Relaxation {
  readonly side: Side;
  /** Default 1. */
  readonly omega?: number;
  /** The constant term of the equations `exit * x = R x + gain`. Default: none. */
  readonly gain?: PagedVector;
  /** Default: the chain's own. A state with 0 here is held at the value 0. */
  readonly holdingTimes?: PagedVector;
}

/**
 * A continuous-time chain as the numerical methods see it: Q = R - diag(exit), where R has no diagonal. It may be part
 * of a larger chain, and then leaks probability to the rest. What a side or a direction needs is built on first use.
 */
export class Chain implements Disposable {
  readonly size: number;
  /** The entries of R. */
  readonly transitions: number;
  /** The total rate out of each state, leak included. */
  readonly exitRates: PagedVector;
  /** The rate at which each state leaves the chain. It is kept apart so that no method has to subtract to get it. */
  readonly leakRates: PagedVector;
  /** One pass over the matrix, by pages. */
  readonly pass: Job;
  /** The first state of each page and then `size`, where a kernel can read them. */
  readonly pageStarts: Uint32Array;
  private readonly arena: Arena;
  private readonly layouts = new Map<Side, TileLayout>();
  private readonly plans = new Map<`${Side} ${Direction}`, SweepPlan>();
  private holding: PagedVector | undefined;

  private constructor(
    readonly workspace: Workspace,
    readonly matrix: TiledMatrix,
    leakRates: PagedValues,
    /** R as a diagram, if the chain came from one. */
    readonly diagram?: LabelledMatrix,
  ) {
    const { pageStarts, tileBlocks, blocks } = matrix;
    this.size = pageStarts[pageStarts.length - 1];
    this.transitions = tileBlocks.reduce((sum, block) => sum + blocks[block].values.length, 0);
    this.pass = { units: pageStarts.length - 1, cost: this.transitions + 2 * this.size };
    using arena = workspace.arena();
    this.exitRates = this.paged(arena, rowSums(matrix, leakRates));
    this.leakRates = this.paged(arena, leakRates);
    this.pageStarts = arena.wordsOf(pageStarts);
    this.arena = arena.move();
  }

  /** The part of a matrix of rates that lies within the states of `index`. Self-loops are left out. */
  static ofDiagram(workspace: Workspace, index: StateIndex, rates: Diagram): Chain {
    const { manager, bits, states } = index;
    workspace.require(2, index.size);
    const diagram = new LabelledMatrix(index, manager.without(rates, manager.identity(bits)));
    const leaks = diagram.mayLeak ? manager.times(manager.without(rates, manager.transpose(states)), states) : ZERO;
    return new Chain(workspace, tileDiagram(diagram), index.toPages(manager.rowSums(leaks, bits)), diagram);
  }

  /** A chain given rate by rate, each pair at most once. A negative target is a leak. Self-loops are left out. */
  static ofEntries(workspace: Workspace, size: number, entries: (visit: EntryVisitor) => void): Chain {
    const leakRates = new Float64Array(size);
    const matrix = tileEntries(size, (add) =>
      entries((source, target, rate) => {
        if (source === target || rate === 0) return;

        if (target < 0) leakRates[source] += rate;
        else add(source, target, rate);
      }),
    );
    return new Chain(workspace, matrix, { offsets: matrix.pageStarts.subarray(0, -1), pool: leakRates });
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

  /** A function of this chain's states, from `StateIndex.toPages` or from one value for each state. */
  paged(arena: Arena, values: PagedValues | ArrayLike<number>): PagedVector {
    return new PagedVector(arena, this.matrix.pageStarts, values);
  }

  layout(side: Side): TileLayout {
    const layout = this.layouts.get(side) ?? new TileLayout(this.arena, this.matrix, side);
    this.layouts.set(side, layout);
    return layout;
  }

  /** y = scale * (Q + shift I) x, from one side. So `scale = 1 / q, shift = q` is a step of the uniformized chain. */
  multiply(side: Side, x: Vector, y: Vector, scale = 1, shift = 0): void {
    this.workspace.team.run("multiply", this.pass, this.layout(side).pages, this.exitRates.table, x, y, scale, shift);
  }

  /** One Jacobi step from x into y. */
  relax({ side, omega = 1, gain, holdingTimes = this.holdingTimes }: Relaxation, x: Vector, y: Vector): void {
    const { pages } = this.layout(side);
    this.workspace.team.run("relax", this.pass, pages, holdingTimes.table, gain?.table, x, y, omega, 0, 0);
  }

  /** One Gauss-Seidel sweep, in place. */
  sweep(
    { side, omega = 1, gain, holdingTimes = this.holdingTimes }: Relaxation,
    direction: Direction,
    x: Vector,
  ): void {
    const { team } = this.workspace;
    const layout = this.layout(side);
    const key = `${side} ${direction}` as const;
    const plan = this.plans.get(key) ?? planSweep(this.arena, this, side, direction);
    this.plans.set(key, plan);
    // A job without cost is not shared.
    const job = plan.stageEnds ? { units: plan.stageEnds, cost: this.pass.cost } : { units: 1, cost: 0 };
    team.run("relax", job, layout.pages, holdingTimes.table, gain?.table, x, x, omega, plan.runs, plan.splits);
  }

  /** The sum of `weights * x`, and the sum of the magnitudes of those terms. */
  weigh(weights: PagedVector, x: Vector): { sum: number; magnitude: number } {
    const job = { units: this.pass.units, cost: this.size };
    const team = this.workspace.team.run("weigh", job, this.pageStarts, weights.table, x);
    return { sum: team.sum(0), magnitude: team.sum(1) };
  }

  /** Visits every entry of R, in no particular order. It is for dense methods and analyses, not for iterations. */
  forEachTransition(visit: EntryVisitor): void {
    forEachEntry(this.matrix, visit);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
