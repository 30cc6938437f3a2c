// Each writer yields the lines of a file, and holds no more than one row of the matrix at a time.
import { type Diagram, sourceLevels, targetLevels, ZERO } from "@sojourn/bdd";
import { showValue } from "../../ir/faults.js";
import type { RewardStructure } from "../../ir/model.js";
import { semantics } from "../../ir/semantics.js";
import { endlessRates } from "../../symbolic/counter.js";
import { proportion } from "../../symbolic/delays.js";
import { sumOf, unionOf } from "../../symbolic/folds.js";
import type { StateSpace } from "../../symbolic/state-space.js";
import { type NumberedState, Numbering, type RowEntry } from "./numbering.js";

export type Lines = Generator<string>;

const countEntries = ({ manager, bits }: StateSpace, matrix: Diagram): bigint =>
  manager.count(matrix, [...sourceLevels(bits), ...targetLevels(bits)]);

const namesOf = ({ model }: StateSpace): string => `(${model.variables.map(({ name }) => name)})`;

function valuesOf(space: StateSpace, { bits }: NumberedState): string {
  return `(${space.decode(bits).map((value, index) => showValue(space.model.variables[index], value))})`;
}

interface Transition extends RowEntry {
  readonly action: string;
}

/** The transitions out of a state, by ascending target. Those of several actions to one target are one, without a name. */
function transitionsOf(space: StateSpace, numbering: Numbering): (state: NumberedState) => Transition[] {
  const matrices = space.actions.map((action) => space.ratesOf(action));
  return (state) => {
    const row: Transition[] = [];
    matrices.forEach((matrix, index) => {
      for (const { column, value } of numbering.row(matrix, state))
        row.push({ column, value, action: space.actions[index] });
    });
    const merged: Transition[] = [];
    for (const next of row.sort((a, b) => a.column - b.column)) {
      const last = merged.at(-1);
      if (last?.column === next.column)
        merged[merged.length - 1] = { column: next.column, value: last.value + next.value, action: "" };
      else merged.push(next);
    }
    return merged;
  };
}

/** A pair of states has one line, since PRISM's engines disagree on what a `.trew` file means for repeated ones. */
export function* transitionLines(space: StateSpace): Lines {
  const numbering = new Numbering(space);
  const transitions = transitionsOf(space, numbering);
  yield `# Transitions (${space.model.type.toUpperCase()})`;
  yield `${numbering.size} ${space.countTransitions()}`;
  for (const state of numbering.states()) {
    const row = transitions(state);
    if (row.length === 0) yield `${state.index} ${state.index} 1`;
    for (const { column, value, action } of row) yield `${state.index} ${column} ${value}${action && ` ${action}`}`;
  }
}

export function* stateLines(space: StateSpace): Lines {
  yield "# States";
  yield namesOf(space);
  for (const state of new Numbering(space).states()) yield `${state.index}:${valuesOf(space, state)}`;
}

export function* labelLines(space: StateSpace): Lines {
  const { labels } = space.model;
  const numbering = new Numbering(space);
  const sets = [space.initial, space.deadlocks, ...[...labels.values()].map((label) => space.evaluate(label))];
  yield "# Labels";
  yield ["init", "deadlock", ...labels.keys()].map((name, index) => `${index}="${name}"`).join(" ");
  for (const state of numbering.states(unionOf(space.manager, sets))) {
    yield `${state.index}: ${sets.flatMap((set, index) => (numbering.holds(set, state) ? index : [])).join(" ")}`;
  }
}

const heading = ({ name }: RewardStructure): string => `# Reward structure${name === undefined ? "" : ` "${name}"`}`;

export function* stateRewardLines(space: StateSpace, structure: RewardStructure): Lines {
  const numbering = new Numbering(space);
  const rewards = space.rewards(structure).state;
  yield heading(structure);
  yield "# State rewards";
  yield `${numbering.size} ${space.countStates(rewards)}`;
  for (const { index, value } of numbering.states(rewards)) yield `${index} ${value}`;
}

