// From an iterate to values and their errors, at its own time or at any later one.
import { type Accuracy, type Approximation, tolerance, UNDERFLOW, UNIT_ROUNDOFF } from "../core/index.js";
import { contractedNorm, type PagedVector } from "../matrix/index.js";
import type { Arena } from "../runtime/index.js";
import type { Measure } from "../transient/index.js";
import { FLUSHED, type Iterate, leastPositive, type StepEvolution } from "./problem.js";

/** Gives what is asked for at a time, or nothing if that takes more steps. */
export type Reader<Result> = (iterate: Iterate) => (time: number) => Result | undefined;

/** A weighted sum of the elements of an iterate. */
interface Mean {
  /** Of x, and of its sum if the mean is accumulated. */
  readonly now: number;
  readonly sum: number | undefined;
  /** Of the weights: the greatest on the left side, and their sum on the right. */
  readonly norm: number;
  /** The roundings in forming it. */
  readonly terms: number;
}

interface Reading {
  readonly value: number;
  /** For the steps that were not taken. */
  readonly truncation: number;
  readonly rounding: number;
}

/**
 * Later steps can move only the mass in states that have a way out. Values, on the right side, also stay between the
 * least and the greatest of them, and 0 if the chain is absorbed.
 */
function readerOfMeans(arena: Arena, { chain, side, start }: StepEvolution) {
  const canMove = chain.exitRates.map(arena, (exit) => Number(exit > 0));
  const size = contractedNorm(side, start);
  const laterOf = ({ x, motion = Infinity }: Iterate): ((mean: Mean) => [middle: number, radius: number]) => {
    if (side === "left") {
      const moving = chain.dot(canMove, x).sum;
      return ({ now, norm }) => [now, moving * norm];
    }
    let [low, high] = [chain.absorptionRates.maximum > 0 ? 0 : Infinity, 0];
    for (let state = 0; state < x.length; state++) {
      low = Math.min(low, x[state]);
      high = Math.max(high, x[state]);
    }
    if (2 * motion * high < high - low) return ({ now, norm }) => [now, motion * high * norm];
    return ({ norm }) => [(norm * (low + high)) / 2, (norm * (high - low)) / 2];
  };
  return (iterate: Iterate) => {
    const { steps, drift, defect } = iterate;
    let later: ReturnType<typeof laterOf> | undefined;
    return (mean: Mean, time: number): Reading => {
      const { now, sum, norm, terms } = mean;
      if (time > steps) later ??= laterOf(iterate);
      const [middle, radius] = later && time > steps ? later(mean) : [now, 0];
      const [value, truncation, count] =
        sum === undefined ? [middle, radius, 1] : [sum + (time - steps) * middle, (time - steps) * radius, time];
      const rarity = value > 0 && drift > 0 ? Math.max(0, Math.log(count * size * norm) - Math.log(value)) + 1 : 0;
      const relative = iterate.rounding + Math.expm1(drift * (2 * Math.sqrt(rarity) + drift));
      const rounding = (relative + (terms + 3) * UNIT_ROUNDOFF) * (value + truncation) + count * defect * norm;
      return { value, truncation, rounding };
    };
  };
}

/** Half of the tolerance may go to stopping early. */
function isEnough({ value, truncation, rounding }: Reading, accuracy: Accuracy, floor = 0): boolean {
  return !(truncation > Math.max(tolerance(accuracy, Math.max(value, floor)) / 2, rounding));
}

export function readerOfMeasures(
  arena: Arena,
  evolution: StepEvolution,
  measures: readonly Measure[],
  accuracy: Accuracy,
): Reader<Approximation[]> {
  const { chain, side } = evolution;
  const readMeans = readerOfMeans(arena, evolution);
  const normOf = (weights: PagedVector): number =>
    side === "left" ? weights.maximum : contractedNorm("left", weights.expand());
  const norms = measures.map(({ weights }) => normOf(weights));
  const leastWeights = measures.map(({ weights }) => weights.map(arena, (weight) => weight || Infinity).minimum);
  return (iterate) => {
    const read = readMeans(iterate);
    const means = measures.map(({ weights, accumulated }, at) => ({
      now: chain.dot(weights, iterate.x).sum,
      sum: accumulated ? chain.dot(weights, iterate.sum).sum : undefined,
      norm: norms[at],
      terms: chain.size,
    }));
    const mayUnderflow = (at: number): boolean =>
      leastWeights[at] * Math.min(leastPositive(iterate.x), leastPositive(iterate.sum)) < FLUSHED;
    return (time) => {
      const readings = means.map((mean) => read(mean, time));
      if (!readings.every((reading, at) => isEnough(reading, accuracy, measures[at].floor))) return undefined;
      return readings.map(({ value, truncation, rounding }, at) => {
        const lost = value < UNDERFLOW && mayUnderflow(at) ? (time + 1) * FLUSHED : 0;
        return { value, error: { kind: "bound", size: truncation + rounding + lost } };
      });
    };
  };
}

export interface Elements {
  readonly accumulated?: boolean;
  /** The states to which epsilon applies; default: all. */
  readonly wanted?: readonly number[];
  /** The states that get a value, in this order; default: all. */
  readonly kept?: readonly number[];
}

/** On the left side, every element is given the error of the whole vector in the 1-norm. */
export function readerOfElements(
  arena: Arena,
  evolution: StepEvolution,
  { accumulated, wanted, kept }: Elements,
  accuracy: Accuracy,
): Reader<{ values: Float64Array; errors: Float64Array }> {
  const { chain, side } = evolution;
  const readMeans = readerOfMeans(arena, evolution);
  return (iterate) => (time) => {
    const { x, sum } = iterate;
    const read = readMeans(iterate);
    const readAt = (state: number): Reading =>
      read({ now: x[state], sum: accumulated ? sum[state] : undefined, norm: 1, terms: 0 }, time);
    for (const state of wanted ?? x.keys()) if (!isEnough(readAt(state), accuracy)) return undefined;
    const [values, errors] = [0, 1].map(() => new Float64Array(kept?.length ?? chain.size));
    // Mass that moves is missing in one state and appears in another.
    let total = 2 * readAt(0).truncation;
    for (let at = 0; at < values.length; at++) {
      const { value, truncation, rounding } = readAt(kept?.[at] ?? at);
      values[at] = value;
      errors[at] = truncation + rounding;
      total += rounding;
    }
    return { values, errors: side === "left" ? errors.fill(total) : errors };
  };
}
