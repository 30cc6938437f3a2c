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
  ZERO,
} from "@sojourn/bdd";
import { serial, type Vector, type Workspace } from "../runtime/index.js";
import { Chain, type Predecessors, type Relaxation } from "./chain.js";
import type { Side } from "./operator.js";
import { type Direction, mostPlanBytes, planSweep, type SweepPlan } from "./sweep-plan.js";
import { greatestDegree, predecessorsOf } from "./tile-pattern.js";
import { Tiles } from "./tiles.js";

interface TiledParts {
  readonly matrix: TiledMatrix;
  readonly absorptionRates: PagedValues;
  readonly diagram?: LabelledMatrix;
}

/** Self-loops are left out. */
function readOff(workspace: Workspace, index: StateIndex, rates: Diagram): TiledParts {
  const { manager, bits, states } = index;
  workspace.require(2, index.size);
  const diagram = new LabelledMatrix(index, manager.without(rates, manager.identity(bits)));
  const exits = diagram.mayLeak ? manager.times(manager.without(rates, manager.transpose(states)), states) : ZERO;
  return { matrix: tileDiagram(diagram), absorptionRates: index.toPages(manager.rowSums(exits, bits)), diagram };
}

/** A chain in tiles. Its memory grows with the tiles and the distinct blocks, not with the entries. */
export class TiledChain extends Chain {
  readonly tiles: Tiles;
  private readonly plans = new Map<`${Side} ${Direction}`, SweepPlan>();

  /** The part of a matrix of rates that lies within the states of `index`, or given tiles without a diagonal. */
  constructor(workspace: Workspace, ...source: [index: StateIndex, rates: Diagram] | [parts: TiledParts]) {
    const { matrix, absorptionRates, diagram } = source.length === 1 ? source[0] : readOff(workspace, ...source);
    super(workspace, {
      pageStarts: matrix.pageStarts,
      transitions: matrix.tileBlocks.reduce((sum, block) => sum + matrix.blocks[block].values.length, 0),
      exitRates: rowSums(matrix, absorptionRates),
      absorptionRates,
    });
    this.tiles = new Tiles(this.arena, matrix, diagram);
  }

  multiply(side: Side, x: Vector, y: Vector, scale = 1, shift = 0): void {
    const { pages } = this.tiles.layout(side);
    this.workspace.kernels.multiply(this.pass, { pages, exitRates: this.exitRates.table, x, y, scale, shift });
  }

  relax({ side, omega = 1, b, holdingTimes = this.holdingTimes }: Relaxation, x: Vector, y: Vector): void {
    const { pages } = this.tiles.layout(side);
    this.workspace.kernels.relax(this.pass, { pages, holdingTimes: holdingTimes.table, b: b?.table, x, y, omega });
  }

  sweep({ side, omega = 1, b, holdingTimes = this.holdingTimes }: Relaxation, direction: Direction, x: Vector): void {
    const { workspace, tiles } = this;
    const key = `${side} ${direction}` as const;
    const sharing = { threads: workspace.pool.threads, transitions: this.transitions };
    const plan = this.plans.get(key) ?? planSweep(this.arena, tiles, sharing, side, direction);
    this.plans.set(key, plan);
    const { stageEnds, runs, splits } = plan;
    const job = stageEnds ? { units: stageEnds, cost: this.cost } : serial(1, this.cost);
    const { pages } = tiles.layout(side);
    workspace.kernels.relax(job, {
      pages,
      holdingTimes: holdingTimes.table,
      b: b?.table,
      x,
      y: x,
      omega,
      runs,
      splits,
    });
  }

  prepareSweeps(side: Side): number {
    return 2 * mostPlanBytes(this.tiles.layout(side));
  }

  forEachTransition(visit: EntryVisitor): void {
    forEachEntry(this.tiles.matrix, visit);
  }

  predecessors(): Predecessors {
    return predecessorsOf(this.tiles.matrix);
  }

  greatestDegree(): number {
    return greatestDegree(this.tiles.matrix);
  }
}
