import { type Accuracy, type Approximation, hasSureDigits, tolerance, UNDERFLOW, unbounded } from "../accuracy.js";
import type { Chain, Vector } from "../kernels/index.js";
import { Basins } from "./basins.js";
import { Hindsight } from "./hindsight.js";
import type { StationaryProblem } from "./problem.js";
import { greatestRatio } from "./residual-goal.js";
import type { Course, Gap, Goal, Run, Step, Verdict } from "./run.js";

/** The means of the measures under x, which need not sum to 1. */
export function meansUnder(
  { chain, measures }: StationaryProblem,
  x: Vector,
  size = chain.workspace.norm(x),
): number[] {
  return measures.map((measure) => chain.weigh(measure, x).sum / size);
}

const isRefutation = (verdict: Verdict): boolean => verdict !== "met" && verdict !== "not yet";

/** Each measure's estimated error is to be within epsilon, at a vector that solves the equations and balances its basins. */
export class StationaryGoal implements Goal {
  readonly phase = "steady state";
  /** The present means; after them comes the total probability, whose error is that of the distribution. */
  private estimates: Approximation[] = [];
  private readonly hindsights: Hindsight[];
  private refuted = false;
  /** The exchange with a trap may pass through very unlikely states, so then every element has to settle. */
  private trapped = false;
  private course: Course | undefined;

  constructor(
    private readonly problem: StationaryProblem,
    private readonly accuracy: Accuracy,
    private readonly solveCoarse: (coarse: Chain) => Float64Array,
  ) {
    this.hindsights = [...problem.measures, undefined].map(() => new Hindsight());
  }

  /** After a refutation nothing is known of their errors. */
  get values(): Approximation[] {
    const values = this.estimates.slice(0, -1);
    return this.refuted ? values.map(({ value }) => unbounded(value)) : values;
  }

  assess(run: Run, { size, distance }: Step): Gap {
    const { chain, measures } = this.problem;
    this.refuted = false;
    if (this.course !== run.pilot.course) for (const hindsight of this.hindsights) hindsight.changeCourse();
    this.course = run.pilot.course;
    const means = [...meansUnder(this.problem, run.current, size), 1];
    // A rare measure can be far from its limit when the vector as a whole is not, and the other way round.
    const changes = means.map((mean, index) =>
      Math.max(
        mean * distance,
        index < measures.length ? chain.weigh(measures[index], run.change).magnitude / size : 0,
      ),
    );

    this.estimates = means.map((value, index) => ({
      value,
      error: { kind: "estimate", size: this.hindsights[index].estimate(value, changes[index]) },
    }));
    const change = Math.max(...changes.map((size, index) => size / (means[index] + UNDERFLOW)));
    const unsettled = this.trapped ? greatestRatio(run, run.change, { values: run.current, floor: UNDERFLOW }) : 0;
    const excess = (sizes: readonly number[]): number =>
      Math.max(this.excess(sizes), unsettled / this.accuracy.epsilon);
    const errors = this.estimates.map(({ error }) => error.size);
    return { change: Math.max(change, unsettled), residual: excess(changes), error: excess(errors) };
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
    const { workspace, exitRates } = chain;
    // A cycle whose period divides the sweeps of a step looks like convergence, but leaves a residual.
    const imbalance = chain.weigh(exitRates, run.residual()).magnitude / chain.weigh(exitRates, run.current).sum;
    if (imbalance > Math.sqrt(this.accuracy.epsilon)) return "oscillation";

    run.forget();
    const before = run.change;
    workspace.combine(before, 1, run.current);
    using basins = new Basins(chain, run.current, run.spare);
    const newlyTrapped = !this.trapped && basins.hasTrap();
    this.trapped ||= newlyTrapped;
    basins.balance(this.solveCoarse);
    workspace.combine(before, 1, before, -1, run.current);
    const size = workspace.norm(run.current);
    const shifts = [...meansUnder(this.problem, before, size).map(Math.abs), workspace.norm(before) / size];
    if (this.excess(shifts) > 100) return "basins";
    const means = [...meansUnder(this.problem, run.current, size), 1];
    this.estimates = this.estimates.map(({ error }, index) => ({
      value: means[index],
      error: { ...error, size: Math.max(error.size, shifts[index]) },
    }));
    return this.excess(shifts) <= 1 && !newlyTrapped ? "met" : "not yet";
  }

  /** The greatest of some sizes, one for each estimate, in units of the error that is allowed there. */
  private excess(sizes: readonly number[]): number {
    return Math.max(
      ...sizes.map((size, index) => size / (tolerance(this.accuracy, this.estimates[index].value) + UNDERFLOW)),
    );
  }
}
