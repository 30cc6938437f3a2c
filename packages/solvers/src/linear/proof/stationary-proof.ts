// Drives an iteration until a check of certify/ closes on its iterate.
import { OutOfReachError } from "@sojourn/bdd";
import {
  BYTES_PER_FLOW,
  boundByHittingTimes,
  boundBySpanningTree,
  type MeansBound,
  Residuals,
} from "../../certify/index.js";
import {
  type Approximation,
  hasSureDigits,
  type Resumable,
  tolerance,
  tuning,
  UNDERFLOW,
  unbounded,
} from "../../core/index.js";
import { type ConvergenceTest, type IterativeSolver, ROUNDING_LEVEL } from "../../iterative/index.js";
import type { Vector } from "../../runtime/index.js";
import type { StationaryEstimate } from "../estimate/stationary-estimate.js";
import {
  type LinearOptions,
  type MakeStrategy,
  meansUnder,
  type StationaryProblem,
  storeDistribution,
  unexplained,
} from "../problem.js";
import { findHittingTimes, findWeightedTimes, type RareMeasure } from "./hitting-times.js";

/** In vectors: the times, and one that covers the layout of the right side. */
const ROOM = 2;

type Check = (x: Vector, scratch: Vector) => MeansBound;

/** Keeps the best bound so far. The problem's distribution is that of this bound. */
export class StationaryProof {
  values: readonly Approximation[];
  /** Those that only served the proof. */
  sweeps = 0;
  /** Whether the times to reach the likeliest state could not be bounded, which is a sign of metastable sets. */
  isMetastable = false;
  /** The greatest error over the one that is allowed. */
  private excess = Number.POSITIVE_INFINITY;

  constructor(
    private readonly problem: StationaryProblem,
    private readonly solver: IterativeSolver,
    private readonly estimate: StationaryEstimate,
    private readonly options: LinearOptions,
  ) {
    this.values = meansUnder(problem, solver.current).map(unbounded);
  }

  /** Whether each error is within epsilon, of the magnitude at least where a measure's signs cancel. */
  get isClosed(): boolean {
    const { magnitudes } = this.estimate;
    return this.values.every(({ error }, index) => error.size <= this.allowed(magnitudes[index]));
  }

  get hasSureDigits(): boolean {
    const { magnitudes } = this.estimate;
    return this.values.every(({ error }, index) => hasSureDigits({ value: magnitudes[index] + UNDERFLOW, error }));
  }

  /** The sweeps that a stage gets. */
  private get budget(): number {
    const { share, least } = tuning.certify.sweeps;
    return Math.max(least, share * this.solver.sweeps);
  }

  /** Returns false if there is no room for it. */
  *byHittingTimes(makeStrategy: MakeStrategy): Resumable<boolean> {
    const { problem, solver, options, budget: mostSweeps } = this;
    const { chain, measures, distribution } = problem;
    const wanted = { measures, coversVector: distribution !== undefined };
    using arena = chain.workspace.arena();
    try {
      const hasRoom = () => chain.workspace.spareFor(chain.size) >= ROOM;
      if (!hasRoom()) solver.reset();
      // The layout of the right side outlives the proof, so it is not built in vain.
      if (!hasRoom()) throw chain.workspace.heap.refusal("The proof", 8 * ROOM * chain.size);
      const times = arena.vector(chain.size);
      const search = { chain, stationary: solver, mostSweeps };
      const { home, sweeps } = yield* findHittingTimes(search, times, makeStrategy, unexplained(options));
      this.sweeps += sweeps;
      const residuals = new Residuals(chain);
      let check = boundByHittingTimes(residuals, wanted, { home, times }, solver.spare);
      let bound = this.record(check);
      this.isMetastable = !bound.rounding.every(Number.isFinite);
      if (!this.isMetastable) {
        const rare = this.rareMeasures(bound);
        if (rare.length > 0) {
          const weighted = yield* findWeightedTimes(residuals, rare, { home, times, mostSweeps }, arena, solver.spare);
          this.sweeps += weighted.sweeps;
          check = boundByHittingTimes(residuals, wanted, { home, times, weighted }, solver.spare);
          bound = this.record(check);
        }
        yield* this.narrow(check, bound);
      }
      this.explain("the residual, weighted by hitting times");
      return true;
    } catch (error) {
      if (!(error instanceof OutOfReachError && error.refusal.reason.startsWith("memory"))) throw error;
      options.monitor?.explain({ event: "left", subject: "the proof", reason: "there is no room for it" });
      return false;
    }
  }

