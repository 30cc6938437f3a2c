// The first steps of a long series say nothing about the size of its answers, and the occupancy does. If they prove too
// small for time stepping, it also serves to reverse the chain.
import { OutOfReachError } from "@sojourn/bdd";
import { abandon, finish, type Resumable, type SolverOptions, tuning } from "../../core/index.js";
import { contractedNorm } from "../../matrix/index.js";
import type { Vector } from "../../runtime/index.js";
import {
  eachMeasure,
  type IntegrationOptions,
  MeasureAccumulator,
  type Occupancy,
  type Reformulation,
  Restriction,
  Reversal,
  reversedShare,
  type TransientProblem,
  type TransientSolution,
  termOf,
} from "../../transient/index.js";
import { autoOccupancy } from "../linear/index.js";
import type { Terms, Trial } from "../scheduler.js";
import type { Forecast } from "./forecast.js";

type Solve = (problem: TransientProblem) => TransientSolution | undefined;

/** Each attempt goes on with the solve for the occupancy. */
export class ReversalTrial implements Trial<TransientSolution>, Disposable {
  readonly method = "reversal";
  readonly terms: Terms;
  private solving: Resumable<Float64Array> | undefined;
  private spent = 0;

  constructor(
    private readonly problem: TransientProblem,
    private readonly forecast: Forecast,
    private readonly solve: (problem: TransientProblem, options: IntegrationOptions) => TransientSolution | undefined,
  ) {
    const { terms, leastSweeps } = tuning.transient.reversal;
    this.terms = { ...terms, leastBudget: leastSweeps * (problem.chain.cost + tuning.work.stepOverhead) };
  }

  isOpen(): boolean {
    const { steps, isTooCoarse, krylovExcess, options } = this.forecast;
    return !options.absolute && (isTooCoarse || (steps >= tuning.transient.auto.longSteps && krylovExcess >= 1));
  }

  attempt(budget: number): TransientSolution | undefined {
    const { problem, forecast } = this;
    this.solving ??= findOccupancy(problem, 1 / forecast.time, forecast.options);
    while (this.spent < budget) {
      const next = this.solving.next();
      if (next.done) return this.reverse(next.value);
      this.spent += next.value.spent;
    }
    return undefined;
  }

  [Symbol.dispose](): void {
    if (this.solving) abandon(this.solving);
  }

  /** It refuses where it fails, as there is no second attempt. */
  private reverse(d: Float64Array): TransientSolution {
    const { problem, forecast } = this;
    const { options, remaining, denseWork } = forecast;
    const { leastExcess, leastGain, solvingShare, workShare, concentration } = tuning.transient.reversal;
    const occupancy = { values: d, shift: 1 / forecast.time };
    const expected = forecast.expect(d) / (options.epsilon * contractedNorm("left", problem.start));
    const gain = Math.min(...problem.measures.map((measure) => reversedShare(problem, measure, occupancy))) / expected;
    if (gain < leastGain || !(forecast.isTooCoarse || forecast.krylovExcess >= leastExcess))
      throw new OutOfReachError("Time stepping has nothing to gain by it.", { reason: "inapplicable" });

    const budget = (workShare * Math.min(remaining, denseWork)) / problem.measures.length;
    const epsilon = solvingShare * options.epsilon;
    const restriction = restrictionOf(problem, occupancy, options);
    const isConcentrated = restriction.problem.chain.size <= concentration * problem.chain.size;
    const solution = by(restriction, (likely) =>
      eachMeasure(likely, (measure) =>
        by(new Reversal(likely, measure, restriction.occupancy), (reversed) => {
          const share = reversedShare(likely, measure, restriction.occupancy);
          const expectedTolerance = epsilon * share * contractedNorm("left", reversed.start);
          const solve: Solve = (last) => this.solve(last, { ...options, budget, epsilon, expectedTolerance });
          if (!isConcentrated) return solve(reversed);
          // Of the likely states, only some lie on the way to what is measured.
          const values = finish(findOccupancy(reversed, occupancy.shift, options));
          return by(restrictionOf(reversed, { ...occupancy, values }, options), solve);
        }),
      ),
    );
    if (!solution) throw new OutOfReachError("The reversed chain takes as long as the series.", { reason: "work" });
    return { ...solution, method: `reversal+${solution.method}`, isElementwise: false };
  }
}

/** It disposes of the reformulation. */
function by(given: Reformulation, solve: Solve): TransientSolution | undefined {
  using reformulation = given;
  const solution = solve(reformulation.problem);
  return solution && { ...solution, values: reformulation.valuesFrom(solution.values) };
}

/** The flow of an occupancy that may be lost, for any multiple of it. */
function negligibleFlowOf(problem: TransientProblem, shift: number, options: SolverOptions): (d: Vector) => number {
  const accumulator = new MeasureAccumulator(problem, options);
  return (d) => tuning.transient.reversal.lostShare * shift * accumulator.predictedTolerance(termOf(problem.chain, d));
}

function findOccupancy(problem: TransientProblem, shift: number, options: SolverOptions): Resumable<Float64Array> {
  const { chain, start } = problem;
  const flowOf = negligibleFlowOf(problem, shift, options);
  const negligible = (d: Vector) => flowOf(d) / (chain.size * chain.exitRates.maximum);
  return autoOccupancy({ chain, start, shift, negligible }, options);
}

function restrictionOf(problem: TransientProblem, occupancy: Occupancy, options: SolverOptions) {
  using arena = problem.chain.workspace.arena();
  const flow = negligibleFlowOf(problem, occupancy.shift, options)(arena.copyOf(occupancy.values));
  const restriction = new Restriction(problem, occupancy, flow);
  const figures = { states: problem.chain.size, kept: restriction.problem.chain.size };
  options.monitor?.explain({
    event: "chose",
    subject: "a restriction",
    reason: "little mass enters the others",
    figures,
  });
  return restriction;
}
