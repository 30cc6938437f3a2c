// A reward model with its transitions listed. The methods keep tens to millions of numbers for each state, beside which
// the list is small; in return they can shift, split and cut the model freely.
import { forEachEntry } from "@sojourn/bdd";
import type { Workspace } from "../runtime/index.js";
import { greatest, SAME_REWARD } from "./numbers.js";
import type { PerformabilityProblem } from "./problem.js";

/** The transitions out of a state are `firsts[state]` up to `firsts[state + 1]`. */
interface Transitions {
  readonly firsts: Int32Array;
  readonly targets: Int32Array;
  readonly rates: Float64Array;
  /** Positions in `impulses`. */
  readonly kinds: Int32Array;
}

export interface RewardModel extends Transitions {
  readonly workspace: Workspace;
  readonly size: number;
  /** What a firing of each kind earns. Kind 0 earns nothing. */
  readonly impulses: readonly number[];
  /** They include the leak, and the self-loops that earn something. */
  readonly exitRates: Float64Array;
  readonly rewards: Float64Array;
  readonly final: Float64Array;
  readonly starts: readonly number[];
}

export type TransitionVisitor = (source: number, target: number, rate: number, kind: number) => void;

/** The listed form and its stencils take the room of about this many doubles for each transition. */
const DOUBLES_PER_TRANSITION = 4;

/** Calls `transitions` twice. */
export function listTransitions(size: number, transitions: (visit: TransitionVisitor) => void): Transitions {
  const firsts = new Int32Array(size + 1);
  transitions((source) => firsts[source + 1]++);
  for (let state = 0; state < size; state++) firsts[state + 1] += firsts[state];
  const count = firsts[size];
  const [targets, kinds, rates] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  const next = firsts.slice();
  transitions((source, target, rate, kind) => {
    const at = next[source]++;
    targets[at] = target;
    rates[at] = rate;
    kinds[at] = kind;
  });
  return { firsts, targets, rates, kinds };
}

export function forEachTransition({ firsts, targets, rates, kinds }: Transitions, visit: TransitionVisitor): void {
  for (let state = 0; state + 1 < firsts.length; state++) {
    for (let at = firsts[state]; at < firsts[state + 1]; at++) {
      if (rates[at] > 0) visit(state, targets[at], rates[at], kinds[at]);
    }
  }
}

/** The model on the `kept` states (default: all), which include the starts. What leaves them leaks. */
export function listModel(problem: PerformabilityProblem, kept?: Int32Array): RewardModel {
  const { chain, impulses } = problem;
  const states = kept ?? Int32Array.from({ length: chain.size }, (_, state) => state);
  const size = states.length;
  chain.workspace.require(Math.ceil(DOUBLES_PER_TRANSITION * (1 + chain.transitions / chain.size)), size);
  const numbers = new Int32Array(chain.size).fill(-1);
  for (let number = 0; number < size; number++) numbers[states[number]] = number;
  const select = (values: Float64Array): Float64Array => Float64Array.from(states, (state) => values[state]);
  const transitions = listTransitions(size, (visit) => {
    [chain.tiles.matrix, ...impulses.map(({ rates }) => rates)].forEach((matrix, kind) => {
      forEachEntry(matrix, (source, target, rate) => {
        if (numbers[source] >= 0 && numbers[target] >= 0) visit(numbers[source], numbers[target], rate, kind);
      });
    });
  });
  const exitRates = select(chain.exitRates.expand());
  if (impulses.length > 0) separateImpulses(transitions, exitRates);
  return {
    ...transitions,
    workspace: chain.workspace,
    size,
    impulses: [0, ...impulses.map(({ reward }) => reward)],
    exitRates,
    rewards: mergeClose(select(problem.rewards)),
    final: problem.final ? select(problem.final) : new Float64Array(size).fill(1),
    starts: problem.starts.map((start) => numbers[start]),
  };
}

/** Leaves in kind 0 only the part of a rate that earns nothing. In each state's list, kind 0 comes first. */
function separateImpulses({ firsts, targets, rates, kinds }: Transitions, exitRates: Float64Array): void {
  const plain = new Int32Array(exitRates.length);
  for (let state = 0; state < exitRates.length; state++) {
    for (let at = firsts[state]; at < firsts[state + 1]; at++) {
      const target = targets[at];
      if (kinds[at] === 0) plain[target] = at;
      else if (target === state) exitRates[state] += rates[at];
      else {
        const rest = rates[plain[target]] - rates[at];
        rates[plain[target]] = rest > SAME_REWARD * rates[at] ? rest : 0;
      }
    }
  }
}

/** Makes rates equal that differ only by rounding, so that an atom is not mistaken for a steep slope. */
function mergeClose(rewards: Float64Array): Float64Array {
  const merged = new Map<number, number>();
  let previous = -Infinity;
  for (const level of levelsOf(rewards)) {
    if (level - previous > SAME_REWARD * Math.abs(level)) previous = level;
    else merged.set(level, previous);
  }
  return merged.size === 0 ? rewards : rewards.map((reward) => merged.get(reward) ?? reward);
}

/** The distinct reward rates, ascending. */
export function levelsOf(rewards: Float64Array): Float64Array {
  return rewards.toSorted().filter((reward, at, sorted) => at === 0 || reward !== sorted[at - 1]);
}

/** By state, the position of its reward rate among the levels. */
export function ranksOf(rewards: Float64Array, levels: Float64Array): Int32Array {
  const ranks = new Map(Array.from(levels, (level, rank) => [level, rank]));
  return Int32Array.from(rewards, (reward) => ranks.get(reward) ?? 0);
}

/** The rate at which a model is uniformized. Any will do where nothing moves. */
export function uniformRate({ exitRates }: RewardModel): number {
  return greatest(exitRates) || Number.MIN_VALUE;
}

/** The entries of the uniformized matrix. */
export function entriesOf({ targets, size }: RewardModel): number {
  return targets.length + size;
}

/** The model that earns `sign * (Y(t) - origin * t)`. */
export function measuredFrom(model: RewardModel, origin: number, sign: 1 | -1): RewardModel {
  return {
    ...model,
    rewards: model.rewards.map((reward) => sign * (reward - origin)),
    impulses: model.impulses.map((impulse) => sign * impulse),
  };
}
