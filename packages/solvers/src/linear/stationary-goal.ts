import { type Accuracy, type Approximation, hasSureDigits, tolerance, UNDERFLOW, unbounded } from "../core/index.js";
import type { Vector } from "../runtime/index.js";
import { Basins, RATE_TO_HEAVIEST, type SolveCoarse } from "./basins.js";
import { Hindsight, SAFETY } from "./hindsight.js";
import { estimateLag } from "./lag.js";
import type { StationaryProblem } from "./problem.js";
import { greatestRatio } from "./residual-goal.js";
import type { Course, Gap, Goal, Run, Step, Verdict } from "./run.js";

/** The means of the measures under x, which need not sum to 1. */
export function meansUnder(
  { chain, measures }: StationaryProblem,
  x: Vector,
  size = chain.workspace.norm(x),
): number[] {
  return measures.map((measure) => chain.dot(measure, x).sum / size);
}

/** An iterate whose basins move by this many times the allowed error was standing still at a wrong vector. */
const REFUTING_EXCESS = 100;

const isRefutation = (verdict: Verdict): boolean => verdict !== "met" && verdict !== "not yet";

/** Each measure's estimated error is to be within epsilon, at a vector that solves the equations and balances its basins. */
export class StationaryGoal implements Goal {
  readonly phase = "steady state";
  /** The present means; after them comes the total probability, whose error is that of the distribution. */
  private estimates: Approximation[] = [];
  private readonly hindsights: Hindsight[];
  private refuted = false;
  /** The exchange with a trap may pass through very unlikely states, so then every element has to settle. */
  private trapped: boolean;
  private sealed = false;
  private course: Course | undefined;

  constructor(
    private readonly problem: StationaryProblem,
    private readonly accuracy: Accuracy,
    private readonly solveCoarse: SolveCoarse,
  ) {
    this.trapped = problem.refine !== undefined;
    this.hindsights = [...problem.measures, undefined].map(() => new Hindsight());
  }

  /** After a refutation nothing is known of their errors. */
  get values(): Approximation[] {
    const values = this.estimates.slice(0, -1);
    return this.refuted ? values.map(({ value }) => unbounded(value)) : values;
  }

  get warnings(): string[] {
    if (!this.sealed) return [];
    return [
      `A part of the chain is left at a rate below ${RATE_TO_HEAVIEST}, too small to weigh it against the rest. ` +
        "The value takes that part to be negligible; --method gth does not.",
    ];
  }

  assess(run: Run, { size, distance }: Step): Gap {
    const { chain, measures } = this.problem;
    this.refuted = false;
    if (this.course !== run.pilot.course) for (const hindsight of this.hindsights) hindsight.changeCourse();
    this.course = run.pilot.course;
    const means = [...meansUnder(this.problem, run.current, size), 1];
    const unsettled = this.trapped ? greatestRatio(run, run.change, { values: run.current, floor: UNDERFLOW }) : 0;
    // A rare measure can be far from its limit when the vector as a whole is not, and the other way round.
    const changes = means.map((mean, index) =>
      Math.max(
        mean * Math.max(distance, unsettled),
        index < measures.length ? chain.dot(measures[index], run.change).magnitude / size : 0,
      ),
    );
    this.estimates = means.map((value, index) => ({
      value,
      error: { kind: "estimate", size: this.hindsights[index].estimate(value, changes[index]) },
    }));
    const change = Math.max(...changes.map((size, index) => size / (means[index] + UNDERFLOW)));
    const errors = this.estimates.map(({ error }) => error.size);
    return { change, residual: this.excess(changes), error: this.excess(errors) };
  }

  /** Whether the values of a run that gave up may still be shown, with the errors that they have. */
  usable(run: Run): boolean {
    return this.values.every(hasSureDigits) && !isRefutation(this.confirm(run));
  }

  confirm(run: Run): Verdict {
    const verdict = this.examine(run);
    this.refuted = isRefutation(verdict);
    return verdict;
  }

  private examine(run: Run): Verdict {
    const { chain } = this.problem;
    const { exitRates } = chain;
    // A cycle whose period divides the sweeps of a step looks like convergence, but leaves a residual.
    const imbalance = chain.dot(exitRates, run.residual()).magnitude / chain.dot(exitRates, run.current).sum;
    if (imbalance > Math.sqrt(this.accuracy.epsilon)) return "oscillation";

    run.forget();
    const wasTrapped = this.trapped;
    const { moves, lags } = this.testBasins(run);
    if (this.excess(moves) > REFUTING_EXCESS) return "basins";
    const means = [...meansUnder(this.problem, run.current), 1];
    for (const [index, hindsight] of this.hindsights.entries()) hindsight.learn(lags[index]);
    const doubts = moves.map((move, index) => SAFETY * Math.max(move, lags[index]));
    this.estimates = this.estimates.map(({ error }, index) => ({
      value: means[index],
      error: { ...error, size: Math.max(error.size, doubts[index]) },
    }));
    return this.excess(doubts) <= 1 && this.trapped === wasTrapped ? "met" : "not yet";
  }

  /** Balances the basins. For each estimate, says how far that moved it, and how far it still had to go. */
  private testBasins(run: Run): { moves: number[]; lags: number[] } {
    const { chain } = this.problem;
    const { workspace } = chain;
    const { current, change, spare } = run;
    const size = workspace.norm(current);
    const sizesOf = (x: Vector): number[] => [
      ...meansUnder(this.problem, x, size).map(Math.abs),
      workspace.norm(x) / size,
    ];
    using basins = new Basins(chain, current, spare);
    this.trapped ||= !estimateLag(chain, current, basins, spare);
    if (this.trapped) {
      // A trap may deserve any share, however light it is now. So each basin has to keep its own.
      this.sealed = basins.isSealed(this.solveCoarse);
      const tilt = basins.balance(this.solveCoarse);
      const moves = this.estimates.map(({ value }) => tilt * value);
      return { moves, lags: moves.map(() => 0) };
    }
    workspace.axpby(change, 1, current);
    basins.balance(this.solveCoarse);
    workspace.axpby(change, 1, change, -1, current);
    // What a region has yet to gain, all the others have yet to lose.
    const lags = sizesOf(spare).map((lag, index, all) =>
      Math.max(lag, this.estimates[index].value * all[all.length - 1]),
    );
    return { moves: sizesOf(change), lags };
  }

  /** The greatest of some sizes, one for each estimate, in units of the error that is allowed there. */
  private excess(sizes: readonly number[]): number {
    return Math.max(
      ...sizes.map((size, index) => size / (tolerance(this.accuracy, this.estimates[index].value) + UNDERFLOW)),
    );
  }
}
