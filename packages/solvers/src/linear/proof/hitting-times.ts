// Finds the vectors that certify/hitting-times.ts checks. They may be rough, and too large where the chain hardly goes.
import type { HittingTimes, Residuals, WeightedTimes } from "../../certify/index.js";
import { type Resumable, tuning } from "../../core/index.js";
import {
  type ConvergenceTest,
  FixedStrategy,
  fixedPoint,
  gaussSeidel,
  IterativeSolver,
  type LinearSystem,
  roomForVectors,
  SOLVER_VECTORS,
  SYMMETRIC,
} from "../../iterative/index.js";
import type { Chain, PagedVector } from "../../matrix/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import type { LinearOptions, MakeStrategy } from "../problem.js";
import { findDistances } from "./distances.js";

export interface Search {
  readonly chain: Chain;
  /** Its iterate is roughly stationary. The search takes the room of its idle vectors, and of its history if need be. */
  readonly stationary: IterativeSolver;
  readonly mostSweeps: number;
}

/**
 * Fills `times` with rough times to reach `home`, the state with the most flow. A chain may take millions of steps to find
 * one state, but the singular system Q v + w = (pi w / pi(home)) e(home) has the same solution up to a constant, and
 * converges as fast as the chain mixes. The source w = 1 + c exit / (mean exit) keeps fast states clear of rounding.
 */
export function* findHittingTimes(
  { chain, stationary, mostSweeps }: Search,
  times: Vector,
  makeStrategy: MakeStrategy,
  options: LinearOptions,
): Resumable<{ home: number; sweeps: number }> {
  const { workspace } = chain;
  const { perJump, plainSweeps, residual, staysPerStep } = tuning.certify.hittingTimes;
  using arena = workspace.arena();
  const x = stationary.current;
  const total = workspace.norm(x);
  const meanStay = total / chain.dot(chain.exitRates, x).sum;
  const { home, hasLongTail } = surveyFlows(chain.exitRates.expand(times), x);
  const sourceOf = (exit: number): number => 1 + perJump * exit * meanStay;
  const atHome = sourceOf(chain.exitRates.at(home)) - ((1 + perJump) * total) / x[home];
  const b = chain.exitRates.map(arena, sourceOf, { state: home, value: atHome });
  const system = { chain, side: "right", b, signed: true } as const;
  // What outlives the loan is made before it.
  chain.prepareSweeps("right");
  using _loan = stationary.lend();

  // A sweep may carry news of `home` just one transition further. Distances have a drift everywhere from the start.
  if (hasLongTail) {
    findDistances(chain, home, times);
    workspace.axpby(times, staysPerStep * meanStay, times);
  } else {
    times.fill(0);
  }

  // Any positive drift proves something, so acceleration may only improve on what plain sweeps have reached.
  let [sweeps, best] = [0, Number.POSITIVE_INFINITY];
  for (const isPlain of [true, false]) {
    if (!isPlain) stationary.reset();
    if (!isPlain && best < 1 && workspace.spareFor(chain.size) < SOLVER_VECTORS) break;
    using strategy =
      isPlain && hasLongTail
        ? new FixedStrategy(system, fixedPoint(system, gaussSeidel(system, SYMMETRIC), { name: "gs", repeats: 2 }))
        : makeStrategy(system, options);
    const vectors = isPlain ? SOLVER_VECTORS : roomForVectors(system, SOLVER_VECTORS);
    using solver = new IterativeSolver(system, strategy, options, vectors, isPlain ? times : undefined);
    solver.current.set(times);
    const limit = !isPlain ? mostSweeps : hasLongTail ? plainSweeps.fromDistances : plainSweeps.fromZero;
    const test = new DriftTest(solver, system, meanStay, limit);
    const reason = yield* solver.solve(test);
    sweeps += solver.sweeps;
    if (reason === "diverged" || !(test.share < best)) break;
    shiftToZero(solver.current, times);
    best = test.share;
    if (best <= residual) break;
  }
  return { home, sweeps };
}

function surveyFlows(exitRates: Vector, x: Vector): { home: number; hasLongTail: boolean } {
  let [home, greatest, inTail] = [0, 0, 0];
  for (let state = 0; state < x.length; state++) {
    if (!(exitRates[state] * x[state] > greatest)) continue;
    home = state;
    greatest = exitRates[state] * x[state];
  }
  const least = tuning.certify.hittingTimes.tailFlow * greatest;
  for (let state = 0; state < x.length; state++) if (exitRates[state] * x[state] < least) inTail++;
  return { home, hasLongTail: 2 * inTail > x.length };
}

