import { tuning } from "../../core/index.js";
import {
  Anderson,
  fixedPoint,
  gaussSeidel,
  type IterationScheme,
  type LinearSystem,
  SYMMETRIC,
} from "../../iterative/index.js";
import type { Direction } from "../../matrix/index.js";
import { blockAggregation, Coarsening, LeftCycles, RightCycles, type SolveAggregated } from "../../multilevel/index.js";
import type { Portfolio, Situation } from "./adaptive-strategy.js";
import { chooseSweepDirection } from "./sweep-direction.js";

/** The schemes of `auto`. None takes memory before its first step. */
export function portfolioFor(system: LinearSystem, solveAggregated: SolveAggregated): Portfolio {
  const { chain, side } = system;
  const { cached, streamed } = tuning.linear.acceleration;
  const { depth, sweepsPerStep } = chain.size <= cached.mostStates ? cached : streamed;
  const accelerated = (scheme: IterationScheme) => new Anderson(scheme, depth, !system.signed);
  const sweeps = (directions: readonly Direction[], omega = 1) =>
    fixedPoint(system, gaussSeidel(system, directions, omega), {
      name: omega === 1 ? "gs" : "sor",
      variant: directions === SYMMETRIC ? "symmetric" : directions[0],
      repeats: sweepsPerStep / directions.length,
    });
  const coarsening = new Coarsening(system);
  const cycles = side === "left" ? new LeftCycles(system, coarsening) : new RightCycles(system, coarsening);
  const cycling = (variant: string, overCorrect: boolean) =>
    fixedPoint(system, cycles.iteration(overCorrect), { name: "multilevel", variant });

  const plain = sweeps(SYMMETRIC);
  const damped = accelerated(sweeps(SYMMETRIC, tuning.linear.omega));
  const blocks =
    side === "left" ? fixedPoint(system, blockAggregation(chain, solveAggregated), { name: "aggregation" }) : undefined;
  let oneWay: IterationScheme | undefined;
  const probe = chooseSweepDirection(system, (direction) => {
    oneWay = accelerated(sweeps([direction]));
  });

  // The room for cycles is known only once the first step has laid out the sweeps.
  let schemes: Record<Situation, (IterationScheme | undefined)[]> | undefined;
  const list = () => {
    const [overCorrected, plainCycles] = coarsening.fits
      ? [accelerated(cycling("over-corrected", true)), cycling("plain", false)]
      : [];
    return {
      start: [oneWay, accelerated(plain), overCorrected, plain, blocks, plainCycles, damped],
      // An additive correction spreads the rounding errors of the large elements over the small ones.
      rounding: side === "left" ? [plain, blocks, plainCycles] : [plain],
      oscillation: [damped, overCorrected, plainCycles],
      metastability: [blocks, overCorrected, plainCycles],
    };
  };
  return {
    first: fixedPoint(system, probe, { name: "gs", variant: "symmetric" }),
    schemesFor(situation) {
      schemes ??= list();
      return schemes[situation].filter((scheme) => scheme !== undefined);
    },
    [Symbol.dispose]: () => coarsening[Symbol.dispose](),
  };
}
