// A chain that is stiff in several ways at once defeats every residual bound: the residual of even the exact solution is
// rounding noise, times more steps than doubles have digits. Restarted whenever it is absorbed, it is a stationary problem,
// which aggregation can solve; the value of the start is then the long-run reward over the long-run rate of restarts.
import { OutOfReachError } from "@sojourn/bdd";
import { tuning, weakest } from "../core/index.js";
import { CompressedChain } from "../matrix/index.js";
import type { AbsorptionProblem, AbsorptionSolution, LinearOptions, SolveStationary } from "./problem.js";

export function canRestart({ chain, wanted }: AbsorptionProblem): boolean {
  return wanted?.length === 1 && chain.transitions <= tuning.linear.restarts.mostTransitions;
}

/** Estimates the value of the one wanted state. The others get none. */
export function solveByRestarts(
  { chain, b, wanted = [] }: AbsorptionProblem,
  solveStationary: SolveStationary,
  options: LinearOptions,
): AbsorptionSolution {
  const [start] = wanted;
  const toStart = chain.absorptionRates.expand();
  chain.forEachTransition((source, target, rate) => {
    if (target === start) toStart[source] += rate;
  });
  using restarted = new CompressedChain(chain.workspace, chain.size, (visit) => {
    chain.forEachTransition((source, target, rate) => {
      if (target !== start) visit(source, target, rate);
    });
    toStart.forEach((rate, source) => void visit(source, start, rate));
  });
  using arena = chain.workspace.arena();
  const measures = [b, chain.absorptionRates].map((values) => restarted.paged(arena, values.expand()));
  const tighter = { ...options, absolute: false, epsilon: options.epsilon / 3, certify: false };
  const { values, method, stats, warnings } = solveStationary({ chain: restarted, measures, start }, tighter);
  const [reward, restarts] = values;
  const value = reward.value / restarts.value;
  const error = (reward.error.size + value * restarts.error.size) / (restarts.value - restarts.error.size);
  if (!(error >= 0))
    throw new OutOfReachError("The chain is left at a rate too small to compute with.", {
      reason: "range",
      method: "restarts",
    });
  return {
    values: new Float64Array(chain.size).fill(value, start, start + 1),
    errors: new Float64Array(chain.size).fill(Number.POSITIVE_INFINITY).fill(error, start, start + 1),
    kind: weakest(reward.error.kind, restarts.error.kind),
    method: `restarts+${method}`,
    stats,
    warnings,
  };
}
