// Impulses that are whole multiples of a unit u make F a staircase, whose steps are as wide as the reward R that is
// earned by staying. If R lies in a range narrower than u, the steps do not overlap, and the flat stretches between them
// can be cut out: with a smaller unit that still keeps them apart, F takes the same values.
import { tuning } from "../../core/index.js";
import { greatest, SAME_REWARD } from "./numbers.js";
import type { RewardModel } from "./reward-model.js";
import { probableRange } from "./tail-bounds.js";

/** A lattice that is finer than this share of the greatest impulse is beyond any series. */
const FINEST_UNIT = 1e-5;

/** The greatest u of which all impulses are whole multiples, by Euclid's algorithm; 0 if there is none. */
export function latticeUnit(impulses: readonly number[]): number {
  const largest = greatest(impulses);
  let unit = largest;
  for (let rest of impulses) {
    while (rest > FINEST_UNIT * largest) [unit, rest] = [rest, Math.abs(unit - Math.round(unit / rest) * rest)];
    unit = largest / Math.round(largest / unit);
  }
  const isMultiple = (impulse: number) =>
    Math.abs(impulse - Math.round(impulse / unit) * unit) <= SAME_REWARD * impulse;
  return largest > 0 && impulses.every(isMultiple) ? unit : 0;
}

/** P(Y <= y) is within `loss` of the probability that `model` stays within `boundOf(y)`. */
export interface Compression {
  readonly model: RewardModel;
  readonly loss: number;
  /** Of a step; infinite if there is no lattice. */
  readonly width: number;
  boundOf(bound: number): number;
}

/** No reward is negative. */
export function compressLattice(model: RewardModel, time: number, allowedLoss: number): Compression {
  const unit = latticeUnit(model.impulses);
  const range = unit > 0 ? probableRange(model, time, allowedLoss) : undefined;
  const width = range ? range.high - range.low || Infinity : Infinity;
  const smaller = tuning.performability.stepSpacing * width;
  if (!range || smaller >= unit) return { model, loss: 0, width, boundOf: (bound) => bound };
  return {
    model: { ...model, impulses: model.impulses.map((impulse) => Math.round(impulse / unit) * smaller) },
    loss: range.loss,
    width,
    boundOf(bound) {
      const steps = Math.max(0, Math.floor((bound - range.low) / unit));
      const rest = bound - steps * unit;
      // On a flat stretch any point will do, and its middle is farthest from the kinks.
      const isFlat = bound > range.low && (rest >= range.high || rest <= range.low);
      const middle = rest >= range.high ? range.high + (smaller - width) / 2 : range.low - (smaller - width) / 2;
      return steps * smaller + (isFlat ? middle : rest);
    },
  };
}
