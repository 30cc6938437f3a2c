// Mean and variance of Y(t) as transient measures, so that they reach whatever the transient solvers do. All paths
// count, wherever they end, and none may leave the chain.
import { type Accuracy, refine, type SolverOptions, tuning, weakest } from "../../core/index.js";
import type { Chain } from "../../matrix/index.js";
import { greatest } from "../model/numbers.js";
import { exactly, excessOf, type PerformabilityProblem, type ValuesByStart } from "../problem.js";
import { fromStarts, type TransientSolvers } from "../transient-solvers.js";
import { markedChain, signedRates, type Term } from "./marked-chain.js";

/** No transient solver is more exact. */
const LEAST_TOLERANCE = 64 * Number.EPSILON;
/** Of the rates of the marks, and of the factors that undo them. */
const ROUNDING = 8 * Number.EPSILON;

/** The first question for a moment solves it at all times. */
export class Moments {
  private means: readonly ValuesByStart[] | undefined;
  private variances: readonly ValuesByStart[] | undefined;

  constructor(
    private readonly problem: PerformabilityProblem,
    private readonly times: readonly number[],
    private readonly transient: TransientSolvers,
    private readonly options: SolverOptions,
  ) {}

  mean(time: number): ValuesByStart {
    this.means ??= this.solveMeans();
    return this.means[this.times.indexOf(time)];
  }

  variance(time: number): ValuesByStart {
    this.variances ??= this.solveVariances();
    return this.variances[this.times.indexOf(time)];
  }

  /** By time: the integral of the gains less that of the losses. */
  private solveMeans(): ValuesByStart[] {
    const { problem, times, options } = this;
    const terms = signedRates(problem, 0);
    if (terms.length === 0) return times.map(() => exactly(problem.starts.map(() => 0)));
    return this.refined("mean", options.epsilon / terms.length, (epsilon) =>
      this.measure(problem.chain, terms, true, { epsilon, absolute: options.absolute }).map((all) => sumOf(terms, all)),
    );
  }

  /** By time: E[Z^2] - E[Z]^2 for Z = Y - c t. It cancels least if c is near the mean rate, or is the usual rate. */
  private solveVariances(): ValuesByStart[] {
    const { problem, times, options } = this;
    const latest = greatest(times);
    const meanRate = this.mean(latest).values[0] / latest;
    const origin = problem.rewards.reduce((a, b) => (Math.abs(b - meanRate) < Math.abs(a - meanRate) ? b : a));
    if (latest === 0 || signedRates(problem, origin).length === 0)
      return times.map(() => exactly(problem.starts.map(() => 0)));
    const { first, second, ...marked } = markedChain(problem, origin, 1 / latest);
    using chain = marked.chain;
    return this.refined("variance", tuning.performability.varianceMargin * options.epsilon, (epsilon) =>
      this.measure(chain, [...first, ...second], false, { epsilon, absolute: false }).map((all, at) => {
        const growth = Math.exp(times[at] / latest);
        const [mean, square] = [sumOf(first, all, growth), sumOf(second, all.slice(first.length), growth)];
        const values = square.values.map((value, start) => Math.max(0, value - mean.values[start] ** 2));
        const errors = mean.errors.map(
          (error, start) => square.errors[start] + error * (2 * Math.abs(mean.values[start]) + error),
        );
        return { ...square, values, errors, kind: weakest(mean.kind, square.kind) };
      }),
    );
  }

  /** A difference needs its parts more exactly, by a factor that shows only afterwards. */
  private refined(subject: string, first: number, solve: (epsilon: number) => ValuesByStart[]): ValuesByStart[] {
    const { monitor } = this.options;
    return refine<ValuesByStart[]>({ subject, first, least: LEAST_TOLERANCE, monitor }, (epsilon, previous) => {
      const result = solve(epsilon);
      const excess = greatest(result.map((found) => excessOf(found, this.options)));
      if (previous && previous.excess < excess) return { ...previous, isFinal: true };
      return { result, excess, isUsable: true, isFinal: previous && excess > previous.excess / 2 };
    });
  }

  /** By time, then by term. One start takes one pass forward; several take a pass backward for each time and term. */
  private measure(chain: Chain, terms: readonly Term[], accumulated: boolean, accuracy: Accuracy): ValuesByStart[][] {
    const { problem, times, transient } = this;
    const { starts } = problem;
    const options = { ...accuracy, monitor: this.options.monitor };
    if (starts.length > 1) {
      return times.map((time) =>
        terms.map(({ weights }) =>
          fromStarts(transient, { chain, start: weights, time, accumulated }, starts, options),
        ),
      );
    }
    using arena = chain.workspace.arena();
    const start = new Float64Array(chain.size).fill(1, starts[0], starts[0] + 1);
    const measures = terms.map(({ weights }) => ({ weights: chain.paged(arena, weights), accumulated }));
    const { values, method, stats } = transient.solveTransient(
      { chain, side: "left", start, times, measures },
      options,
    );
    return values.map((row) =>
      row.map(({ value, error }) => {
        return { values: Float64Array.of(value), errors: Float64Array.of(error.size), kind: error.kind, method, stats };
      }),
    );
  }
}

function sumOf(terms: readonly Term[], measured: readonly ValuesByStart[], scale = 1): ValuesByStart {
  const [values, errors] = [0, 1].map(() => new Float64Array(measured[0].values.length));
  for (const [at, { factor }] of terms.entries()) {
    for (const [start, value] of measured[at].values.entries()) {
      values[start] += scale * factor * value;
      errors[start] += scale * Math.abs(factor) * (measured[at].errors[start] + ROUNDING * value);
    }
  }
  return { ...measured[0], values, errors, kind: weakest(...measured.map(({ kind }) => kind)) };
}
