// A model as a JANI document. Each module is an automaton with one location. Labels and rewards are transient variables,
// set by one more automaton, which takes part in every transition that earns something.
import { compose, type Step } from "../ir/composition.js";
import type { Command, Expression, Model, RewardItem, Update, ValueType, Variable } from "../ir/model.js";
import { freshName } from "../ir/names.js";
import { semantics } from "../ir/semantics.js";
import { InputError } from "../ir/source.js";
import { binary, cases, literal } from "../ir/terms.js";
import { combinations } from "./effects.js";
import { SHOWN_NAME } from "./schema.js";
import { ExpressionWriter, quoted, typeName } from "./write-expressions.js";

/** The action of each module that takes part. */
type Vector = readonly (readonly [module: number, action: string])[];

/** A label or a reward structure. */
interface Measure {
  readonly name: string;
  readonly type: ValueType;
  /** By action; under `undefined`, in a state. */
  readonly values: ReadonlyMap<string | undefined, Expression>;
}

/** JSON whose lists are spread over lines. Its strings are JSON already. */
type Outline = string | undefined | readonly Outline[] | { readonly [member: string]: Outline };

export function janiLines(model: Model, name: string): string[] {
  const { title, hasDelays, isDiscrete } = semantics[model.type];
  if (hasDelays) throw new InputError(`a JANI file has no place for the delays of ${title}`);
  const measures = measuresOf(model);
  const taken = new Set([...model.variables.map(({ name }) => name), ...model.definitions.keys()]);
  const writer = new ExpressionWriter(
    expressionsOf(model, measures),
    model.variables.map(({ name }) => name),
    (wish) => freshName(wish, taken),
  );
  const transients = measures.map((measure) => freshName(measure.name, taken));
  const wrapped = (term: Expression): string => `{"exp":${writer.write(term)}}`;
  const setting = (name: string, value: Expression): string => `{"ref":${quoted(name)},"value":${writer.write(value)}}`;
  const measured = (action: string | undefined): string[] =>
    measures.flatMap(({ values }, at) => {
      const value = values.get(action);
      return value ? [setting(transients[at], value)] : [];
    });

  const vectors = [...vectorsOf(model)];
  const actions = new Set([
    ...model.modules.flatMap(({ commands }) => commands.map(({ action }) => action)),
    ...vectors.map(([result]) => result),
  ]);
  // A transition that earns something needs an action, even if it had none.
  const silent = measured("").length > 0 ? quoted(freshName("tau", actions)) : undefined;
  const actionOf = (action: string): string | undefined => (action === "" ? silent : quoted(action));
  const earning = [...new Set(vectors.map(([result]) => result))].filter((action) => measured(action).length > 0);

  const edge = (action: string, head: string, destinations: readonly string[]): string =>
    `{"location":"l",${actionOf(action) ? `"action":${actionOf(action)},` : ""}${head}"destinations":[${destinations}]}`;
  const destination = (head: string, assignments: readonly string[]): string =>
    `{"location":"l",${head}"assignments":[${assignments}]}`;
  const edgesOf = ({ action, guard, updates, probabilities }: Command): string[] => {
    const moves = ({ assignments }: Update) =>
      assignments.map(({ variable, value }) => setting(model.variables[variable].name, value));
    const condition = `"guard":${wrapped(guard)},`;
    if (isDiscrete && !probabilities) {
      return [
        edge(
          action,
          condition,
          updates.map((update) => destination(`"probability":${wrapped(update.rate)},`, moves(update))),
        ),
      ];
    }
    return updates.map((update) =>
      edge(action, `${condition}"rate":${wrapped(update.rate)},`, [destination("", moves(update))]),
    );
  };
  const automatonNames = new Set<string>();
  const automaton = (wish: string, edges: readonly string[], values: readonly string[] = []) => ({
    name: quoted(freshName(wish, automatonNames)),
    locations: [values.length > 0 ? { name: '"l"', "transient-values": values } : '{"name":"l"}'],
    "initial-locations": '["l"]',
    edges,
  });
  const automata = model.modules.map(({ name, commands }) => automaton(name, commands.flatMap(edgesOf)));
  if (measures.length > 0) {
    const edges = earning.map((action) =>
      edge(action, isDiscrete ? "" : '"rate":{"exp":1},', [destination("", measured(action))]),
    );
    automata.push(automaton("measures", edges, measured(undefined)));
  }
  const syncs = vectors.flatMap(([result, vector]) => {
    const entries = automata.map(() => "null");
    for (const [module, action] of vector) entries[module] = actionOf(action) ?? "null";
    if (earning.includes(result)) entries[model.modules.length] = actionOf(result) ?? "null";
    if (entries.every((entry) => entry === "null")) return [];
    return [`{"synchronise":[${entries}]${result === "" ? "" : `,"result":${quoted(result)}`}}`];
  });
  for (const [name, term] of model.definitions) writer.define(name, term.type, writer.write(term));
  const restriction = model.initialStates && wrapped(model.initialStates);

  return linesOf({
    "jani-version": "1",
    name: quoted(name),
    type: quoted(model.type),
    features: '["derived-operators","functions"]',
    actions: [...actions].flatMap((action) => (action === "" ? [] : `{"name":${quoted(action)}}`)),
    variables: [
      ...model.variables.map((variable) => declarationOf(variable, !model.initialStates)),
      ...measures.map(({ name, type }, at) => {
        const shown = name === transients[at] ? "" : `,"${SHOWN_NAME}":${quoted(name)}`;
        return `{"name":${quoted(transients[at])},"type":${typeName(type)},"transient":true,"initial-value":${type === "bool" ? false : 0}${shown}}`;
      }),
    ],
    functions: writer.functions,
    "restrict-initial": restriction,
    automata,
    system: { elements: automata.map(({ name }) => `{"automaton":${name}}`), syncs },
  });
}

