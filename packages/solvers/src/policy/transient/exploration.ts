// Layered uniformization on a chain that is too large to build, or infinite.
import { OutOfReachError } from "@sojourn/bdd";
import { type Monitor, tuning } from "../../core/index.js";
import {
  type ExploredChain,
  ExploredIterate,
  type Horizon,
  type SeriesOutcome,
  type SeriesState,
  SparseAccumulator,
  type SparseVector,
  sumInPasses,
} from "../../transient/index.js";
import { withCheapWeights } from "./uniformization.js";

export interface Exploration extends Horizon {
  readonly chain: ExploredChain;
  readonly start: SparseVector;
  /** The states that keep their mass for ever. Default: none. */
  readonly frozen?: (state: number) => boolean;
  /** The mass that may go missing. */
  readonly allowance: number;
}

/** Nowhere above the true vector, but for the relative error. The mass that is missing is at most `defect`. */
export interface Explored {
  readonly vector: SparseVector;
  readonly defect: number;
  readonly relative: number;
  readonly steps: number;
}

/** The distribution at a time, or its integral up to that time. */
export function explore(problem: Exploration, monitor?: Monitor): Explored {
  const { chain, start, frozen = () => false, time, allowance } = problem;
  const { mostWork, mostSteps } = tuning.transient.exploration;
  const iterate = new ExploredIterate(chain, start, frozen);
  const accumulator = new SparseAccumulator([problem], () => allowance);
  const interrupt = ({ steps, stepWork, rate }: SeriesState<SparseVector>): boolean => {
    if (steps * stepWork <= mostWork && steps <= mostSteps) return false;
    throw new OutOfReachError(
      `The states that hold mass have exit rates up to ${rate.toPrecision(2)}, and following them until the time ` +
        `${time} would take too long. Bound the variables, so that the chain can be built.`,
      { reason: "work", method: "lu" },
    );
  };
  const options = { epsilon: allowance, absolute: true, monitor, interrupt };
  const { defects, relative, steps } = withCheapWeights([problem], iterate.greatestRate, options, (variant, options) =>
    sumInPasses(iterate, accumulator, variant, options),
  ) as SeriesOutcome;
  return { vector: accumulator.vector, defect: defects[0], relative, steps };
}
