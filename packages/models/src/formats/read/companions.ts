// The files that lie beside a list of transitions: `.sta`, `.lab`, `.srew` and `.trew`.
import type { Variable } from "../../ir/model.js";
import { remember } from "../../ir/remember.js";
import { InputError, located } from "../../ir/source.js";
import { splitInputName } from "../file-names.js";
import type { ListedRewards, Listing, StateTable } from "../listing.js";
import type { TransitionList } from "../transition-list.js";
import { type Input, placeIn, placeOfLine } from "./lines.js";
import { Scanner } from "./scanner.js";

/** Adds what they say to the listing. A `.srew` and a `.trew` of the same stem make one reward structure. */
export function readCompanions(companions: readonly Input[], listing: Listing): void {
  const { list, labels } = listing;
  const byStem = new Map<string, ListedRewards>();
  for (const input of companions) {
    const { stem, kind } = splitInputName(input.name);
    if (kind === ".sta") listing.table = readStates(input, list);
    if (kind === ".lab") {
      for (const [name, members] of readLabels(input, list.states)) {
        if (labels.has(name))
          throw new InputError(`${input.name} defines the label "${name}", which is the name of a state`);
        labels.set(name, members);
      }
    }
    if (kind !== ".srew" && kind !== ".trew") continue;
    const rewards = remember(byStem, stem, (): ListedRewards => ({ place: placeIn(input, 1, "") }));
    Scanner.read(input, "'states rewards'", {}, (scanner) => {
      nameRewards(scanner, rewards, [...byStem.values()]);
      scanner.expectFields(2, 2, "states rewards");
      if (scanner.number(0, "the number of states") !== list.states)
        scanner.fail(`the chain has ${list.states} states`, 0);
      const count = scanner.integer(1, "the number of rewards", 0, Number.MAX_SAFE_INTEGER);
      if (kind === ".srew") rewards.state = readStateRewards(scanner, count, list);
      else rewards.transition = readTransitionRewards(scanner, count, listing);
    });
  }
  listing.rewards.push(...byStem.values());
}

/** Names that clash show files from different exports. */
function nameRewards(scanner: Scanner, rewards: ListedRewards, all: readonly ListedRewards[]): void {
  const heading = scanner.inHeading(/Reward structure:?\s*"([^"]+)"/);
  if (!heading) return;
  const [, name] = heading.groups;
  const rival = all.find((other) => (other === rewards ? (other.name ?? name) !== name : other.name === name));
  if (rival) {
    const clash = `${rival.place.source.name} calls its rewards "${rival.name}"${rival === rewards ? "" : " too"}`;
    throw new InputError(`${clash}; one of the two files is left from an earlier export, so remove it`, heading.place);
  }
  rewards.name = name;
}

function readStates(input: Input, { states, memory }: TransitionList): StateTable {
  return Scanner.read(input, "the names of the variables", { separators: ":()," }, (scanner) => {
    const names = scanner.fields;
    const places = names.map((name, field) => {
      if (!/^[A-Za-z_]\w*$/.test(name)) scanner.fail("expected the name of a variable", field);
      if (names.indexOf(name) < field) scanner.fail(`'${name}' is named twice`, field);
      return scanner.place(field);
    });
    const [lines, ...columns] = ["", ...names].map(() => memory.allocate(Float64Array, states));
    const types: Variable["type"][] = [];
    const shape = `state:(${names})`;
    const truthOf = (field: number): number => ["false", "true"].indexOf(scanner.field(field).toLowerCase());
    scanner.each(states, "states", () => {
      scanner.expectFields(names.length + 1, names.length + 1, shape);
      const state = scanner.integer(0, "a state", 0, states - 1);
      if (lines[state] > 0) scanner.fail(`state ${state} is listed twice`, 0);
      lines[state] = scanner.line;
      names.forEach((name, variable) => {
        const field = variable + 1;
        types[variable] ??= truthOf(field) < 0 ? "int" : "bool";
        const value = types[variable] === "int" ? scanner.integer(field, name, -(2 ** 52), 2 ** 52) : truthOf(field);
        if (types[variable] === "bool" && value < 0)
          scanner.fail(`${name} must be true or false, as in the first state`, field);
        columns[variable][state] = value;
      });
    });

    const compare = (a: number, b: number): number => {
      for (const column of columns) if (column[a] !== column[b]) return column[a] - column[b];
      return 0;
    };
    const order = memory.allocate(Uint32Array, states).map((_, state) => state);
    // PRISM has sorted them.
    if (order.some((state) => state > 0 && compare(state - 1, state) > 0)) order.sort(compare);
    const twin = order.findIndex((state, at) => at > 0 && compare(order[at - 1], state) === 0);
    if (twin > 0) {
      const line = Math.max(lines[order[twin - 1]], lines[order[twin]]);
      throw new InputError("an earlier state has the same values", placeOfLine(input, line));
    }
    memory.release(lines);
    const variables = names.map((name, index): Variable => {
      const [low, high] = [Math.min, Math.max].map((pick) => columns[index].reduce((a, b) => pick(a, b)));
      return { name, type: types[index], low, high, initial: low, module: undefined, place: places[index] };
    });
    return { variables, columns, order };
  });
}

