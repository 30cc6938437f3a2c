// Y(t) has atoms only on the paths that never change their reward rate. Grids and inversion smear an atom, so those
// paths are counted exactly, and such a method sees only the rest, whose distribution is continuous.
import type { Jump } from "../laplace/index.js";
import { Expansion } from "./expansion.js";
import { fits, least } from "./numbers.js";
import { ceilingOf, type PerformabilityOptions, type Plan } from "./problem.js";
import { forEachTransition, listTransitions, type RewardModel, type TransitionVisitor } from "./reward-model.js";

/** The share of epsilon that an exactly counted part may use. It is cheap: a few more terms of a series. */
export const EXACT_SHARE = 1e-3;

/** The states that the starts reach without a change of reward rate, the starts first, and their numbers in that list. */
function levelStates({ size, starts, firsts, targets, rewards }: RewardModel): [states: number[], numbers: Int32Array] {
  const numbers = new Int32Array(size).fill(-1);
  const states: number[] = [];
  const reach = (state: number): void => {
    if (numbers[state] < 0) numbers[state] = states.push(state) - 1;
  };
  starts.forEach(reach);
  for (const state of states) {
    for (let at = firsts[state]; at < firsts[state + 1]; at++) {
      if (rewards[targets[at]] === rewards[state]) reach(targets[at]);
    }
  }
  return [states, numbers];
}

/** A model whose states are copies of `states`. */
function copied(model: RewardModel, states: number[], transitions: (visit: TransitionVisitor) => void): RewardModel {
  const select = (values: Float64Array): Float64Array => Float64Array.from(states, (state) => values[state]);
  const [exitRates, rewards, final] = [model.exitRates, model.rewards, model.final].map(select);
  return { ...model, ...listTransitions(states.length, transitions), size: states.length, exitRates, rewards, final };
}

/**
 * The model of the paths that do change their rate. It starts in added copies of the states before the first change,
 * which are not final. The model's own states keep their numbers.
 */
export function continuousPart(model: RewardModel): RewardModel {
  const { size, rewards } = model;
  const [states, numbers] = levelStates(model);
  const part = copied(model, [...rewards.keys(), ...states], (visit) =>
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
  private readonly expansion: Expansion;

  constructor(
    private readonly model: RewardModel,
    plan: Plan,
    private readonly options: PerformabilityOptions,
  ) {
    const { rewards } = model;
    const [states, numbers] = levelStates(model);
    const part = copied(model, states, (visit) =>
      forEachTransition(model, (source, target, rate, kind) => {
        if (numbers[source] >= 0 && rewards[source] === rewards[target]) {
          visit(numbers[source], numbers[target], rate, kind);
        }
      }),
    );
    // What is earned by staying is known, so the series has only the impulses to count.
    const lowest = least(part.rewards);
    const room = ceilingOf(plan) - least(plan.times.map((time) => lowest * time));
    const counting = { ...part, rewards: new Float64Array(part.size), starts: model.starts.map((at) => numbers[at]) };
    this.expansion = new Expansion(counting, { times: plan.times, bounds: [room] }, EXACT_SHARE * options.epsilon);
  }

  /** By start, the mass of the atoms up to the bound. */
  upTo(time: number, bound: number): { values: Float64Array; errors: Float64Array } {
    const { starts, rewards } = this.model;
    const { curve, tail } = this.expansion.at(time, this.options);
    const { totals } = this.expansion.frame;
    const values = Float64Array.from(starts, (state, start) =>
      totals.reduce((sum, total, layer) => {
        return fits(rewards[state] * time, total, bound) ? sum + curve.masses[start * totals.length + layer] : sum;
      }, 0),
    );
    const hasLosses = least(this.model.impulses) < 0;
    const errors = Float64Array.from(starts, (state) =>
      hasLosses || fits(rewards[state] * time, 0, bound) ? tail : 0,
    );
    return { values, errors };
  }

  /** Those of the first start, in ascending order. */
  list(time: number): Jump[] {
    const { starts, rewards } = this.model;
    const { totals } = this.expansion.frame;
    const { masses } = this.expansion.at(time, this.options).curve;
    const jumps = Array.from(totals, (total, layer) => ({
      at: rewards[starts[0]] * time + total,
      mass: masses[layer],
    }));
    return jumps.filter(({ mass }) => mass > 0);
  }
}
