// A model as a JANI document. Each module is an automaton with one location. Labels and rewards are transient variables,
// set by one more automaton, which takes part in every transition that earns something.
import { compose, type Step } from "../ir/composition.js";
import type { Command, Expression, Model, RewardItem, Update, ValueType, Variable } from "../ir/model.js";
import { freshName } from "../ir/names.js";
import { semantics } from "../ir/semantics.js";
import { InputError } from "../ir/source.js";
import { binary, cases, literal } from "../ir/terms.js";
import { combinations } from "./effects.js";
import { linesOf } from "./layout.js";
import { SHOWN_NAME } from "./schema.js";
import { ExpressionWriter, typeName } from "./write-expressions.js";

const location = "l";

/** By module, the action with which it takes part. */
type Parties = ReadonlyMap<number, string>;

/** A label or a reward structure. */
interface Measure {
  readonly name: string;
  readonly variable: string;
  readonly type: ValueType;
  /** By action; under `undefined`, in a state. */
  readonly values: ReadonlyMap<string | undefined, Expression>;
}

export function janiLines(model: Model, name: string): string[] {
  const { title, hasDelays } = semantics[model.type];
  if (hasDelays) throw new InputError(`a JANI file has no place for the delays of ${title}`);
  if (model.modules.length === 0) {
    throw new InputError(
      "a JANI file describes a model by its commands, and a listed chain has none; write .tra or .mtx",
    );
  }
  return linesOf(new DocumentWriter(model).document(name));
}

class DocumentWriter {
  private readonly expressions: ExpressionWriter;
  private readonly measures: readonly Measure[];
  /** By the action that the system shows. */
  private readonly vectors: ReadonlyMap<string, readonly Parties[]>;
  private readonly actions: Set<string>;
  /** The results of the vectors that earn something. */
  private readonly earning: readonly string[];
  /** If `[]` earns something, it needs a name. */
  private readonly silent: string | undefined;

  constructor(private readonly model: Model) {
    const names = model.variables.map(({ name }) => name);
    const taken = new Set([...names, ...model.definitions.keys()]);
    this.measures = measuresOf(model, taken);
    this.expressions = new ExpressionWriter([...expressionsOf(model, this.measures)], names, taken);
    this.vectors = vectorsOf(model);
    const commands = model.modules.flatMap((module) => module.commands);
    this.actions = new Set([...commands.map(({ action }) => action), ...this.vectors.keys()].filter(Boolean));
    this.earning = [...this.vectors.keys()].filter((action) => this.measures.some(({ values }) => values.has(action)));
    this.silent = this.earning.includes("") ? freshName("tau", this.actions) : undefined;
  }

  document(name: string): object {
    const { model, expressions } = this;
    const automata = this.automata();
    for (const [name, term] of model.definitions) expressions.define(name, term);
    return {
      "jani-version": 1,
      name,
      type: model.type,
      features: ["derived-operators", "functions"],
      actions: [...this.actions].map((name) => ({ name })),
      variables: [
        ...model.variables.map((one) => declarationOf(one, !model.initialStates)),
        ...this.measures.map(transientOf),
      ],
      "restrict-initial": model.initialStates && this.wrapped(model.initialStates),
      functions: expressions.functions,
      automata,
      system: { elements: automata.map(({ name }) => ({ automaton: name })), syncs: this.syncs(automata.length) },
    };
  }

  private automata() {
    const names = new Set<string>();
    const automaton = (wish: string, edges: readonly object[], values?: readonly object[]) => ({
      name: freshName(wish, names),
      locations: [{ name: location, "transient-values": values }],
      "initial-locations": [location],
      edges,
    });
    const own = this.model.modules.map(({ name, commands }) =>
      automaton(
        name,
        commands.flatMap((one) => this.edgesOf(one)),
      ),
    );
    if (this.measures.length === 0) return own;
    const edges = this.earning.map((action) => ({
      location,
      action: action || this.silent,
      rate: semantics[this.model.type].isDiscrete ? undefined : { exp: 1 },
      destinations: [{ location, assignments: this.measured(action) }],
    }));
    return [...own, automaton("measures", edges, this.measured(undefined))];
  }

