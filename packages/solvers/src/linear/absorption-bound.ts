// Reachability probabilities and expected rewards, with a proved bound. Write A = -Q; its inverse is non-negative. If
// an iterate has the residual r, and some w has A w >= |r|, then w bounds its error, state by state. This is the check of
// Hartmanns and Kaminski, "Optimistic value iteration", with the guess for w solved for rather than assumed.
import {
  type Approximation,
  hasSureDigits,
  shortfallWarnings,
  tolerance,
  UNDERFLOW,
  unbounded,
} from "../core/index.js";
import type { Vector } from "../runtime/index.js";
import type { MakePilot } from "./methods.js";
import type { AbsorptionProblem, AbsorptionSolution, Equations, LinearOptions } from "./problem.js";
import { greatestRatio, residualGoal, type Yardstick } from "./residual-goal.js";
import { Run, roomForVectors, type Solving } from "./run.js";
import { stalled } from "./stalled.js";

/** Two runs of three vectors, the yardstick, and the gain of the second run. */
export const ABSORPTION_VECTORS = 8;
/** The first pass guesses that the error is this many times the residual. */
const FIRST_AMPLIFICATION = 30;
/** The residual to which w is solved, relative to its right-hand side. The bound grows by 1 / (1 - this). */
const ROUGHNESS = 0.5;
/** Far enough below `UNDERFLOW` that a value of 0 gets a bound within it. */
const SMALLEST_FLOOR = 1e-280;
/** The rounding error of a computed residual, relative to the iterate. */
const ROUNDING = 4 * Number.EPSILON;

/** Iterates until the wanted values are proved to be within epsilon, or as near to that as they get. */
export function* proveAbsorption(
  problem: AbsorptionProblem,
  equations: Equations,
  makePilot: MakePilot,
  options: LinearOptions,
): Solving<AbsorptionSolution> {
  const { chain } = problem;
  const { workspace, size } = chain;
  using arena = workspace.arena();
  using pilot = makePilot(equations);
  using run = new Run(equations, pilot, options, { vectors: (roomForVectors(equations, ABSORPTION_VECTORS) - 2) / 2 });
  const outcome = (
    errors: Float64Array,
    kind: AbsorptionSolution["kind"],
    certificateSweeps?: number,
  ): AbsorptionSolution => {
    const stats = { ...run.stats, certificateSweeps };
    return { values: new Float64Array(run.current), errors, kind, method: pilot.course.name, stats, warnings: [] };
  };
  const giveUp = () => stalled(run, unbounded(run.current[problem.wanted?.[0] ?? 0]));
  if (options.stop === "iterates") {
    if (!(yield* run.settle())) throw giveUp();
    return outcome(new Float64Array(size).fill(Number.POSITIVE_INFINITY), "unknown");
  }

  const following = (): Yardstick => ({ values: run.current, floor: floorOf(problem, run.current, options) });
  const firstTarget = Math.max(ROUNDING, Math.min(options.epsilon, 1e-3) / FIRST_AMPLIFICATION);
  if (!(yield* run.pursue(residualGoal("reachability", firstTarget, following)))) throw giveUp();

  const { floor } = following();
  const yardstick = { values: arena.vector(size), floor };
  for (let state = 0; state < size; state++) yardstick.values[state] = Math.max(run.current[state], floor);
  const { perResidual, sweeps } = yield* errorPerResidual(equations, yardstick, makePilot, options);
  for (let going = true; ; ) {
    const residual =
      greatestRatio(run, run.residual(), yardstick) + ROUNDING * greatestRatio(run, run.current, yardstick);
    const errors = perResidual.map((factor) => factor * residual);
    const { excess, worst } = worstWanted(problem, run.current, errors, options);
    if (excess <= 1 || !going) {
      if (excess > 1 && !hasSureDigits(worst)) throw stalled(run, worst);
      return { ...outcome(errors, "bound", sweeps), warnings: shortfallWarnings([worst], options) };
    }
    const target = (0.5 * residual) / excess;
    going =
      (yield* run.pursue(residualGoal("reachability", Math.max(target, ROUNDING), () => yardstick))) &&
      target > ROUNDING;
  }
}

/** By state, a bound on the error of any iterate whose residual is at most the yardstick. */
function* errorPerResidual(
  original: Equations,
  yardstick: Yardstick,
  makePilot: MakePilot,
  options: LinearOptions,
): Solving<{ perResidual: Float64Array; sweeps: number }> {
  const { chain } = original;
  using arena = chain.workspace.arena();
  const gain = chain.paged(
    arena,
    chain.exitRates.expand().map((exit, state) => exit * yardstick.values[state]),
  );
  const equations = { ...original, b: gain };
  using pilot = makePilot(equations);
  using run = new Run(equations, pilot, options, { vectors: roomForVectors(equations, 3) });
  if (!(yield* run.pursue(residualGoal("bounding the error", ROUGHNESS, () => yardstick)))) throw stalled(run);
  return { perResidual: new Float64Array(run.current).map((value) => value / (1 - ROUGHNESS)), sweeps: run.sweeps };
}

/** Values below the least wanted one need no relative accuracy of their own. */
function floorOf({ wanted }: AbsorptionProblem, x: Vector, { absolute }: LinearOptions): number {
  if (absolute) return 1;
  return Math.max(SMALLEST_FLOOR, wanted?.reduce((least, state) => Math.min(least, x[state]), Number.MAX_VALUE) ?? 0);
}

/** The wanted value that is farthest from epsilon, and its error in units of what is allowed. */
export function worstWanted(
  { wanted }: AbsorptionProblem,
  x: Float64Array,
  errors: Float64Array,
  options: LinearOptions,
): { excess: number; worst: Approximation } {
  let [excess, worst] = [0, 0];
  for (const state of wanted ?? x.keys()) {
    const ratio = errors[state] / (tolerance(options, x[state]) + UNDERFLOW);
    if (!(ratio <= excess)) [excess, worst] = [ratio, state];
  }
  return { excess, worst: { value: x[worst], error: { kind: "bound", size: errors[worst] } } };
}