function declarationOf({ name, type, low, high, initial }: Variable, hasInitial: boolean): string {
  const bounds = {
    "lower-bound": low > -Infinity ? low : undefined,
    "upper-bound": high < Infinity ? high : undefined,
  };
  const isBounded = type === "int" && (low > -Infinity || high < Infinity);
  return JSON.stringify({
    name,
    type: isBounded ? { kind: "bounded", base: type, ...bounds } : type,
    "initial-value": !hasInitial ? undefined : type === "bool" ? initial === 1 : initial,
  });
}

function measuresOf({ labels, rewards }: Model): Measure[] {
  const earned = ({ guard, value, place }: RewardItem) =>
    cases([guard], [value, literal("int", 0, place)], "double", place);
  return [
    ...[...labels].map(([name, term]): Measure => ({ name, type: "bool", values: new Map([[undefined, term]]) })),
    ...rewards.map(({ name, items, place }, index): Measure => {
      const actions = [...new Set(items.map(({ action }) => action))];
      const total = (action: string | undefined) =>
        binary("plus", items.filter((item) => item.action === action).map(earned), "double", place);
      return {
        name: name ?? `R{${index + 1}}`,
        type: "double",
        values: new Map(actions.map((action) => [action, total(action)])),
      };
    }),
  ];
}

function expressionsOf(model: Model, measures: readonly Measure[]): Expression[] {
  const inCommands = model.modules.flatMap(({ commands }) =>
    commands.flatMap(({ guard, updates }) =>
      updates.flatMap(({ rate, assignments }) => [guard, rate, ...assignments.map(({ value }) => value)]),
    ),
  );
  return [
    ...inCommands,
    ...measures.flatMap(({ values }) => [...values.values()]),
    ...model.definitions.values(),
    ...(model.initialStates ? [model.initialStates] : []),
  ];
}

/** Each with the action that the system shows. */
function* vectorsOf(model: Model): Generator<[result: string, vector: Vector]> {
  const moduleOf = new Map(
    model.modules.flatMap(({ commands }, module) => commands.map((command) => [command, module])),
  );
  const among = (steps: readonly Step[]): Vector[] => {
    const all = steps.flatMap((step): Vector[] =>
      step.kind === "branch"
        ? [[[moduleOf.get(step.command) as number, step.command.action]]]
        : combinations(step.parties.map(among)).map((parts) => parts.flat()),
    );
    return [...new Map(all.map((vector) => [JSON.stringify(vector), vector])).values()];
  };
  for (const [result, steps] of compose(model)) for (const vector of among(steps)) yield [result, vector];
}

function linesOf(outline: Outline): string[] {
  if (typeof outline !== "object") return outline === undefined ? [] : [outline];
  const isList = Array.isArray(outline);
  const members = Object.entries(outline).filter(([, value]) => value !== undefined);
  const inner = members.flatMap(([member, value], at) => {
    const lines = linesOf(value);
    if (!isList) lines[0] = `"${member}": ${lines[0]}`;
    if (at < members.length - 1) lines[lines.length - 1] += ",";
    return lines.map((line) => `  ${line}`);
  });
  return isList ? (inner.length > 0 ? ["[", ...inner, "]"] : ["[]"]) : ["{", ...inner, "}"];
}
