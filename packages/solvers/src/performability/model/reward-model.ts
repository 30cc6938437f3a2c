// A Markov reward model in compressed rows. The methods keep tens to millions of numbers for each state, beside which
// the rows are small; in return they can shift, split and truncate the model freely.
import { forEachEntry } from "@sojourn/bdd";
import { type CompressedRows, compressRows } from "../../matrix/index.js";
import type { Arena, Words, Workspace } from "../../runtime/index.js";
import type { PerformabilityProblem } from "../problem.js";
import { greatest, SAME_REWARD } from "./numbers.js";

export interface RewardModel {
  readonly workspace: Workspace;
  /** It holds the transitions, also those of the models that are derived from this one. */
  readonly arena: Arena;
  readonly size: number;
  /** A pair of states has an entry for each impulse that it can earn. */
  readonly transitions: CompressedRows;
  /** By entry, the position of its impulse. */
  readonly kinds: Words;
  /** What a firing of each kind earns. Kind 0 earns nothing. */
  readonly impulses: readonly number[];
  /** They include absorption, and the self-loops that earn something. */
  readonly exitRates: Float64Array;
  /** Of the transitions that leave the model. As a difference, a slow one would be lost beside a fast one. */
  readonly absorptionRates: Float64Array;
  readonly rewards: Float64Array;
  readonly final: Float64Array;
  readonly starts: readonly number[];
}

type TransitionVisitor = (source: number, target: number, rate: number, kind: number) => void;
export type Transitions = (visit: TransitionVisitor) => void;

/** A transition to a negative target leaves the model, and is added to the absorption rates. */
function compressTransitions(arena: Arena, absorptionRates: Float64Array, entries: Transitions) {
  const size = absorptionRates.length;
  const transitions = compressRows(arena, size, (visit) =>
    entries((source, target, rate) => target < 0 || visit(source, target, rate)),
  );
  const kinds = arena.words(transitions.values.length);
  const next = transitions.starts.slice();
  entries((source, target, rate, kind) => {
    if (target < 0) absorptionRates[source] += rate;
    else kinds[next[source]++] = kind;
  });
  return { size, transitions, kinds, absorptionRates };
}

export function forEachTransition({ size, transitions, kinds }: RewardModel, visit: TransitionVisitor): void {
  const { starts, columns, values } = transitions;
  for (let state = 0; state < size; state++) {
    for (let at = starts[state]; at < starts[state + 1]; at++) {
      if (values[at] > 0) visit(state, columns[at], values[at], kinds[at]);
    }
  }
}

function select(values: Float64Array, states: ArrayLike<number>): Float64Array {
  return Float64Array.from(states, (state) => values[state]);
}

/** The model on the `kept` states (default: all), which include the starts. What leaves them is absorbed. */
export function rewardModel(arena: Arena, problem: PerformabilityProblem, kept?: Int32Array): RewardModel {
  const { chain, impulses } = problem;
  const states = kept ?? Int32Array.from({ length: chain.size }, (_, state) => state);
  const numbers = new Int32Array(chain.size).fill(-1);
  for (const [number, state] of states.entries()) numbers[state] = number;
  const entries: Transitions = (visit) => {
    const keep = (kind: number) => (source: number, target: number, rate: number) => {
      // The chain's own rate of a transition includes those of its impulses.
      if (numbers[source] >= 0 && (numbers[target] >= 0 || kind === 0))
        visit(numbers[source], numbers[target], rate, kind);
    };
    chain.forEachTransition(keep(0));
    for (const [at, { rates }] of impulses.entries()) forEachEntry(rates, keep(at + 1));
  };
  const model = {
    ...compressTransitions(arena, select(chain.absorptionRates.expand(), states), entries),
    workspace: chain.workspace,
    arena,
    impulses: [0, ...impulses.map(({ reward }) => reward)],
    exitRates: select(chain.exitRates.expand(), states),
    rewards: mergeClose(select(problem.rewards, states)),
    final: problem.final ? select(problem.final, states) : new Float64Array(states.length).fill(1),
    starts: problem.starts.map((start) => numbers[start]),
  };
  if (impulses.length > 0) separateImpulses(model);
  return model;
}

/** A model whose states are copies of `states`, and whose transitions lead elsewhere. A negative target is outside. */
export function copyOf(model: RewardModel, states: readonly number[], entries: Transitions): RewardModel {
  const [exitRates, rewards, final] = [model.exitRates, model.rewards, model.final].map((all) => select(all, states));
  const compressed = compressTransitions(model.arena, select(model.absorptionRates, states), entries);
  return { ...model, ...compressed, exitRates, rewards, final };
}

/** Leaves in kind 0 only the part of a rate that earns nothing. In each row, kind 0 comes first. */
function separateImpulses({ size, transitions, kinds, exitRates }: RewardModel): void {
  const { starts, columns, values } = transitions;
  const plain = new Int32Array(size);
  for (let state = 0; state < size; state++) {
    for (let at = starts[state]; at < starts[state + 1]; at++) {
      const target = columns[at];
      if (kinds[at] === 0) plain[target] = at;
      else if (target === state) exitRates[state] += values[at];
      else {
        const rest = values[plain[target]] - values[at];
        values[plain[target]] = rest > SAME_REWARD * values[at] ? rest : 0;
      }
    }
  }
}

/** Makes rates equal that differ only by rounding, so that an atom is not mistaken for a steep slope. */
function mergeClose(rewards: Float64Array): Float64Array {
  const merged = new Map<number, number>();
  let previous = -Infinity;
  for (const reward of distinct(rewards)) {
    if (reward - previous > SAME_REWARD * Math.abs(reward)) previous = reward;
    else merged.set(reward, previous);
  }
  return merged.size === 0 ? rewards : rewards.map((reward) => merged.get(reward) ?? reward);
}

/** Ascending. */
export function distinct(rewards: Float64Array): Float64Array {
  return rewards.toSorted().filter((reward, at, sorted) => at === 0 || reward !== sorted[at - 1]);
}

/** By state, the position of its reward rate among the distinct ones. */
export function rewardClasses(rewards: Float64Array, rewardRates: Float64Array): Int32Array {
  const classes = new Map(Array.from(rewardRates, (reward, at) => [reward, at]));
  return Int32Array.from(rewards, (reward) => classes.get(reward) ?? 0);
}

/** Any rate will do where nothing moves. */
export function uniformizationRate({ exitRates }: RewardModel): number {
  return greatest(exitRates) || Number.MIN_VALUE;
}

/** The entries of the uniformized matrix. */
export function entryCount({ kinds, size }: RewardModel): number {
  return kinds.length + size;
}

export function withoutImpulses(model: RewardModel): RewardModel {
  return model.impulses.length > 1 ? { ...model, kinds: model.arena.words(model.kinds.length), impulses: [0] } : model;
}

/** The model that earns `sign * (Y(t) - origin * t)`. */
export function measuredFrom(model: RewardModel, origin: number, sign: 1 | -1): RewardModel {
  return {
    ...model,
    rewards: model.rewards.map((reward) => sign * (reward - origin)),
    impulses: model.impulses.map((impulse) => sign * impulse),
  };
}