  /** It needs every element to converge, and none to have underflowed. */
  *bySpanningTree(): Resumable<void> {
    const { chain, measures } = this.problem;
    this.solver.reset();
    if (BYTES_PER_FLOW * chain.transitions > chain.workspace.heap.available) return;
    if (this.solver.current.includes(0)) return;
    this.estimate.isElementwise = true;
    const check: Check = (x) => boundBySpanningTree(chain, measures, x);
    yield* this.narrow(check, this.record(check));
    this.explain("the backward error of the flows, on a spanning tree");
  }

  /** Iterates while that can narrow the bound, which is taken to fall in proportion to the steps. */
  private *narrow(check: Check, first: MeansBound): Resumable<void> {
    const { solver, estimate } = this;
    const lastSweep = solver.sweeps + this.budget;
    const { aim, growth } = tuning.certify.nextCheck;
    let [excess, target, due, canGoOn] = [Number.POSITIVE_INFINITY, 0, 0, true];
    // One test serves all rounds, so that the strategy sees the rate of convergence across them.
    const test: ConvergenceTest = {
      phase: estimate.phase,
      measure(state, step) {
        const { residual, change } = estimate.measure(state, step);
        canGoOn = solver.sweeps < lastSweep && change > ROUNDING_LEVEL;
        return { residual: residual / target, change, error: canGoOn && solver.sweeps < due ? residual / target : 0 };
      },
      confirm: () => "converged",
    };
    for (let bound = first; canGoOn; bound = this.record(check)) {
      const before = excess;
      excess = this.removableExcess(bound);
      if (excess <= 1) return;
      // Acceleration minimises another norm, and may pile up errors where the hitting times are long.
      if (excess > before) solver.reset();
      target = estimate.residual * (Number.isFinite(excess) ? aim / excess : tuning.refinement.blindFactor);
      due = solver.sweeps * (1 + growth);
      if ((yield* solver.solve(test)) !== "converged") canGoOn = false;
    }
  }

  /** The greatest error over what is allowed, or over what rounding leaves if that is more. */
  private removableExcess({ values, rounding }: MeansBound): number {
    const ratios = values.map(({ value, error }, index) =>
      Number.isFinite(error.size)
        ? error.size / Math.max(this.allowed(value), rounding[index] / tuning.certify.roundingShare)
        : Number.POSITIVE_INFINITY,
    );
    return Math.max(...ratios);
  }

  /** Those that rounding keeps open, while they are weighed by their greatest values. */
  private rareMeasures({ rounding }: MeansBound): RareMeasure[] {
    const { rare } = tuning.certify;
    return this.problem.measures.flatMap((measure, index) => {
      const magnitude = Math.max(this.estimate.magnitudes[index], UNDERFLOW);
      const isRare = Math.max(measure.maximum, -measure.minimum) > rare.leastRatio * magnitude;
      return isRare && rounding[index] > rare.rounding * this.allowed(magnitude) ? [{ measure, magnitude }] : [];
    });
  }

  private record(check: Check): MeansBound {
    const { current, spare } = this.solver;
    const bound = check(current, spare);
    const { magnitudes } = this.estimate;
    const excess = Math.max(...bound.values.map(({ error }, index) => error.size / this.allowed(magnitudes[index])));
    if (excess < this.excess) {
      [this.values, this.excess] = [bound.values, excess];
      storeDistribution(this.problem, current);
    }
    return bound;
  }

  private allowed(value: number): number {
    return tolerance(this.options, value) + UNDERFLOW;
  }

  private explain(check: string): void {
    const figures = {
      "error over allowed": this.excess,
      sweeps: this.solver.sweeps,
      "sweeps for the proof": this.sweeps,
    };
    this.options.monitor?.explain(
      this.isClosed
        ? { event: "proved", subject: this.estimate.phase, reason: `by ${check}`, figures }
        : { event: "left", subject: `the proof by ${check}`, reason: "it does not close", figures },
    );
  }
}
