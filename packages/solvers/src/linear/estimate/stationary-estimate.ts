import {
  type Approximation,
  hasSureDigits,
  type Resumable,
  type SolverOptions,
  tolerance,
  tuning,
  UNDERFLOW,
  unbounded,
} from "../../core/index.js";
import {
  type ConvergenceTest,
  type Distance,
  elementwiseChange,
  type Failure,
  type IterationScheme,
  type IterativeSolver,
  notConverged,
  type SolverState,
  type Step,
  type Verdict,
} from "../../iterative/index.js";
import { MetastableSets, RATE_TO_HEAVIEST, type SolveAggregated } from "../../multilevel/index.js";
import type { Vector } from "../../runtime/index.js";
import { meansUnder, type StationaryProblem } from "../problem.js";
import { ErrorEstimator } from "./error-estimator.js";
import { estimateErrors } from "./hitting-times.js";

const isFalseConvergence = (verdict: Verdict): boolean => verdict !== "converged" && verdict !== "iterating";

/** Each measure's estimated error is to be within epsilon, at a vector whose metastable sets are in balance. */
export class StationaryEstimate implements ConvergenceTest {
  readonly phase = "steady state";
  /** The present means; after them comes the total probability, whose error is that of the distribution. */
  private estimates: Approximation[] = [];
  private readonly estimators: ErrorEstimator[];
  /** The flow to a metastable set may pass through very unlikely states, so then every element has to converge. */
  private isElementwise: boolean;
  private isDecoupled = false;
  private scheme: IterationScheme | undefined;

  constructor(
    private readonly problem: StationaryProblem,
    private readonly options: SolverOptions,
    private readonly solveAggregated: SolveAggregated,
  ) {
    this.isElementwise = problem.guess !== undefined;
    this.estimators = [...problem.measures, undefined].map(() => new ErrorEstimator());
  }

  get values(): Approximation[] {
    return this.estimates.slice(0, -1);
  }

  get warnings(): string[] {
    if (!this.isDecoupled) return [];
    return [
      `A part of the chain is left at a rate below ${RATE_TO_HEAVIEST}, too small to weigh it against the rest. ` +
        "The value takes that part to be negligible; `method: gth` does not.",
    ];
  }

  /** Iterates until this test is passed, and an aggregation step agrees. It refuses if no digit is sure. */
  *converge(solver: IterativeSolver): Resumable<void> {
    for (;;) {
      const reason = yield* solver.solve(this);
      const verdict = reason === "converged" ? this.aggregate(solver) : undefined;
      if (verdict === "converged") break;
      const failure = reason === "converged" ? verdict && solver.reject(verdict) : reason;
      if (failure === undefined) continue;
      this.refuseUnlessUsable(solver, failure);
      break;
    }
    this.options.monitor?.explain({
      event: "estimated",
      subject: this.phase,
      reason: "from the rate of convergence, an aggregation step and sampled hitting times",
      figures: { sweeps: solver.sweeps, "error over allowed": this.excess(this.errors) },
    });
  }

  measure(solver: SolverState, { norm, changeNorm }: Step): Distance {
    const { chain, measures } = this.problem;
    if (this.scheme !== solver.scheme) for (const estimator of this.estimators) estimator.changeScheme();
    this.scheme = solver.scheme;
    const means = [...meansUnder(this.problem, solver.current, norm), 1];
    const overall = Math.max(changeNorm / norm, this.isElementwise ? elementwiseChange(solver) : 0);
    // A rare measure can be far from its limit when the vector as a whole is not, and the other way round.
    const changes = means.map((mean, index) =>
      Math.max(
        mean * overall,
        index < measures.length ? chain.dot(measures[index], solver.change).magnitude / norm : 0,
      ),
    );
    this.estimates = means.map((value, index) => ({
      value,
      error: { kind: "estimate", size: this.estimators[index].estimate(value, changes[index]) },
    }));
    const change = Math.max(...changes.map((size, index) => size / (means[index] + UNDERFLOW)));
    return { change, residual: this.excess(changes), error: this.excess(this.errors) };
  }

