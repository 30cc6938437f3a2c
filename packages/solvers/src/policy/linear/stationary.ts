import { finish, type Resumable, tuning } from "../../core/index.js";
import { leastEliminationWork } from "../../direct/index.js";
import {
  aggregatedSolver,
  eliminateStationary,
  iterateOccupancy,
  iterateStationary,
  type LinearOptions,
  type MakeStrategy,
  type OccupancyProblem,
  RestartedChain,
  type StationaryProblem,
  type StationarySolution,
  type Subsolvers,
} from "../../linear/index.js";
import { Scheduler } from "../scheduler.js";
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
  const eliminate = (budget: number) => eliminateStationary(problem, budget, options);
  return finish(iterateOrEliminate(problem.chain, orEliminateIfOpen(problem, options), eliminate, options.monitor));
}

export function* autoOccupancy(problem: OccupancyProblem, options: LinearOptions): Resumable<Float64Array> {
  using chain = new RestartedChain(problem);
  const eliminate = (budget: number) => {
    const distribution = new Float64Array(chain.size);
    return (
      eliminateStationary({ chain, measures: [], distribution }, budget, options) && chain.occupancyOf(distribution)
    );
  };
  return yield* iterateOrEliminate(
    chain,
    iterateOccupancy(chain, adaptiveStrategy, options),
    eliminate,
    options.monitor,
  );
}

/** A proof that does not close is worth a longer elimination than a slow iteration is. */
function* orEliminateIfOpen(problem: StationaryProblem, options: LinearOptions): Resumable<StationarySolution> {
  const { isOpen, work, ...solution } = yield* iterateStationary(problem, autoSubsolvers, options);
  if (!isOpen) return solution;
  const { share, least } = tuning.certify.elimination;
  const lastResort = Math.min(Math.max(least, share * work), tuning.direct.limit);
  const terms = { leastBudget: leastEliminationWork(problem.chain), share: 0, lead: 1, growth: 1, lastResort };
  const attempt = (budget: number) => eliminateStationary(problem, budget, options);
  return new Scheduler([{ method: "gth", terms, attempt }], options.monitor).lastResort() ?? solution;
}
