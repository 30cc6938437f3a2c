import { proveAbsorption } from "./absorption-bound.js";
import { type MakePilot, solveTask } from "./methods.js";
import type { AbsorptionProblem, AbsorptionSolution, Equations, LinearOptions } from "./problem.js";
import { findRegenerationState, regenerate } from "./regeneration.js";
import { abandon, type Solving } from "./run.js";

/** Sweeps after which `auto` asks whether it is slow because the chain hardly ever leaks. */
const SWEEPS_BEFORE_REGENERATION = 100;

/** What is gained from each state until the chain is left. */
export function solveAbsorption(problem: AbsorptionProblem, options: LinearOptions): AbsorptionSolution {
  const equations: Equations = { chain: problem.chain, side: "right", gain: problem.gain };
  const automatic = (options.method ?? "auto") === "auto" && options.stop !== "iterates";
  return solveTask(
    {
      equations,
      fromElimination({ values, relativeError, entries }) {
        const errors = values.map((value) => relativeError * value);
        return { values, errors, kind: "bound", method: "gth", stats: { entries }, warnings: [] };
      },
      iterate: (makePilot) =>
        (automatic ? directlyOrByCycles : proveAbsorption)(problem, equations, makePilot, options),
    },
    options,
  );
}

function* directlyOrByCycles(
  problem: AbsorptionProblem,
  equations: Equations,
  makePilot: MakePilot,
  options: LinearOptions,
): Solving<AbsorptionSolution> {
  const direct = proveAbsorption(problem, equations, makePilot, options);
  let home: number | undefined;
  try {
    for (let spent = 0; spent < SWEEPS_BEFORE_REGENERATION * problem.chain.pass.cost; ) {
      const next = direct.next();
      if (next.done) return next.value;
      spent += next.value.spent;
      yield next.value;
    }
    home = findRegenerationState(problem);
    if (home === undefined) return yield* direct;
  } finally {
    abandon(direct);
  }
  return yield* regenerate(problem, home, makePilot, options);
}