  /** A cycle whose period divides the sweeps of a step looks like convergence, but leaves a residual. */
  confirm(solver: SolverState): Verdict {
    const { chain } = this.problem;
    const flow = chain.dot(chain.exitRates, solver.current).sum;
    const imbalance = chain.dot(chain.exitRates, solver.residual()).magnitude / flow;
    return imbalance > Math.sqrt(this.options.epsilon) ? "oscillation" : "converged";
  }

  private get errors(): number[] {
    return this.estimates.map(({ error }) => error.size);
  }

  /** The values of a solver that gave up stand, with the errors that they have, if nothing speaks against them. */
  private refuseUnlessUsable(solver: IterativeSolver, failure: Failure): void {
    const [first] = this.values;
    const wasFalse = failure === "oscillation" || failure === "metastability";
    if (!wasFalse && !this.values.every(hasSureDigits)) throw notConverged(solver, failure, first);
    if (wasFalse || isFalseConvergence(this.confirm(solver)) || isFalseConvergence(this.aggregate(solver))) {
      throw notConverged(solver, failure, first && unbounded(first.value));
    }
  }

  /** Makes an aggregation-disaggregation step, and counts what it changes, and what the hitting times show, as error. */
  private aggregate(solver: IterativeSolver): Verdict {
    const { safety, refutingExcess } = tuning.linear.estimate;
    solver.reset();
    const wasElementwise = this.isElementwise;
    const { corrections, remainders } = this.correct(solver);
    if (this.excess(corrections) > refutingExcess) return "metastability";
    const means = [...meansUnder(this.problem, solver.current), 1];
    for (const [index, estimator] of this.estimators.entries()) estimator.learn(remainders[index]);
    const errors = corrections.map((correction, index) => safety * Math.max(correction, remainders[index]));
    this.estimates = this.estimates.map(({ error }, index) => ({
      value: means[index],
      error: { ...error, size: Math.max(error.size, errors[index]) },
    }));
    return this.excess(errors) <= 1 && this.isElementwise === wasElementwise ? "converged" : "iterating";
  }

  /** For each estimate, how far the step moved it, and how far it still had to go. */
  private correct({ current, change, spare }: IterativeSolver): { corrections: number[]; remainders: number[] } {
    const { chain } = this.problem;
    const { workspace } = chain;
    const norm = workspace.norm(current);
    const sizesOf = (x: Vector): number[] => [
      ...meansUnder(this.problem, x, norm).map(Math.abs),
      workspace.norm(x) / norm,
    ];
    using sets = new MetastableSets(chain, current, spare);
    this.isElementwise ||= !estimateErrors(chain, current, sets, spare);
    if (this.isElementwise) {
      // A metastable set may deserve any share, however light it is now. So each has to keep its own.
      this.isDecoupled = sets.isDecoupled(this.solveAggregated);
      const largest = sets.correct(this.solveAggregated);
      const corrections = this.estimates.map(({ value }) => largest * value);
      return { corrections, remainders: corrections.map(() => 0) };
    }
    workspace.axpby(change, 1, current);
    sets.correct(this.solveAggregated);
    workspace.axpby(change, 1, change, -1, current);
    // What a region has yet to gain, all the others have yet to lose.
    const remainders = sizesOf(spare).map((size, index, all) =>
      Math.max(size, this.estimates[index].value * all[all.length - 1]),
    );
    return { corrections: sizesOf(change), remainders };
  }

  /** The greatest of some sizes, one for each estimate, in units of the error that is allowed there. */
  private excess(sizes: readonly number[]): number {
    return Math.max(
      ...sizes.map((size, index) => size / (tolerance(this.options, this.estimates[index].value) + UNDERFLOW)),
    );
  }
}
