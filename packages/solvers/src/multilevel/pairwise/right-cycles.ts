// Multigrid for Q x + b = 0. The correction is constant on each aggregate (P), and the residual is averaged over it with
// the weights of a solution y from the left (R). So R Q P is the aggregated chain of y, a generator again, and a cycle is
// the adjoint of a left one near its solution, with the same rate of convergence.
import { tuning } from "../../core/index.js";
import { gaussSeidel, type Iterate, type Iteration, type LinearSystem, SYMMETRIC } from "../../iterative/index.js";
import type { Vector } from "../../runtime/index.js";
import type { CoarseChain } from "./coarse-chain.js";
import type { Coarsening } from "./coarsening.js";
import { LeftCycles } from "./left-cycles.js";

/** A left cycle raises its factors to this power. */
const OVER_CORRECTION = 3 / 2;

interface Level {
  readonly chain: CoarseChain;
  /** Of each state of the finer chain within its aggregate. */
  readonly weights: Vector;
  readonly correction: Vector;
  readonly residual: Vector;
  readonly spare: Vector;
}

/** Additive W-cycles with Gauss-Seidel smoothing, for the right side. A cycle is a fixed linear map. */
export class RightCycles {
  private levels: Level[] | undefined;
  private b: Vector | undefined;
  private cycles = 0;

  constructor(
    private readonly system: LinearSystem,
    private readonly coarsening: Coarsening,
  ) {}

  /** A step is one cycle. The first also finds the weights. */
  iteration(overCorrect: boolean): Iteration {
    const { chain } = this.system;
    const smoothing = gaussSeidel(this.system, SYMMETRIC);
    return {
      step: (iterate, keepPrevious) => {
        const sweeps = (this.levels ? 0 : this.setUp()) + smoothing.step(iterate);
        const { current, spare } = iterate;
        chain.multiply("right", current, spare);
        if (this.b) chain.workspace.axpby(spare, 1, spare, 1, this.b);
        if (this.findCorrection(0, spare, spare, overCorrect ? OVER_CORRECTION : 1)) {
          chain.workspace.axpby(current, 1, current, 1, spare);
        }
        this.cycles++;
        return sweeps + 1 + smoothing.step(iterate, keepPrevious);
      },
      stats: () => ({ cycles: this.cycles }),
    };
  }

  /** Writes the correction that a level finds for a residual of the next finer one. False if there is no such level. */
  private findCorrection(position: number, finerResidual: Vector, finerCorrection: Vector, factor: number): boolean {
    const level = this.levels?.[position];
    if (!level) return false;
    const { chain, weights, correction, residual, spare } = level;
    chain.restrict(finerResidual, weights, residual);
    correction.fill(0);
    for (let visit = 0; visit < (chain.isStiff ? 1 : 2); visit++) {
      chain.smoothRight(correction, residual, "before");
      if (this.findCorrection(position + 1, residual, spare, factor)) chain.shift(correction, residual, spare);
      chain.smoothRight(correction, residual, "after");
    }
    chain.prolong(correction, chain.isStiff ? 1 : factor, finerCorrection);
    return true;
  }

  /** Builds the levels from the left solution. Returns the sweeps that it took to find that. */
  private setUp(): number {
    const { system, coarsening } = this;
    const { workspace, size } = system.chain;
    using scratch = workspace.arena();
    const left = { current: scratch.vector(size), spare: scratch.vector(size) };
    const sweeps = this.findWeights(left);
    const arena = coarsening.levels;
    arena[Symbol.dispose]();
    this.b = system.b?.expand(arena.vector(size));
    this.levels = [];
    let weights = arena.copyOf(left.current);
    for (let chain = coarsening.next(undefined, weights); chain; chain = coarsening.next(chain, weights)) {
      const [masses, correction, residual, spare] = Array(4)
        .fill(chain.size)
        .map((length) => arena.vector(length));
      const job = { units: chain.size, cost: weights.length };
      workspace.kernels.aggregate(job, { ...chain.partition, x: weights, masses, coarse: spare });
      chain.setRates(weights);
      // Without absorption, x is free up to a constant. An aggregate with most of the weight fixes it: that may be hardly
      // ever left, and moving it by residual / exit would shift x by more than doubles hold.
      const half = workspace.norm(masses) / 2;
      const heaviest = coarsening.isOpen ? -1 : masses.findIndex((mass) => mass > half);
      if (heaviest >= 0) chain.hold(heaviest);
      this.levels.push({ chain, weights, correction, residual, spare });
      weights = masses;
    }
    return sweeps;
  }

  /** Roughly, the stationary vector; or if the chain is open, the time that it spends in each state from a uniform start. */
  private findWeights(iterate: Iterate): number {
    const { chain, holdingTimes } = this.system;
    using arena = chain.workspace.arena();
    const b = this.coarsening.isOpen ? chain.exitRates.map(arena, () => 1) : undefined;
    const cycle = new LeftCycles({ chain, side: "left", b, holdingTimes }, this.coarsening).iteration(true);
    iterate.current.fill(b ? 0 : 1 / chain.size);
    let sweeps = 0;
    for (let count = 0; count < tuning.multilevel.weightCycles; count++) sweeps += cycle.step(iterate);
    return sweeps;
  }
}
