// What may be dropped depends on the size of the answer, which is not known beforehand. So a series runs on a guess,
// and once more if the proved error says that the guess was too high.
import { LEAST_WEIGHT, type Round, refine, tuning } from "../../core/index.js";
import { type Accumulator, leastTolerance, roundOf } from "../accumulators.js";
import { type Outcome, UNDERFLOW_DEFECT } from "../problem.js";
import type { BirthProcess } from "./birth-process.js";
import type { PagedIterate } from "./paged-iterate.js";
import { Series, type SeriesOptions } from "./series.js";

export interface Variant {
  readonly method: string;
  /** Whether nothing is dropped. The least answer then costs no more than any other. */
  readonly whole?: boolean;
  /** Makes the birth process of a pass, which may leave out probabilities below `negligible`. */
  births(negligible: number): BirthProcess;
}

export interface SeriesOutcome extends Outcome {
  /** Of the last pass. */
  readonly steps: number;
  readonly work: number;
  readonly weightStorage: number;
  readonly weightError: number;
  /** Of all passes. */
  readonly weightOperations: number;
}

/** There is no outcome if `options.interrupt` ended a pass. */
export function sumInPasses(
  iterate: PagedIterate,
  accumulator: Accumulator,
  variant: Variant,
  options: SeriesOptions,
): SeriesOutcome | undefined {
  const { smallestAnswer, predictionShare, weightMargin, blindFactor } = tuning.transient.series;
  const { epsilon, absolute, monitor } = options;
  accumulator.sums.fill(0);
  iterate.restart();
  const scale = iterate.norm || 1;
  const least = UNDERFLOW_DEFECT * Math.max(1, scale);
  const guess = absolute ? leastTolerance(accumulator) : variant.whole ? 0 : epsilon * smallestAnswer * scale;
  let [passes, weightOperations] = [0, 0];

  const pass = (tolerance: number): Round<SeriesOutcome | undefined> => {
    const isFirst = passes++ === 0;
    if (!isFirst) {
      accumulator.sums.fill(0);
      iterate.restart();
    }
    const floor = isFirst ? Math.max(least, Math.min(guess, tolerance)) : tolerance;
    const births = variant.births(Math.max(LEAST_WEIGHT, (weightMargin * floor) / scale));
    const dropRule = { floor, predictionShare: isFirst ? predictionShare : 0 };
    const series = new Series(iterate, births, accumulator, dropRule, options);
    if (!series.sum()) return { result: undefined, excess: 0 };
    weightOperations += births.operations;
    const weightError = births.weightErrors.reduce((most, error) => Math.max(most, error), 0);
    const round = roundOf(accumulator, {
      method: variant.method,
      stats: { iterations: series.epoch, rate: series.rate, ...(!isFirst && { passes }) },
      kind: "bound",
      defects: series.defects.map((defect, at) => (accumulator.horizons[at].time > 0 ? defect + least : defect)),
      relative: (series.epoch + 4) * Number.EPSILON + series.relativeError,
      isElementwise: true,
      steps: series.epoch,
      work: series.work,
      weightStorage: births.storage,
      weightError,
      weightOperations,
    });
    // The sums are lower bounds, so their tolerance is safe. The rounding of the weights does not fall with the floor.
    const wasSafe = !isFirst && floor <= leastTolerance(accumulator) / 2;
    return { achieved: floor, ...round, isFinal: floor === least || wasSafe || weightError * scale > floor };
  };
  return refine({ subject: "the dropped mass", first: epsilon * scale, least, blindFactor, monitor }, pass);
}