/** The states of each label. PRISM refers to a label by its number, and Storm by its name. */
function readLabels(input: Input, states: number): Map<string, number[]> {
  return Scanner.read(input, `such as 0="init"`, { separators: ":" }, (scanner) => {
    const isStorms = scanner.inHeading(/^\s*#DECLARATION/) !== undefined;
    const labels = new Map<string, number[]>();
    const byKey = new Map<string, number[]>();
    scanner.fields.forEach((text, field) => {
      const [, key, name] = isStorms
        ? [text, text, text]
        : (/^(\d+)="(.+)"$/.exec(text) ?? scanner.fail('expected a label, such as 0="init"', field));
      if (labels.has(name) || byKey.has(key)) scanner.fail("this name or number is used twice", field);
      byKey.set(
        key,
        remember(labels, name, () => []),
      );
    });
    while (scanner.next()) {
      const state = scanner.integer(0, "a state", 0, states - 1);
      if (!isStorms) scanner.expectFields(2, Number.POSITIVE_INFINITY, "state: label ...");
      for (let field = 1; field < scanner.count; field++) {
        const key = isStorms ? scanner.field(field) : String(scanner.number(field, "a label"));
        (byKey.get(key) ?? scanner.fail(`no label has this ${isStorms ? "name" : "number"}`, field)).push(state);
      }
    }
    return labels;
  });
}

function readStateRewards(scanner: Scanner, count: number, { states, memory }: TransitionList): Float64Array {
  const [rewards, isListed] = [memory.allocate(Float64Array, states), memory.allocate(Uint8Array, states)];
  scanner.each(count, "rewards", () => {
    scanner.expectFields(2, 2, "state reward");
    const state = scanner.integer(0, "a state", 0, states - 1);
    if (isListed[state]++) scanner.fail("this state is listed twice", 0);
    rewards[state] = scanner.number(1, "a reward");
  });
  memory.release(isListed);
  return rewards;
}

/**
 * For parallel transitions, PRISM's symbolic engines write one line with their mean. Its explicit engine writes one for
 * each that earns something, in the order of the `.tra` file, without saying which those are.
 */
function readTransitionRewards(scanner: Scanner, count: number, { list, warnings }: Listing): Float64Array {
  const { memory, states, length } = list;
  const rewards = memory.allocate(Float64Array, length);
  // For each pair of states, at its first transition: how many rewards it has, and the line of the last.
  const [found, lines] = [0, 1].map(() => memory.allocate(Uint32Array, length));
  scanner.each(count, "rewards", () => {
    scanner.expectFields(3, 3, "source target reward");
    const [source, target] = [0, 1].map((field) => scanner.integer(field, "a state", 0, states - 1));
    const [first, end] = list.between(source, target);
    if (first === end)
      scanner.fail(`the chain has no such transition${source === target ? " (a generator has no self-loops)" : ""}`);
    rewards.fill(scanner.number(2, "a reward"), first + found[first]++, end);
    lines[first] = scanner.line;
  });
  const transitionsAt = (first: number): number => list.between(list.sources[first], list.targets[first])[1] - first;
  const unclear = found.findIndex((listed, first) => listed > 0 && listed !== transitionsAt(first));
  if (unclear >= 0) {
    const place = placeOfLine(scanner.input, lines[unclear]);
    if (found.some((listed) => listed > 1)) {
      throw new InputError(
        `this pair of states has ${found[unclear]} rewards for ${transitionsAt(unclear)} transitions`,
        place,
      );
    }
    const doubt =
      "this reward is given to all parallel transitions of its pair, which is wrong if PRISM wrote it with -explicit";
    warnings.push(located(doubt, place));
  }
  memory.release(found, lines);
  return rewards;
}
