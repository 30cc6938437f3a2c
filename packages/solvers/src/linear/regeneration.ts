// A rare failure leaves a chain only after billions of steps, which no iteration can follow and whose residual drowns in
// rounding. But the chain keeps coming back to a typical state. Cut there, it is left within a few steps, and the value
// of that state is the reward of one cycle over the probability that a cycle ends in absorption: no subtraction, no stiffness.
import { type Resumable, shortfallWarnings, tuning } from "../core/index.js";
import { SYMMETRIC } from "../iterative/index.js";
import type { PagedVector } from "../matrix/index.js";
import { proveAbsorption, worstWanted } from "./absorption-bound.js";
import type { AbsorptionProblem, AbsorptionSolution, LinearOptions, MakeStrategy } from "./problem.js";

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
  const tighter = { ...options, absolute: false, epsilon: options.epsilon / 4 };
  const overOneCycle = (b: PagedVector) => proveAbsorption({ chain, b, wanted, holdingTimes }, makeStrategy, tighter);
  const reward = yield* overOneCycle(problem.b);
  const absorbed = yield* overOneCycle(chain.absorptionRates);

  const onward = (values: Float64Array): number =>
    exits.reduce((sum, { target, rate }) => sum + rate * values[target], 0);
  const loss = chain.absorptionRates.at(cut) + onward(absorbed.values);
  const value = (problem.b.at(cut) + onward(reward.values)) / loss;
  const error = (onward(reward.errors) + value * onward(absorbed.errors)) / Math.max(0, loss - onward(absorbed.errors));
  const values = reward.values.map((before, state) => before + (1 - absorbed.values[state]) * value);
  const errors = reward.errors.map(
    (before, state) => before + absorbed.errors[state] * (value + error) + (1 - absorbed.values[state]) * error,
  );
  const iterations = (reward.stats.iterations ?? 0) + (absorbed.stats.iterations ?? 0);
  const warnings = shortfallWarnings([worstWanted(problem, values, errors, options).worst], options);
  return { values, errors, kind: "bound", method: "regeneration", stats: { iterations }, warnings };
}