function shiftToZero(from: Vector, to: Vector): void {
  let least = Number.POSITIVE_INFINITY;
  for (let state = 0; state < from.length; state++) if (from[state] < least) least = from[state];
  for (let state = 0; state < from.length; state++) to[state] = from[state] - least;
}

/** Ends a solve once -Q v >= (1 - residual) b in every state, or its sweeps are used up. Too much drift does no harm. */
class DriftTest implements ConvergenceTest {
  readonly phase = "proving the error";
  /** The greatest share of b that was left in the residual, when that was last computed. */
  share = Number.POSITIVE_INFINITY;
  private due = 0;

  constructor(
    private readonly solver: IterativeSolver,
    private readonly system: LinearSystem & { readonly b: PagedVector },
    private readonly meanStay: number,
    private readonly mostSweeps: number,
  ) {}

  measure: ConvergenceTest["measure"] = (_, { sweeps, norm, changeNorm }) => ({
    // Without drift, a state gains about one stay in a sweep.
    residual: changeNorm / (sweeps * this.meanStay * this.system.chain.size),
    error: this.solver.sweeps + sweeps >= this.due ? 0 : Number.POSITIVE_INFINITY,
    change: changeNorm / norm,
  });

  confirm(): "converged" | "iterating" {
    const { current, spare, sweeps } = this.solver;
    const { chain, b } = this.system;
    const { residual, settled, testGrowth } = tuning.certify.hittingTimes;
    using arena = chain.workspace.arena();
    chain.multiply("right", current, spare);
    const given = { pageStarts: arena.wordsOf(chain.pageStarts), product: spare, b: b.table };
    const job = { units: chain.pass.units, cost: chain.size };
    const before = this.share;
    this.share = chain.workspace.kernels.greatestResidualShare(job, given).maximum();
    this.due = Math.min(sweeps * (1 + testGrowth), this.mostSweeps);
    // While the drift grows quickly, a few more sweeps narrow the bound for less than the iteration itself would take.
    const isEnough = this.share <= residual && (this.share <= settled.residual || before - this.share < settled.fall);
    return isEnough || sweeps >= this.mostSweeps ? "converged" : "iterating";
  }
}

/** A measure, and about the long-run mean of its magnitude. */
export interface RareMeasure {
  readonly measure: PagedVector;
  readonly magnitude: number;
}

/**
 * Rough gains at the rate w = max |measure| / magnitude, which serve all the measures at once. They span many orders of
 * magnitude, so the drift needs a margin in proportion to them, and each sweep inflates them a little.
 */
export function* findWeightedTimes(
  residuals: Residuals,
  measures: readonly RareMeasure[],
  { home, times, mostSweeps }: HittingTimes & { readonly mostSweeps: number },
  arena: Arena,
  scratch: Vector,
): Resumable<WeightedTimes & { sweeps: number }> {
  const { chain } = residuals;
  const { inflation, deficit } = tuning.certify.rare;
  const gains = arena.vector(chain.size);
  for (const { measure, magnitude } of measures) {
    measure.expand(scratch);
    for (let state = 0; state < chain.size; state++) {
      gains[state] = Math.max(gains[state], Math.abs(scratch[state]) / magnitude);
    }
  }
  const weights = chain.paged(arena, gains);
  const holdingTimes = chain.holdingTimes.map(arena, (time) => time * (1 + inflation / mostSweeps));
  const iteration = gaussSeidel({ chain, side: "right", b: weights, holdingTimes }, SYMMETRIC);
  // Deep inside a rare set, these have their drift from the start.
  for (let state = 0; state < chain.size; state++) gains[state] *= times[state];
  let sweeps = 0;
  do {
    const before = sweeps;
    while (sweeps <= before * (1 + tuning.certify.hittingTimes.testGrowth)) {
      sweeps += iteration.step({ current: gains, spare: scratch });
    }
    yield { spent: (sweeps - before) * chain.cost, remaining: sweeps * chain.cost };
  } while (sweeps < mostSweeps && residuals.deficit(gains, home, scratch, weights) > deficit * measures.length);
  return { weights, gains, sweeps };
}