  /** One edge with a distribution, or one for each rate. */
  private edgesOf({ action, guard, updates, probabilities }: Command): object[] {
    const { variables, type } = this.model;
    const head = { location, action: action || this.silent, guard: this.wrapped(guard) };
    const destination = ({ assignments }: Update, probability?: object) => ({
      location,
      probability,
      assignments: assignments.map(({ variable, value }) => this.assignment(variables[variable].name, value)),
    });
    if (semantics[type].isDiscrete && !probabilities) {
      return [{ ...head, destinations: updates.map((update) => destination(update, this.wrapped(update.rate))) }];
    }
    return updates.map((update) => ({ ...head, rate: this.wrapped(update.rate), destinations: [destination(update)] }));
  }

  private syncs(elements: number): object[] {
    return [...this.vectors].flatMap(([result, vectors]) =>
      vectors.flatMap((own) => {
        const parties = this.earning.includes(result) ? new Map(own).set(elements - 1, result) : own;
        const synchronise = Array.from(
          { length: elements },
          (_, at) => (parties.has(at) && (parties.get(at) || this.silent)) || null,
        );
        return synchronise.some(Boolean) ? [{ synchronise, result: result || undefined }] : [];
      }),
    );
  }

  private measured(action: string | undefined): object[] {
    return this.measures.flatMap(({ variable, values }) => {
      const value = values.get(action);
      return value ? [this.assignment(variable, value)] : [];
    });
  }

  private assignment(ref: string, value: Expression): object {
    return { ref, value: this.expressions.write(value) };
  }

  private wrapped(term: Expression): object {
    return { exp: this.expressions.write(term) };
  }
}

function declarationOf({ name, type, low, high, initial }: Variable, hasInitial: boolean): object {
  const bounds = {
    "lower-bound": low > -Infinity ? low : undefined,
    "upper-bound": high < Infinity ? high : undefined,
  };
  const isBounded = type === "int" && (low > -Infinity || high < Infinity);
  return {
    name,
    type: isBounded ? { kind: "bounded", base: type, ...bounds } : type,
    "initial-value": !hasInitial ? undefined : type === "bool" ? initial === 1 : initial,
  };
}

const transientOf = ({ name, variable, type }: Measure): object => ({
  name: variable,
  type: typeName(type),
  transient: true,
  "initial-value": type === "bool" ? false : 0,
  [SHOWN_NAME]: name === variable ? undefined : name,
});

function measuresOf({ labels, rewards }: Model, taken: Set<string>): Measure[] {
  const earned = ({ guard, value, place }: RewardItem) =>
    cases([guard], [value, literal("int", 0, place)], "double", place);
  const ofLabels = [...labels].map(
    ([name, term]): Measure => ({
      name,
      variable: freshName(name, taken),
      type: "bool",
      values: new Map([[undefined, term]]),
    }),
  );
  const ofRewards = rewards.map(({ name, items, place }, index): Measure => {
    const total = (action: string | undefined) =>
      binary("plus", items.filter((item) => item.action === action).map(earned), "double", place);
    const values = new Map([...new Set(items.map(({ action }) => action))].map((action) => [action, total(action)]));
    return { name: name ?? `R{${index + 1}}`, variable: freshName(name ?? "reward", taken), type: "double", values };
  });
  return [...ofLabels, ...ofRewards];
}

function* expressionsOf(model: Model, measures: readonly Measure[]): Generator<Expression> {
  for (const { guard, updates } of model.modules.flatMap(({ commands }) => commands)) {
    for (const { rate, assignments } of updates) yield* [guard, rate, ...assignments.map(({ value }) => value)];
  }
  for (const { values } of measures) yield* values.values();
  yield* model.definitions.values();
  if (model.initialStates) yield model.initialStates;
}

function vectorsOf(model: Model): Map<string, Parties[]> {
  const moduleOf = new Map(
    model.modules.flatMap(({ commands }, module) => commands.map((command) => [command, module])),
  );
  const among = (steps: readonly Step[]): Parties[] => {
    const all = steps.flatMap((step): Parties[] =>
      step.kind === "branch"
        ? [new Map([[moduleOf.get(step.command) as number, step.command.action]])]
        : combinations(step.parties.map(among)).map((parts) => new Map(parts.flatMap((part) => [...part]))),
    );
    return [...new Map(all.map((parties) => [JSON.stringify([...parties]), parties])).values()];
  };
  return new Map([...compose(model)].map(([result, steps]) => [result, among(steps)]));
}
