import { OutOfReachError } from "@sojourn/bdd";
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
import { MetastableSets, type SolveAggregated } from "../../multilevel/index.js";
import type { StationaryProblem } from "../problem.js";
import { ErrorEstimator } from "./error-estimator.js";

const isFalseConvergence = (verdict: Verdict): boolean => verdict !== "converged" && verdict !== "iterating";

/** Estimates errors from the rate of convergence. It tells when to try a proof, and stands in where there is none. */
export class StationaryEstimate implements ConvergenceTest {
  readonly phase = "steady state";
  /** By measure, the present mean of its magnitude. Last comes the total probability, as in the other lists. */
  magnitudes: readonly number[] = [];
  /** The greatest change in the last step, over the error that is allowed. */
  residual = Number.POSITIVE_INFINITY;
  /** The flow to a metastable set may pass through very unlikely states, so then every element has to converge. */
  isElementwise: boolean;
  private estimates: Approximation[] = [];
  private readonly estimators: ErrorEstimator[];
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

  measure(solver: SolverState, { norm, changeNorm }: Step): Distance {
    const { chain, measures } = this.problem;
    if (this.scheme !== solver.scheme) for (const estimator of this.estimators) estimator.changeScheme();
    this.scheme = solver.scheme;
    const sums = [...measures.map((measure) => chain.dot(measure, solver.current)), { sum: norm, magnitude: norm }];
    const magnitudes = sums.map(({ magnitude }) => magnitude / norm);
    const overall = Math.max(changeNorm / norm, this.isElementwise ? elementwiseChange(solver) : 0);
    // A rare measure can be far from its limit when the vector as a whole is not, and the other way round.
    const changes = magnitudes.map((magnitude, index) =>
      Math.max(
        magnitude * overall,
        index < measures.length ? chain.dot(measures[index], solver.change).magnitude / norm : 0,
      ),
    );
    this.magnitudes = magnitudes;
    this.estimates = sums.map(({ sum }, index) => ({
      value: sum / norm,
      error: { kind: "estimate", size: this.estimators[index].estimate(sum / norm, magnitudes[index], changes[index]) },
    }));
    this.residual = this.excess(changes);
    const change = Math.max(...changes.map((size, index) => size / (magnitudes[index] + UNDERFLOW)));
    return { change, residual: this.residual, error: this.excess(this.estimates.map(({ error }) => error.size)) };
  }

  /** A cycle whose period divides the sweeps of a step looks like convergence, but leaves a residual. */
  confirm(solver: SolverState): Verdict {
    const { chain } = this.problem;
    const flow = chain.dot(chain.exitRates, solver.current).sum;
    const imbalance = chain.dot(chain.exitRates, solver.residual()).magnitude / flow;
    return imbalance > Math.sqrt(this.options.epsilon) ? "oscillation" : "converged";
  }

  /** Iterates until this test is passed, and an aggregation step agrees. It refuses if no digit is sure. */
  *converge(solver: IterativeSolver): Resumable<void> {
    for (;;) {
      const reason = yield* solver.solve(this);
      const verdict = reason === "converged" ? this.aggregate(solver) : undefined;
      if (verdict === "converged") return;
      const failure = reason === "converged" ? verdict && solver.reject(verdict) : reason;
      if (failure !== undefined) return this.refuseUnlessUsable(solver, failure);
    }
  }

  /** The values of a solver that gave up stand, with the errors that they have, if nothing speaks against them. */
  refuseUnlessUsable(solver: IterativeSolver, failure: Failure): void {
    const [first] = this.values;
    const wasFalse = failure === "oscillation" || failure === "metastability";
    const hasDigits = this.values.every(({ error }, index) => hasSureDigits({ value: this.magnitudes[index], error }));
    if (!wasFalse && !hasDigits) throw notConverged(solver, failure, first);
    if (wasFalse || isFalseConvergence(this.confirm(solver)) || isFalseConvergence(this.aggregate(solver))) {
      throw notConverged(solver, failure, first && unbounded(first.value));
    }
  }

  /** Makes an aggregation-disaggregation step, and counts what it changes as error. */
  private aggregate(solver: IterativeSolver): Verdict {
    const { safety, refutingExcess } = tuning.linear.estimate;
    solver.reset();
    using sets = new MetastableSets(this.problem.chain, solver.current, solver.spare);
    // A set may deserve any share, however light it is now. So each has to keep its own.
    const { largest, undetermined } = sets.correct(this.solveAggregated);
    const greatest = this.problem.measures.map(({ minimum, maximum }) => Math.max(-minimum, maximum));
    if (this.excess([...greatest, 1].map((size) => undetermined * size)) > 1) {
      const message =
        "Parts of the chain exchange so little probability that doubles cannot weigh them against each other.";
      throw new OutOfReachError(message, { reason: "range", method: solver.scheme.name, alternatives: ["gth"] });
    }
    const corrections = this.magnitudes.map((magnitude) => largest * magnitude);
    const excess = this.excess(corrections);
    this.isElementwise ||= safety * excess > 1;
    if (excess > refutingExcess) return "metastability";
    this.estimates = this.estimates.map(({ value, error }, index) => ({
      value,
      error: { ...error, size: Math.max(error.size, safety * corrections[index]) },
    }));
    return safety * excess <= 1 ? "converged" : "iterating";
  }

  /** The greatest of some sizes, one for each estimate, in units of the error that is allowed there. */
  private excess(sizes: readonly number[]): number {
    return Math.max(
      ...sizes.map((size, index) => size / (tolerance(this.options, this.magnitudes[index]) + UNDERFLOW)),
    );
  }
}
