// The files that lie beside a list of transitions: `.sta`, `.lab`, `.srew` and `.trew`.
import type { Variable } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { InputError, type Source } from "../ir/source.js";
import type { TransitionList } from "./read-transitions.js";
import { Scanner } from "./scanner.js";

export interface StateTable {
  readonly variables: readonly Variable[];
  /** For each variable, its value in each state. */
  readonly columns: readonly (readonly number[])[];
}

export function readStates(source: Source, states: number): StateTable {
  const scanner = new Scanner(source, "the names of the variables", /[^\s:(),]+/g);
  const names = scanner.fields;
  const places = names.map((name, field) => {
    if (!/^[A-Za-z_]\w*$/.test(name)) scanner.fail("expected the name of a variable", field);
    if (names.indexOf(name) < field) scanner.fail(`'${name}' is named twice`, field);
    return scanner.place(field);
  });
  const columns: number[][] = names.map(() => []);
  const types: Variable["type"][] = [];
  const [indices, valuations] = [new Set<number>(), new Set<string>()];
  for (const _ of scanner.each(states, "states")) {
    scanner.expectFields(names.length + 1, names.length + 1, `state:(${names})`);
    const state = scanner.integer(0, "a state", 0, states - 1);
    if (indices.has(state)) scanner.fail(`state ${state} is listed twice`, 0);
    const values = names.map((name, variable) => {
      const truth = ["false", "true"].indexOf(scanner.fields[variable + 1].toLowerCase());
      types[variable] ??= truth < 0 ? "int" : "bool";
      if (types[variable] === "int") return scanner.integer(variable + 1, name, -(2 ** 52), 2 ** 52);
      return truth < 0 ? scanner.fail(`${name} must be true or false, as in the first state`, variable + 1) : truth;
    });
    if (valuations.has(values.join())) scanner.fail("an earlier state has the same values");
    indices.add(state);
    valuations.add(values.join());
    values.forEach((value, variable) => {
      columns[variable][state] = value;
    });
  }
  const variables = names.map((name, index): Variable => {
    const [low, high] = [Math.min, Math.max].map((pick) => columns[index].reduce((a, b) => pick(a, b)));
    return { name, type: types[index], low, high, initial: low, module: undefined, place: places[index] };
  });
  return { variables, columns };
}

/** The states of each label. */
export function readLabels(source: Source, states: number): Map<string, number[]> {
  const scanner = new Scanner(source, `such as 0="init"`, /\d+="[^"]*"|[^\s:]+/g);
  const labels = new Map<string, number[]>();
  const byNumber = new Map<number, number[]>();
  scanner.fields.forEach((text, field) => {
    const [, number, name] = /^(\d+)="(.+)"$/.exec(text) ?? scanner.fail('expected a label, such as 0="init"', field);
    if (labels.has(name) || byNumber.has(Number(number))) scanner.fail("this name or number is used twice", field);
    byNumber.set(
      Number(number),
      remember(labels, name, () => []),
    );
  });
  while (scanner.next()) {
    scanner.expectFields(2, Number.POSITIVE_INFINITY, "state: label ...");
    const state = scanner.integer(0, "a state", 0, states - 1);
    for (let field = 1; field < scanner.fields.length; field++) {
      const members = byNumber.get(scanner.number(field, "a label")) ?? scanner.fail("no label has this number", field);
      members.push(state);
    }
  }
  return labels;
}

export interface RewardFile {
  readonly name: string | undefined;
  /** By state, or by position in the list of transitions. */
  readonly rewards: ReadonlyMap<number, number>;
  readonly warning?: string;
}

function openRewards(source: Source, states: number) {
  const scanner = new Scanner(source, "'states rewards'");
  scanner.expectFields(2, 2, "states rewards");
  if (scanner.number(0, "the number of states") !== states) scanner.fail(`the chain has ${states} states`, 0);
  return {
    scanner,
    name: /Reward structure:?\s*"([^"\r\n]+)"/.exec(scanner.heading)?.[1],
    lines: scanner.each(scanner.integer(1, "the number of rewards", 0, Number.MAX_SAFE_INTEGER), "rewards"),
    state: (field: number): number => scanner.integer(field, "a state", 0, states - 1),
    reward: (field: number): number => scanner.number(field, "a reward"),
  };
}

export function readStateRewards(source: Source, states: number): RewardFile {
  const { scanner, name, lines, state, reward } = openRewards(source, states);
  const rewards = new Map<number, number>();
  for (const _ of lines) {
    scanner.expectFields(2, 2, "state reward");
    if (rewards.has(state(0))) scanner.fail("this state is listed twice", 0);
    rewards.set(state(0), reward(1));
  }
  return { name, rewards };
}

/**
 * For parallel transitions, PRISM's symbolic engines write one line with their mean. Its explicit engine writes one for
 * each that earns something, in the order of the `.tra` file, without saying which those are.
 */
export function readTransitionRewards(source: Source, { states, sources, targets }: TransitionList): RewardFile {
  const { scanner, name, lines, state, reward } = openRewards(source, states);
  const pairs = new Map<string, { transitions: number[]; values: number[]; offset: number }>();
  sources.forEach((from, index) => {
    remember(pairs, `${from} ${targets[index]}`, () => ({ transitions: [], values: [], offset: 0 })).transitions.push(
      index,
    );
  });
  for (const _ of lines) {
    scanner.expectFields(3, 3, "source target reward");
    const hint = state(0) === state(1) ? " (an .mtx file has no self-loops)" : "";
    const pair = pairs.get(`${state(0)} ${state(1)}`) ?? scanner.fail(`the chain has no such transition${hint}`);
    pair.values.push(reward(2));
    pair.offset = scanner.offset;
  }
  const listed = [...pairs.values()].filter(({ values }) => values.length > 0);
  const unclear = listed.find(({ transitions, values }) => values.length !== transitions.length);
  const complaint = (cause: string): InputError =>
    new InputError(cause, unclear && { source, start: unclear.offset, end: unclear.offset });
  if (unclear && listed.some(({ values }) => values.length > 1)) {
    throw complaint(
      `this pair of states has ${unclear.values.length} rewards for ${unclear.transitions.length} transitions`,
    );
  }
  const rewards = new Map<number, number>();
  for (const { transitions, values } of listed) {
    for (const [index, transition] of transitions.entries()) rewards.set(transition, values[index] ?? values[0]);
  }
  const doubt =
    "this reward is given to all parallel transitions of its pair, which is wrong if PRISM wrote it with -explicit";
  return { name, rewards, warning: unclear && complaint(doubt).message };
}
