// Expected totals over a passage, from linear systems. The chain of a semi-Markov process is its embedded one, in which
// a reward per time unit is a reward per visit.
import { OutOfReachError } from "@sojourn/bdd";
import { type Accuracy, type Monitor, refine, tolerance, tuning, weakest } from "../core/index.js";
import type { AbsorptionProblem, AbsorptionSolution } from "../linear/index.js";
import type { Chain } from "../matrix/index.js";
import type { SemiMarkovKernel } from "./kernel.js";
import type { Solved, Start } from "./problem.js";

export type AbsorptionSolver = (problem: AbsorptionProblem, accuracy: Accuracy) => AbsorptionSolution;

export interface MeanAndVariance {
  readonly mean: Solved;
  readonly variance: Solved;
}

export class Moments {
  /** A Markov chain has no kernel. */
  constructor(
    private readonly chain: Chain,
    private readonly kernel: () => SemiMarkovKernel | undefined,
    private readonly start: Start,
    private readonly solveAbsorption: AbsorptionSolver,
    private readonly monitor?: Monitor,
  ) {}

  total(rewards: Float64Array, accuracy: Accuracy): Solved {
    return this.atStart(this.solve(rewards, accuracy, this.start.states));
  }

  /** The mean time spent in the region, which is finite even if the target may be missed. */
  meanStay(accuracy: Accuracy): Solved {
    return this.total(this.timePerVisit(), accuracy);
  }

  /** Of a passage that is sure to arrive. */
  meanAndVariance(accuracy: Accuracy): MeanAndVariance {
    const { momentShare, leastLinearEpsilon: least } = tuning.passage;
    const first = momentShare * Math.min(accuracy.epsilon, 1);
    const times = this.timePerVisit();
    const excessOf = ({ value, error }: Solved): number => error.size / tolerance(accuracy, value) || 0;
    return refine({ subject: "mean and variance", first, least, monitor: this.monitor }, (epsilon) => {
      const result = this.twoMoments(times, { epsilon, absolute: false });
      return { result, excess: Math.max(excessOf(result.mean), excessOf(result.variance)), isUsable: true };
    });
  }

  /** With T = D + T', the second moment gains E[D^2] + 2 E[D] E[T'] at each transition. */
  private twoMoments(times: Float64Array, accuracy: Accuracy): MeanAndVariance {
    const means = this.solve(times, accuracy);
    const squares = this.perVisit(
      (mean, variance, target) => variance + mean * (mean + 2 * (means.values[target] ?? 0)),
    );
    const mean = this.atStart(means);
    const second = this.total(squares ?? means.values.map((time) => 2 * time), accuracy);
    const size =
      second.error.size +
      inheritedError(means, mean.value + mean.error.size, second.value) +
      4 * Number.EPSILON * second.value +
      mean.error.size * (2 * mean.value + mean.error.size);
    const error = { kind: weakest(mean.error.kind, second.error.kind), size };
    return { mean, variance: { ...second, value: Math.max(0, second.value - mean.value ** 2), error } };
  }

  private timePerVisit(): Float64Array {
    return this.perVisit((mean) => mean) ?? new Float64Array(this.chain.size).fill(1);
  }

  /** By state, the mean reward of its transitions within the region and into the target. */
  private perVisit(reward: (mean: number, variance: number, target: number) => number): Float64Array | undefined {
    const kernel = this.kernel();
    if (!kernel) return undefined;
    const rewards = new Float64Array(kernel.size);
    let state = 0;
    const add = (target: number, delay: number, probability: number): void => {
      const { mean, variance } = kernel.distributions[delay];
      rewards[state] += probability * reward(mean, variance, target);
    };
    for (; state < kernel.size; state++) kernel.forEachTransition(state, add);
    return rewards;
  }

  private solve(rewards: Float64Array, accuracy: Accuracy, wanted?: readonly number[]): AbsorptionSolution {
    if (!rewards.every(Number.isFinite)) {
      throw new OutOfReachError("A moment of a delay is too large for double precision.", { reason: "range" });
    }
    const { chain } = this;
    using arena = chain.workspace.arena();
    return this.solveAbsorption({ chain, b: chain.paged(arena, rewards), wanted }, accuracy);
  }

  private atStart({ values, errors, kind, method, stats }: AbsorptionSolution): Solved {
    const { states, weights } = this.start;
    const mean = (vector: Float64Array) => states.reduce((sum, state, at) => sum + weights[at] * vector[state], 0);
    return { value: mean(values), error: { kind, size: mean(errors) }, method, stats };
  }
}

/** The second moment is twice the integral, over the passage, of the mean that remains. So it takes on those errors. */
function inheritedError({ values, errors }: AbsorptionSolution, mean: number, second: number): number {
  const share = values.reduce((most, time, at) => (time > 0 ? Math.max(most, errors[at] / time) : most), 0);
  const size = errors.reduce((most, error) => Math.max(most, error), 0);
  return Math.min(share * second, 2 * size * mean);
}