/** The format has one reward for a pair of states, so parallel transitions get their mean, weighted by rate. */
export function* transitionRewardLines(space: StateSpace, structure: RewardStructure): Lines {
  const { manager } = space;
  const numbering = new Numbering(space);
  const parts = space
    .rewards(structure)
    .impulses()
    .map(({ reward, rates }) => manager.times(manager.apply(proportion, rates, space.rates), manager.constant(reward)));
  const means = sumOf(manager, parts);
  yield heading(structure);
  yield "# Transition rewards";
  yield `${numbering.size} ${countEntries(space, means)}`;
  for (const state of means === ZERO ? [] : numbering.states()) {
    for (const { column, value } of numbering.row(means, state)) yield `${state.index} ${column} ${value}`;
  }
}

const MATRIX_MARKET = "%%MatrixMarket matrix coordinate real general";

export const matrixMarketLines = (space: StateSpace): Lines =>
  semantics[space.model.type].isDiscrete ? probabilityLines(space) : generatorLines(space);

function* probabilityLines(space: StateSpace): Lines {
  const numbering = new Numbering(space);
  const matrix = endlessRates(space);
  yield MATRIX_MARKET;
  yield "% Transitions (DTMC): row i holds the probabilities of a step from state i-1.";
  yield `${numbering.size} ${numbering.size} ${countEntries(space, matrix)}`;
  for (const state of numbering.states()) {
    const row = numbering.row(matrix, state).sort((a, b) => a.column - b.column);
    for (const { column, value } of row) yield `${state.index + 1} ${column + 1} ${value}`;
  }
}

/** The rows of a generator add up to 0, and so it does not show self-loops. */
function* generatorLines(space: StateSpace): Lines {
  const { manager, bits } = space;
  const numbering = new Numbering(space);
  const moves = manager.without(space.rates, manager.identity(bits));
  const count =
    countEntries(space, moves) + space.countStates(manager.exists(manager.nonZero(moves), targetLevels(bits)));
  yield MATRIX_MARKET;
  yield "% The generator of a continuous-time Markov chain: row i holds the rates out of state i-1.";
  yield `${numbering.size} ${numbering.size} ${count}`;
  for (const state of numbering.states()) {
    const row = numbering.row(moves, state);
    if (row.length > 0) row.push({ column: state.index, value: row.reduce((sum, { value }) => sum - value, 0) });
    for (const { column, value } of row.sort((a, b) => a.column - b.column))
      yield `${state.index + 1} ${column + 1} ${value}`;
  }
}

/** The digits of a rate in a drawing. */
const DRAWN_DIGITS = 6;

/** What a picture of a chain shows. */
export interface Drawing {
  /** As `(x,y)`. */
  readonly variables: string;
  /** Made as they are read. */
  readonly states: Iterable<{
    readonly index: number;
    readonly values: string;
    readonly isInitial: boolean;
    readonly transitions: readonly { readonly to: number; readonly label: string }[];
  }>;
}

export function drawingOf(space: StateSpace): Drawing {
  const numbering = new Numbering(space);
  const transitionsOut = transitionsOf(space, numbering);
  function* states(): Drawing["states"] {
    for (const state of numbering.states()) {
      const transitions = transitionsOut(state).map(({ column, value, action }) => ({
        to: column,
        label: `${action && `${action}: `}${Number(value.toPrecision(DRAWN_DIGITS))}`,
      }));
      const isInitial = numbering.holds(space.initial, state);
      yield { index: state.index, values: valuesOf(space, state), isInitial, transitions };
    }
  }
  return { variables: namesOf(space), states: states() };
}

export function* chainDrawingLines(space: StateSpace): Lines {
  const { variables, states } = drawingOf(space);
  yield "digraph {";
  yield `  label=${JSON.stringify(variables)};`;
  yield "  node [shape=box, style=rounded];";
  for (const { index, values, isInitial, transitions } of states) {
    yield `  ${index} [label="${values}"${isInitial ? ", peripheries=2" : ""}];`;
    for (const { to, label } of transitions) yield `  ${index} -> ${to} [label=${JSON.stringify(label)}];`;
  }
  yield "}";
}

/** The diagram of the rates. `x.0` is the most significant bit of x in the source, and `x'.0` in the target. */
export function* diagramDrawingLines({ manager, model, layout, rates }: StateSpace): Lines {
  const names = layout.flatMap(({ variable, bits }) => {
    const { name } = model.variables[variable];
    return Array.from({ length: bits }, (_, depth) => [`${name}.${depth}`, `${name}'.${depth}`]).flat();
  });
  yield* manager.graphviz(rates, (level) => names[level]);
}
