import { type Approximation, shortfallWarnings, unbounded } from "../core/index.js";
import type { Chain } from "../matrix/index.js";
import { Basins, type SolveCoarse } from "./basins.js";
import { certify } from "./certify.js";
import { gaussSeidel } from "./iterations.js";
import { type MakePilot, solveTask } from "./methods.js";

import type { Equations, Iteration, LinearOptions, StationaryProblem, StationarySolution } from "./problem.js";
import { greatestRatio } from "./residual-goal.js";
import { Run, roomForVectors, type Solving } from "./run.js";
import { seed } from "./seed.js";
import { stalled } from "./stalled.js";
import { meansUnder, StationaryGoal } from "./stationary-goal.js";

/** The iterate, its change, a spare one, and room for the basins. */
export const STATIONARY_VECTORS = 4;

/** A certificate can be no tighter than the mean that it starts from, times a factor that grows with stiffness. */
const CERTIFY_MARGIN = 1e-4;
/** Epsilon is tightened for internal ends only down to this. */
const TIGHTEST = 1e-12;

/** The long-run means of some measures. */
export function solveStationary(problem: StationaryProblem, options: LinearOptions): StationarySolution {
  const { chain, distribution } = problem;
  const equations: Equations = { chain, side: "left" };
  chain.workspace.require(STATIONARY_VECTORS, chain.size);
  return solveTask(
    {
      equations,
      fromElimination({ values, relativeError, entries }) {
        using arena = chain.workspace.arena();
        distribution?.set(values);
        const means = meansUnder(problem, arena.copyOf(values), 1);
        const exact = (value: number): Approximation => ({
          value,
          error: { kind: "bound", size: Math.max(relativeError * value, Number.MIN_VALUE) },
        });
        return { values: means.map(exact), method: "gth", stats: { entries }, warnings: [] };
      },
      *iterate(makePilot) {
        if (!options.certify) return yield* estimate(problem, equations, makePilot, options);
        const epsilon = Math.min(options.epsilon, Math.max(TIGHTEST, CERTIFY_MARGIN * options.epsilon));
        const estimated = yield* estimate(problem, equations, makePilot, { ...options, epsilon });
        return yield* certify(problem, estimated, options);
      },
    },
    // A single state has no equation to iterate.
    chain.size === 1 ? { ...options, method: "gth" } : options,
  );
}

function* estimate(
  problem: StationaryProblem,
  equations: Equations,
  makePilot: MakePilot,
  options: LinearOptions,
): Solving<StationarySolution> {
  const { chain, start, refine, distribution } = problem;
  const solveCoarse: SolveCoarse = (coarse, masses) => refined(coarse, masses, options);
  using pilot = makePilot(equations, { basins: () => withBalance(equations, solveCoarse) });
  using run = new Run(equations, pilot, options, {
    vectors: roomForVectors(equations, STATIONARY_VECTORS),
  });
  // The named methods start as in the literature, so that their step counts can be compared.
  const startsEvenly = start === undefined || (options.method ?? "auto") !== "auto";
  if (refine) run.current.set(refine);
  else if (startsEvenly) run.current.fill(1 / chain.size);
  else run.sweeps += seed(chain, start, run.current);

  let values: Approximation[];
  let warnings: string[] = [];
  if (options.stop === "iterates") {
    const settled = yield* run.settle();
    values = meansUnder(problem, run.current).map(unbounded);
    if (!settled) throw stalled(run, values[0]);
  } else {
    const goal = new StationaryGoal(problem, options, solveCoarse);
    const met = yield* run.pursue(goal);
    if (!met && !goal.usable(run)) throw stalled(run, goal.values[0]);
    values = goal.values;
    warnings = [...goal.warnings, ...shortfallWarnings(values, options)];
  }
  if (distribution) {
    chain.workspace.axpby(run.spare, 1 / chain.workspace.norm(run.current), run.current);
    distribution.set(run.spare);
  }
  const stats = { ...run.stats, residual: residualOf(run), memory: run.memory };
  return { values, method: pilot.course.name, stats, warnings };
}

/** The maximum norm of x Q, with x scaled to sum to 1. */
function residualOf(run: Run): number {
  const { chain } = run.equations;
  chain.multiply("left", run.current, run.spare);
  // No element exceeds the sum, so that is the unit of all of them.
  return greatestRatio(run, run.spare, { values: run.current, floor: chain.workspace.norm(run.current) });
}

/** Symmetric sweeps, and then a balance of the basins. */
function withBalance(equations: Equations, solveCoarse: SolveCoarse): Iteration {
  // Finding the basins costs about as much as these sweeps.
  const sweeps = gaussSeidel(
    equations,
    0.95,
    Array.from({ length: 16 }, (_, sweep) => (sweep % 2 ? "backward" : "forward")),
  );
  return {
    step(iterate) {
      const count = sweeps.step(iterate, false);
      using basins = new Basins(equations.chain, iterate.current, iterate.spare);
      basins.balance(solveCoarse);
      return count;
    },
  };
}

function refined(chain: Chain, masses: Float64Array, { epsilon, monitor }: LinearOptions): Float64Array {
  const distribution = new Float64Array(chain.size);
  const options = { epsilon: Math.max(TIGHTEST, epsilon / 100), absolute: false, monitor };
  solveStationary({ chain, measures: [], refine: masses, distribution }, options);
  return distribution;
}
