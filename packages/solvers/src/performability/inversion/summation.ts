// Where the Fourier series of F may end. Impulses put peaks into the transform, however small it has been before them,
// and so do stays of nearly fixed length. So agreement of partial sums counts only where no peak can lie beyond them.
import { tuning } from "../../core/index.js";
import {
  boundedSum,
  type Complex,
  eulerPoint,
  isEnoughPoints,
  type Line,
  type Summation,
} from "../../laplace/index.js";
import { latticeUnit } from "../model/lattice.js";
import { distinct, type RewardModel } from "../model/reward-model.js";
import { sumAcrossKinks } from "./kinks.js";
import type { RewardMajorant } from "./majorant.js";

/** A lattice has a peak every 2 points for each of its units in the horizon. With 8 peaks, the sums that are compared span two. */
const POINTS_PER_UNIT = 16;

/** From this many points on, a sum that has settled has seen what the impulses do to all later points. */
export function pointsForImpulses({ impulses }: RewardModel, horizon: number): number {
  return impulses.length === 1 ? 0 : (POINTS_PER_UNIT * horizon) / latticeUnit(impulses);
}

/** Of a transform for which nothing is known. What is left of `boundedSum` is that F is monotone. */
const UNBOUNDED: RewardMajorant = { loss: 0, majorant: () => ({ height: Infinity, span: 1, kind: "bound" }) };

/** What is known of a transform before it is sampled. */
export interface Foresight {
  /** Of a step of the staircase that a lattice makes. */
  readonly stepWidth: number;
  /** For all paths but a negligible part, and for most. */
  readonly all: RewardMajorant | undefined;
  most(): RewardMajorant | undefined;
  work(s: Complex): number;
}

/** The points from which a majorant allows a line to stop, if it can have that many. */
function pointsFor(line: Line, { majorant } = UNBOUNDED): number {
  const { firstPoints, mostPoints, growth } = tuning.laplace;
  for (let count: number = firstPoints; count <= mostPoints; count = Math.ceil(count * growth)) {
    if (isEnoughPoints(line, count, majorant)) return count;
  }
  return Infinity;
}

export function summationFor(model: RewardModel, time: number, line: Line, known: Foresight): Summation {
  const { majorant, loss } = known.all ?? UNBOUNDED;
  const { mostCheapPoints, proofWork, pointsPerStep } = tuning.performability;
  const { mostPoints } = tuning.laplace;
  const kinks = { offsets: distinct(model.rewards).map((reward) => reward * time), unit: latticeUnit(model.impulses) };
  const [toProve, toEstimate] = [pointsFor(line, known.all), pointsForImpulses(model, line.horizon)];
  const isCheap = (count: number): boolean =>
    count <= mostCheapPoints || (count < Infinity && count * known.work(eulerPoint(line, count / 2)) <= proofWork);
  // Impulses need one of the two. Else the proof is taken if it is cheap, or that for most paths if that is.
  let leastPoints = isCheap(toProve) ? toProve : Math.min(toProve, toEstimate);
  if (leastPoints < toProve && leastPoints <= mostPoints) {
    const [toResolveMost, toResolveSteps] = [
      pointsFor(line, known.most()),
      (pointsPerStep * line.horizon) / known.stepWidth,
    ];
    leastPoints = Math.max(
      leastPoints,
      isCheap(toResolveMost) ? toResolveMost : 0,
      Math.min(toResolveSteps, toProve, mostPoints),
    );
  }
  return {
    leastPoints: leastPoints <= mostPoints ? leastPoints : undefined,
    sum(samples) {
      if (samples.length >= toEstimate && samples.length < toProve) return sumAcrossKinks(line, samples, kinks);
      // The paths that the majorant leaves out add at most their probability to each sample, and to F.
      const others = samples.map((sample) => ({ ...sample, error: sample.error + loss }));
      const proved = boundedSum(line, others, majorant);
      return (bound, enough) => {
        const { cdf, density } = proved(bound, enough);
        return { cdf: { ...cdf, error: cdf.error + loss }, density };
      };
    },
  };
}
