import {
  aggregatedSolver,
  eliminateStationary,
  iterateStationary,
  type LinearOptions,
  type MakeStrategy,
  type StationaryProblem,
  type StationarySolution,
  type Subsolvers,
} from "../../linear/index.js";
import { AdaptiveStrategy } from "./adaptive-strategy.js";
import { iterateOrEliminate } from "./elimination-trial.js";
import { portfolioFor } from "./portfolio.js";

export const adaptiveStrategy: MakeStrategy = (system, options) =>
  new AdaptiveStrategy(
    portfolioFor(system, aggregatedSolver(autoStationary, options)),
    system.chain.cost,
    options.monitor,
  );

export const autoSubsolvers: Subsolvers = {
  strategy: adaptiveStrategy,
  auxiliaryStrategy: adaptiveStrategy,
  stationary: autoStationary,
};

export function autoStationary(problem: StationaryProblem, options: LinearOptions): StationarySolution {
  return iterateOrEliminate(
    problem.chain,
    iterateStationary(problem, autoSubsolvers, options),
    (budget) => eliminateStationary(problem, budget, options),
    options.monitor,
  );
}
