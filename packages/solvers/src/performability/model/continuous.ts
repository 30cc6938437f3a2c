// From a method for continuous distributions of non-negative rewards to one for any distribution.
import { OutOfReachError } from "@sojourn/bdd";
import { type SolverOptions, tuning } from "../../core/index.js";
import type { Plan, RewardDistribution, ValuesByStart } from "../problem.js";
import { Atoms, continuousPart } from "./atoms.js";
import { ImpulseDistribution } from "./impulse-distribution.js";
import { fits, greatest, least } from "./numbers.js";
import { measuredFrom, type RewardModel, withoutImpulses } from "./reward-model.js";

export type Estimate = Pick<ValuesByStart, "values" | "errors" | "kind" | "stats">;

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

export function withExactAtoms(
  { method, continuous }: { readonly method: string; readonly continuous: ContinuousMethod },
  model: RewardModel,
  plan: Plan,
  options: SolverOptions,
): RewardDistribution {
  const ends = endsOf(model);
  if (ends.length === 0) {
    const refusal = { reason: "inapplicable", method } as const;
    throw new OutOfReachError(`The method ${method} cannot count transition rewards of both signs.`, refusal);
  }
  const atoms = new Atoms(model, plan, options);
  const part = continuousPart(model);
  const solvers = ends.map((end) => {
    const served = (time: number) => plan.bounds.filter((bound) => nearerEnd(ends, time, bound) === end);
    const distances = (time: number) => served(time).map((bound) => distanceFrom(end, time, bound));
    return continuous(measuredFrom(part, end.origin, end.sign), distances);
  });
  const unrewarded = withoutImpulses(part);
  const whole = new ImpulseDistribution(unrewarded, plan.times, 0, tuning.performability.minorShare * options.epsilon);
  const isConstant = least(model.rewards) === greatest(model.rewards);

  return (time, bound, enough = options.epsilon) => {
    const { values, errors } = atoms.upTo(time, bound);
    const end = nearerEnd(ends, time, bound);
    const distance = distanceFrom(end, time, bound);
    const add = (partOf: (start: number) => number, errorOf: (start: number) => number): void => {
      for (let start = 0; start < values.length; start++) {
        values[start] += partOf(start);
        errors[start] += errorOf(start);
      }
    };
    if (end.sign < 0) {
      const { masses, tail } = whole.at(time, options.monitor);
      add(
        (start) => masses[start][0],
        () => tail,
      );
    }
    if (distance <= 0 || isConstant) return { values, errors, kind: "bound", isAbsolute: true, method, stats: {} };
    const estimate = solvers[ends.indexOf(end)](time, distance, tuning.performability.methodShare * enough);
    add(
      (start) => end.sign * estimate.values[start],
      (start) => estimate.errors[start],
    );
    return { ...estimate, values, errors, isAbsolute: true, method };
  };
}
