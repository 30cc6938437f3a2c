// From a method for continuous distributions of non-negative rewards to one for any distribution.
import { OutOfReachError } from "@sojourn/bdd";
import { Atoms, continuousPart, EXACT_SHARE } from "./atoms.js";
import { Expansion } from "./expansion.js";
import { fits, greatest, least } from "./numbers.js";
import type { PerformabilityMethod, ValuesByStart } from "./problem.js";
import { measuredFrom, type RewardModel } from "./reward-model.js";

/** The share of epsilon that is left to such a method, beside the atoms and the states that were dropped. */
const METHOD_SHARE = 0.99;

export type Estimate = Pick<ValuesByStart, "values" | "errors" | "stats">;

/** The model's least reward rate is 0, and no impulse is negative. The plan gives its positive bounds by time. */
export type ContinuousMethod = (
  model: RewardModel,
  boundsAt: (time: number) => number[],
) => (time: number, bound: number, epsilon: number) => Estimate;

/** An end of the range of Y(t), from which the reward is measured: upwards from the least, or down from the greatest. */
export interface End {
  readonly origin: number;
  readonly sign: 1 | -1;
}

/** Impulses that are not negative leave the range without an upper end, and the others without a lower one. */
export function endsOf({ rewards, impulses }: RewardModel): End[] {
  const ends: End[] = [];
  if (least(impulses) >= 0) ends.push({ origin: least(rewards), sign: 1 });
  if (greatest(impulses) <= 0) ends.push({ origin: greatest(rewards), sign: -1 });
  return ends;
}

export function distanceFrom({ origin, sign }: End, time: number, bound: number): number {
  return fits(sign * bound, 0, sign * origin * time) ? 0 : sign * (bound - origin * time);
}

/**
 * A method resolves a fixed share of the distance from its origin. So the nearer end is the better: an uptime of 99.9%
 * is hard to tell from 99.8%, while the two downtimes differ by a factor of two.
 */
export function nearerEnd(ends: readonly End[], time: number, bound: number): End {
  return ends.reduce((a, b) => (distanceFrom(b, time, bound) < distanceFrom(a, time, bound) ? b : a));
}

export function withExactAtoms(method: string, continuous: ContinuousMethod): PerformabilityMethod<RewardModel> {
  return (model, plan, options) => {
    const ends = endsOf(model);
    if (ends.length === 0) {
      throw new OutOfReachError(`The method ${method} cannot count transition rewards of both signs. Try sericola.`);
    }
    const atoms = new Atoms(model, plan, options);
    const part = continuousPart(model);
    const solvers = ends.map((end) => {
      const served = (time: number) => plan.bounds.filter((bound) => nearerEnd(ends, time, bound) === end);
      const distances = (time: number) => served(time).map((bound) => distanceFrom(end, time, bound));
      return continuous(measuredFrom(part, end.origin, end.sign), distances);
    });
    const unrewarded = {
      rewards: new Float64Array(part.size),
      kinds: new Int32Array(part.kinds.length),
      impulses: [0],
    };
    const whole = new Expansion({ ...part, ...unrewarded }, { ...plan, bounds: [0] }, EXACT_SHARE * options.epsilon);
    const isConstant = least(model.rewards) === greatest(model.rewards);

    return (time, bound, enough = options.epsilon) => {
      const { values, errors } = atoms.upTo(time, bound);
      const end = nearerEnd(ends, time, bound);
      const distance = distanceFrom(end, time, bound);
      const add = (sign: number, more: Float64Array, errorOf: (start: number) => number): void => {
        for (let start = 0; start < values.length; start++) {
          values[start] += sign * more[start];
          errors[start] += errorOf(start);
        }
      };
      if (end.sign < 0) {
        const { curve, tail } = whole.at(time, options);
        add(1, curve.masses, () => tail);
      }
      if (distance <= 0 || isConstant) return { values, errors, kind: "estimate", method, stats: {} };
      const estimate = solvers[ends.indexOf(end)](time, distance, METHOD_SHARE * enough);
      add(end.sign, estimate.values, (start) => estimate.errors[start]);
      return { values, errors, kind: "estimate", method, stats: estimate.stats };
    };
  };
}
