// Y(t) has atoms only on the paths that never change their reward rate. Grids and inversion smear an atom, so those
// paths are counted exactly, and such a method sees only the rest, whose distribution is continuous.
import { type SolverOptions, tuning } from "../../core/index.js";
import type { Jump } from "../../laplace/index.js";
import { type Plan, rewardBudget } from "../problem.js";
import { ImpulseDistribution, type ImpulseMasses } from "./impulse-distribution.js";
import { fits, greatest, least } from "./numbers.js";
import { copyOf, forEachTransition, type RewardModel, withoutImpulses } from "./reward-model.js";

/** The states that the starts reach without a change of reward rate, the starts first, and their numbers in that list. */
function beforeChange({ size, starts, transitions, rewards }: RewardModel): [states: number[], numbers: Int32Array] {
  const numbers = new Int32Array(size).fill(-1);
  const states: number[] = [];
  const reach = (state: number): void => {
    if (numbers[state] < 0) numbers[state] = states.push(state) - 1;
  };
  starts.forEach(reach);
  for (const state of states) {
    for (const target of transitions.columns.subarray(transitions.starts[state], transitions.starts[state + 1])) {
      if (rewards[target] === rewards[state]) reach(target);
    }
  }
  return [states, numbers];
}

/**
 * The model of the paths that do change their rate. It starts in added copies of the states before the first change,
 * which are not final. The model's own states keep their numbers.
 */
export function continuousPart(model: RewardModel): RewardModel {
  const { size, rewards } = model;
  const [states, numbers] = beforeChange(model);
  const part = copyOf(model, [...rewards.keys(), ...states], (visit) =>
    forEachTransition(model, (source, target, rate, kind) => {
      visit(source, target, rate, kind);
      if (numbers[source] < 0) return;
      visit(size + numbers[source], rewards[source] === rewards[target] ? size + numbers[target] : target, rate, kind);
    }),
  );
  part.final.fill(0, size);
  return { ...part, starts: model.starts.map((start) => size + numbers[start]) };
}

export class Atoms {
  /** All atoms as one, which tells whether it is worth the work to tell them apart. */
  private readonly together: ImpulseDistribution;
  private readonly separate: () => ImpulseDistribution;
  private readonly earnsImpulses: boolean;
  private distribution: ImpulseDistribution | undefined;

  constructor(
    private readonly model: RewardModel,
    plan: Plan,
    private readonly options: SolverOptions,
  ) {
    const { rewards } = model;
    const [states, numbers] = beforeChange(model);
    const copy = copyOf(model, states, (visit) =>
      forEachTransition(model, (source, target, rate, kind) => {
        if (numbers[source] >= 0)
          visit(numbers[source], rewards[source] === rewards[target] ? numbers[target] : -1, rate, kind);
      }),
    );
    const part = { ...copy, starts: model.starts.map((start) => numbers[start]) };
    this.earnsImpulses = part.kinds.some((kind) => kind > 0);
    const tail = tuning.performability.minorShare * options.epsilon;
    this.together = new ImpulseDistribution(withoutImpulses(part), plan.times, 0, tail);
    this.separate = () => new ImpulseDistribution(part, plan.times, rewardBudget(plan, least(part.rewards)), tail);
  }

  /** By start, the mass of the atoms up to the bound. */
  upTo(time: number, bound: number): { values: Float64Array; errors: Float64Array } {
    const { starts, rewards, impulses } = this.model;
    const { sums, masses, tail } = this.at(time);
    const earned = Float64Array.from(starts, (state) => rewards[state] * time);
    const values = earned.map((own, start) =>
      sums.reduce((mass, sum, at) => (fits(own, sum, bound) ? mass + masses[start][at] : mass), 0),
    );
    return { values, errors: earned.map((own) => (least(impulses) < 0 || fits(own, 0, bound) ? tail : 0)) };
  }

  /** Those of the first start, in ascending order. */
  list(time: number): Jump[] {
    const earned = this.model.rewards[this.model.starts[0]] * time;
    const { sums, masses } = this.at(time);
    return Array.from(sums, (sum, at) => ({ at: earned + sum, mass: masses[0][at] })).filter(({ mass }) => mass > 0);
  }

  private at(time: number): ImpulseMasses {
    const { monitor, epsilon } = this.options;
    const together = this.together.at(time, monitor);
    if (!this.earnsImpulses) return together;
    const mass = greatest(together.masses.map(([own]) => own));
    if (mass <= tuning.performability.minorShare * epsilon)
      return { ...together, sums: new Float64Array(0), tail: together.tail + mass };
    this.distribution ??= this.separate();
    return this.distribution.at(time, monitor);
  }
}
