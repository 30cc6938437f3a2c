// A rare failure leaves a chain only after billions of steps, which no iteration can follow and whose residual drowns in
// rounding. But the chain keeps coming back to a typical state. Cut there, it is left within a few steps, and the value
// of that state is the reward of one cycle over the probability that a cycle ends in absorption: no subtraction, no stiffness.
import { OutOfReachError } from "@sojourn/bdd";
import { type Resumable, tuning } from "../core/index.js";
import { SYMMETRIC } from "../iterative/index.js";
import type { PagedVector } from "../matrix/index.js";
import { proveAbsorption, withSureDigits } from "./absorption.js";
import {
  type AbsorptionProblem,
  type AbsorptionSolution,
  type LinearOptions,
  type MakeStrategy,
  Unfinished,
  unexplained,
} from "./problem.js";

/**
 * The right-hand sides of a cycle are multiplied by this, which is exact. That uses the upper half of the range of doubles:
 * a probability of 1e-490 is still seen, which is enough to tell that a mean lies beyond that range.
 */
const SCALE = 2 ** 700;

/** The state that the chain visits most on its way from the wanted ones, and about how often it does before absorption. */
export function findRegenerationState({ chain, wanted }: AbsorptionProblem): { state: number; cycles: number } {
  using arena = chain.workspace.arena();
  const times = arena.vector(chain.size).fill(tuning.linear.background / chain.size);
  for (const state of wanted ?? times.keys()) times[state] += 1;
  for (let round = 0; round < tuning.linear.regeneration.searchRounds; round++) {
    for (const direction of SYMMETRIC) chain.sweep({ side: "left" }, direction, times);
  }
  const visits = chain.exitRates.expand().map((exit, state) => exit * times[state]);
  const state = visits.reduce((best, count, other) => (count > visits[best] ? other : best), 0);
  return { state, cycles: visits[state] / chain.dot(chain.absorptionRates, times).sum };
}

export function* regenerate(
  problem: AbsorptionProblem,
  cut: number,
  makeStrategy: MakeStrategy,
  options: LinearOptions,
): Resumable<AbsorptionSolution> {
  const { chain } = problem;
  using arena = chain.workspace.arena();
  // A sweep gives the value 0 to a state that has no holding time, so a cycle ends there.
  const holdingTimes = chain.paged(arena, chain.holdingTimes.expand().fill(0, cut, cut + 1));
  const exits: { target: number; rate: number }[] = [];
  chain.forEachTransition((source, target, rate) => source === cut && exits.push({ target, rate }));
  const wanted =
    problem.wanted && [...problem.wanted, ...exits.map(({ target }) => target)].filter((state) => state !== cut);
  // The relative errors of both solves add up, at the cut and again on the way to it.
  const tighter = { ...unexplained(options), absolute: false, epsilon: options.epsilon / 4 };
  function* overOneCycle(rates: PagedVector): Resumable<Cycle> {
    const b = rates.map(arena, (rate) => SCALE * rate);
    let solution: AbsorptionSolution;
    try {
      solution = yield* proveAbsorption({ chain, b, wanted, holdingTimes }, makeStrategy, tighter);
    } catch (error) {
      if (!(error instanceof OutOfReachError)) throw error;
      if (!(error instanceof Unfinished)) {
        // Its message would quote a scaled value of one cycle.
        const message = "The chain is absorbed so slowly that no iteration converges, even on one cycle of it.";
        throw error.refusal.reason === "convergence"
          ? new OutOfReachError(message, { ...error.refusal, method: "regeneration" })
          : error;
      }
      solution = error.solution;
    }
    const onward = (x: Float64Array): number => exits.reduce((sum, { target, rate }) => sum + rate * x[target], 0);
    const total = b.at(cut) + onward(solution.values);
    const error = onward(solution.errors) + (exits.length + 2) * (Number.EPSILON * total + Number.MIN_VALUE);
    return { ...solution, total, error };
  }
  const reward = yield* overOneCycle(problem.b);
  const absorbed = yield* overOneCycle(chain.absorptionRates);

  const [values, errors] = [new Float64Array(chain.size), new Float64Array(chain.size)];
  for (let state = 0; state < chain.size; state++) [values[state], errors[state]] = combine(reward, absorbed, state);
  const iterations = (reward.stats.iterations ?? 0) + (absorbed.stats.iterations ?? 0);
  options.monitor?.explain({
    event: "proved",
    subject: "reachability",
    reason: "from bounds on the reward of one cycle, and on its probability of absorption",
    figures: { sweeps: iterations },
  });
  const solution = {
    values,
    errors,
    kind: "bound",
    method: "regeneration",
    stats: { iterations },
    warnings: [],
  } as const;
  return withSureDigits(problem, solution, options);
}

/** What is earned until the cut from each state, and per time unit at the cut itself, all times `SCALE`. */
interface Cycle extends AbsorptionSolution {
  readonly total: number;
  readonly error: number;
}

/** x = R + (1 - p) R(cut) / p(cut), with its error. It is infinite if even the least that it can be overflows. */
function combine(reward: Cycle, absorbed: Cycle, state: number): [value: number, error: number] {
  /** Moves each part by so many times its error, in the direction in which x grows. */
  const at = (side: number): number => {
    const before = Math.max(0, reward.values[state] + side * reward.errors[state]) / SCALE;
    const arrives = 1 - (absorbed.values[state] - side * absorbed.errors[state]) / SCALE;
    const earned = Math.max(0, arrives) * Math.max(0, reward.total + side * reward.error);
    return before + (earned > 0 ? earned / Math.max(0, absorbed.total - side * absorbed.error) : 0);
  };
  const [low, high] = [at(-1), at(1)];
  const value = Number.isFinite(high) ? at(0) : low;
  const error = Math.max(high - value, value - low) + 4 * (Number.EPSILON * high + Number.MIN_VALUE);
  return [value, Number.isFinite(error) ? error : Number.POSITIVE_INFINITY];
}
