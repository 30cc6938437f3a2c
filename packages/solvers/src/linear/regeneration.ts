// A rare failure leaves a chain only after billions of steps, which no iteration can follow and whose residual drowns in
// rounding. But the chain keeps coming back to a typical state. Cut there, it is left within a few steps, and the value
// of that state is the gain of one cycle over the probability that a cycle ends in the leak: no subtraction, no stiffness.

import { shortfallWarnings } from "../core/index.js";
import type { PagedVector } from "../matrix/index.js";
import { proveAbsorption, worstWanted } from "./absorption-bound.js";
import type { MakePilot } from "./methods.js";
import type { AbsorptionProblem, AbsorptionSolution, LinearOptions } from "./problem.js";
import type { Solving } from "./run.js";
import { BOTH_WAYS } from "./scout.js";

/** Symmetric sweeps that carry the wanted states to where the chain spends its time. */
const SETTLING_ROUNDS = 12;
/** Cycles pay if the chain returns to a state at least this many times before it leaks. */
const FEWEST_CYCLES = 100;

/** The state that the chain visits most, if it does so many times before it is left. */
export function findRegenerationState({ chain, wanted }: AbsorptionProblem): number | undefined {
  using arena = chain.workspace.arena();
  const times = arena.vector(chain.size).fill(1e-10 / chain.size);
  for (const state of wanted ?? times.keys()) times[state] += 1;
  for (let round = 0; round < SETTLING_ROUNDS; round++) {
    for (const direction of BOTH_WAYS) chain.sweep({ side: "left" }, direction, times);
  }
  const visits = chain.exitRates.expand().map((exit, state) => exit * times[state]);
  const home = visits.reduce((best, count, state) => (count > visits[best] ? state : best), 0);
  return visits[home] > FEWEST_CYCLES * chain.dot(chain.absorptionRates, times).sum ? home : undefined;
}

export function* regenerate(
  problem: AbsorptionProblem,
  home: number,
  makePilot: MakePilot,
  options: LinearOptions,
): Solving<AbsorptionSolution> {
  const { chain } = problem;
  using arena = chain.workspace.arena();
  // A sweep gives the value 0 to a state that has no holding time, so the way ends there.
  const holdingTimes = chain.paged(arena, chain.holdingTimes.expand().fill(0, home, home + 1));
  const exits: { target: number; rate: number }[] = [];
  chain.forEachTransition((source, target, rate) => source === home && exits.push({ target, rate }));
  const wanted =
    problem.wanted && [...problem.wanted, ...exits.map(({ target }) => target)].filter((state) => state !== home);
  const tighter = { ...options, absolute: false, epsilon: options.epsilon / 4 };
  const untilHome = (gain: PagedVector): Solving<AbsorptionSolution> =>
    proveAbsorption({ chain, gain, wanted }, { chain, side: "right", b: gain, holdingTimes }, makePilot, tighter);
  const gained = yield* untilHome(problem.gain);
  const leaked = yield* untilHome(chain.absorptionRates);

  const onward = (values: Float64Array): number =>
    exits.reduce((sum, { target, rate }) => sum + rate * values[target], 0);
  const leak = chain.absorptionRates.at(home) + onward(leaked.values);
  const value = (problem.gain.at(home) + onward(gained.values)) / leak;
  const error = (onward(gained.errors) + value * onward(leaked.errors)) / Math.max(0, leak - onward(leaked.errors));
  const values = gained.values.map((before, state) => before + (1 - leaked.values[state]) * value);
  const errors = gained.errors.map(
    (before, state) => before + leaked.errors[state] * (value + error) + (1 - leaked.values[state]) * error,
  );
  const iterations = (gained.stats.iterations ?? 0) + (leaked.stats.iterations ?? 0);
  const warnings = shortfallWarnings([worstWanted(problem, values, errors, options).worst], options);
  return { values, errors, kind: "bound", method: "regeneration", stats: { iterations }, warnings };
}
