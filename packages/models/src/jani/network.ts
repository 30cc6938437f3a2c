// From a document and the values of its constants to a `Model`.
import { valueIn } from "../ir/compiler.js";
import type { Expression, Model, RewardItem, RewardStructure, Variable } from "../ir/model.js";
import { freshName } from "../ir/names.js";
import { remember } from "../ir/remember.js";
import { type ModelType, semantics } from "../ir/semantics.js";
import { InputError, type Place } from "../ir/source.js";
import { TermTable } from "../ir/term-table.js";
import { junction, literal } from "../ir/terms.js";
import { checkGiven } from "../prism/constants.js";
import { type GivenConstants, Namespace, plain, refuseQuery, Scope } from "../prism/scope.js";
import type { ConstantSyntax } from "../prism/syntax.js";
import { type Edge, Instance, numbered, numberIn, type Surroundings } from "./automata.js";
import { after } from "./effects.js";
import { ExpressionReader, valueTypeOf } from "./expressions.js";
import type { JsonPlace } from "./json.js";
import type { Document } from "./schema.js";
import { Synchronisation, type Vector } from "./synchronisation.js";
import { equals, rangeOf, readsTransient, type Transient, Variables, valueInState } from "./variables.js";

export interface Declarations {
  readonly document: Document;
  readonly type: ModelType;
  readonly place: JsonPlace;
  /** The model's own constants. */
  readonly constants: readonly ConstantSyntax[];
  /** The names that some reward reads on a transition. */
  readonly observed: ReadonlySet<string>;
}

export class Network {
  readonly model: Model;
  readonly terms = new TermTable();
  readonly variables: Variables;
  /** Puts in the values that the transient variables have in a state. */
  readonly inState: (term: Expression) => Expression;
  private readonly system: Synchronisation;

  constructor({ document, type, place, constants, observed }: Declarations, given: GivenConstants) {
    const { terms } = this;
    checkGiven({ declarations: constants, place }, given);
    const names = new Namespace(given, refuseQuery);
    const scope = new Scope(names);
    const reader = new ExpressionReader({ scope, terms }).withFunctions(document.functions, place);
    for (const constant of constants) names.declare(constant.name, constant);
    const definitions = new Map(
      constants.map((one) => [one.name.text, plain(scope.define(one, one.name.place), "a constant")]),
    );
    checkRanges(document, definitions, reader, place);

    const globals = [...(document.constants ?? []), ...(document.variables ?? [])].map(({ name }) => name);
    const variables = new Variables(new Set(globals));
    document.variables?.forEach((declaration, at) => {
      const term = variables.declare(declaration, declaration.name, place.at("variables", at), reader);
      names.declare({ text: declaration.name, place: place.at("variables", at, "name") }, { kind: "term", term });
    });
    const actions = numbered(document.actions ?? [], "action", place.at("actions"));
    const checkAction = (name: string, at: JsonPlace) => void numberIn(actions, name, "action", at);
    const surroundings = { isDiscrete: semantics[type].isDiscrete, variables, terms, reader, checkAction };
    const instances = instancesOf(document, place, surroundings);

    const stateValues = variables.transients.map(valueInState);
    const substitute = terms.substitution((index) => (index < 0 ? stateValues[~index] : undefined));
    this.variables = variables;
    this.inState = (term) => (readsTransient(term, terms) ? substitute(term) : term);
    const edges = instances.map((instance) => instance.edges(this.inState));
    const isObserved = (index: number): boolean =>
      observed.has(variables.nameOf(index)) || (index < 0 && variables.transient(index).term.type !== "bool");
    this.system = new Synchronisation(
      vectorsOf(document, edges, place, checkAction),
      edges.length,
      isObserved,
      surroundings,
    );

    for (const { name, term } of variables.transients) definitions.set(name, this.inState(term));
    document.functions?.forEach(({ name, type, parameters }, at) => {
      if (parameters.length > 0 || globals.includes(name) || variables.ofState.some((one) => one.name === name)) return;
      const call = { op: "call", function: name, args: [] };
      definitions.set(
        name,
        this.inState(reader.expression(call, place.at("functions", at), valueTypeOf(type), "a function")),
      );
    });
    const restrictions = [{ automaton: document, place, reader }, ...instances].flatMap(
      ({ automaton, place, reader }) => {
        const condition = automaton["restrict-initial"];
        const at = place.at("restrict-initial", "exp");
        return condition ? [this.inState(reader.expression(condition.exp, at, "bool", "the initial condition"))] : [];
      },
    );
    const isLabel = ({ term, shownName }: Transient) =>
      term.type === "bool" && !["init", "deadlock"].includes(shownName);
    this.model = {
      type,
      variables: withOwners(variables, this.system),
      modules: instances.map(({ name }, element) => ({ name, commands: this.system.commands[element] })),
      composition: this.system.composition,
      initialStates: initialStatesOf(variables, restrictions, place),
      labels: new Map(
        variables.transients.filter(isLabel).map(({ shownName, term }) => [shownName, this.inState(term)]),
      ),
      rewards: variables.transients.filter(({ term }) => term.type !== "bool").map((one) => this.rewardsOf(one)),
      definitions,
    };
  }

  /** For each action, the value of a term on its transitions, after the assignments. */
  onSteps(term: Expression): [action: string, value: Expression][] {
    return [...this.system.effects].map(([action, effect]) => [
      action,
      this.terms.substitution(after(effect, this.variables))(term),
    ]);
  }

  /** A numeric transient variable earns its value in each state, and on each transition that sets it. */
  private rewardsOf({ shownName, term }: Transient): RewardStructure {
    const steps = [...this.system.effects].flatMap(([action, effect]) => {
      const assignment = effect.get(term.index);
      return assignment ? [[action, assignment.value] as const] : [];
    });
    return structureOf(shownName, [[undefined, this.inState(term)], ...steps], term.place);
  }
}

export function structureOf(
  name: string | undefined,
  values: readonly (readonly [action: string | undefined, value: Expression])[],
  place: Place,
): RewardStructure {
  const guard = literal("bool", 1, place);
  const items = values.map(([action, value]): RewardItem => ({ action, guard, value, place }));
  return { name, items: items.filter(({ value }) => value.kind !== "literal" || value.value !== 0), place };
}

function checkRanges(
  document: Document,
  values: ReadonlyMap<string, Expression>,
  reader: ExpressionReader,
  place: JsonPlace,
): void {
  document.constants?.forEach(({ name, type }, at) => {
    const term = values.get(name);
    if (term?.kind !== "literal") return;
    const [low, high] = rangeOf(type, name, place.at("constants", at, "type"), reader);
    if (term.value < low || term.value > high) {
      throw new InputError(`the constant '${name}', ${term.value}, is outside its range [${low}..${high}]`, term.place);
    }
  });
}

function instancesOf(document: Document, place: JsonPlace, shared: Omit<Surroundings, "localName">): Instance[] {
  const automata = numbered(document.automata, "automaton", place.at("automata"));
  const numbers = document.system.elements.map((element, index) => {
    const at = place.at("system", "elements", index);
    if (element["input-enable"]?.length) throw new InputError("input-enable is not supported", at.at("input-enable"));
    return numberIn(automata, element.automaton, "automaton", at.at("automaton"));
  });
  const uses = new Map<string, number>();
  for (const { name } of numbers.flatMap((number) => document.automata[number].variables ?? [])) {
    uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  const localName = (instance: string, name: string): string =>
    shared.variables.freshName(uses.get(name) === 1 ? name : `${instance}_${name}`);
  const taken = new Set<string>();
  const ordinals = new Map<number, number>();
  return numbers.map((number) => {
    const automaton = document.automata[number];
    ordinals.set(number, (ordinals.get(number) ?? 0) + 1);
    const ordinal = numbers.indexOf(number) === numbers.lastIndexOf(number) ? "" : ordinals.get(number);
    const name = freshName(`${automaton.name}${ordinal}`, taken);
    return new Instance(name, automaton, place.at("automata", number), { ...shared, localName });
  });
}

/** An edge without an action fires alone, and one with an action only through a vector. */
function vectorsOf(
  { system }: Document,
  edges: readonly Edge[][],
  place: JsonPlace,
  checkAction: Surroundings["checkAction"],
): Vector[] {
  const byAction = edges.map((own) => {
    const lists = new Map<string | undefined, Edge[]>();
    for (const edge of own) remember(lists, edge.action, () => []).push(edge);
    return lists;
  });
  const party = (action: string | undefined, element: number) => ({
    element,
    edges: byAction[element].get(action) ?? [],
  });
  const vectors = (system.syncs ?? []).map(({ synchronise, result }, index): Vector => {
    const at = place.at("system", "syncs", index, "synchronise");
    const first = synchronise.find((action) => action !== null);
    if (synchronise.length !== edges.length || first === undefined) {
      throw new InputError(`a vector needs an entry for each of the ${edges.length} elements, and not all null`, at);
    }
    const parties = synchronise.flatMap((action, element) => {
      if (action !== null) checkAction(action, at.at(element));
      return action === null ? [] : [party(action, element)];
    });
    return { result: result || first || "tau", parties };
  });
  return [...edges.map((_, element) => ({ result: "", parties: [party(undefined, element)] })), ...vectors];
}

/** Tools make every variable global. The order of the diagrams needs to know which belong together. */
function withOwners({ ofState }: Variables, { commands }: Synchronisation): Variable[] {
  const writers = ofState.map(() => new Set<number>());
  commands.forEach((own, element) => {
    for (const { assignments } of own.flatMap(({ updates }) => updates)) {
      for (const { variable } of assignments) writers[variable].add(element);
    }
  });
  return ofState.map((variable, at) => ({
    ...variable,
    module: writers[at].size === 1 ? [...writers[at]][0] : undefined,
  }));
}

/** Undefined for the one state that the variables' own values make. */
function initialStatesOf(
  { ofState, starts }: Variables,
  restrictions: Expression[],
  place: JsonPlace,
): Expression | undefined {
  const state = ofState.map(({ initial }) => initial);
  if (starts.every((values) => values?.length === 1) && restrictions.every((one) => valueIn(one, state) === 1)) return;
  const ranges = ofState.flatMap(({ type, place }, index) => {
    const options = starts[index]?.map((value) => equals({ kind: "variable", type, index, place }, value, place));
    return options ? [junction("or", options, place)] : [];
  });
  const at = restrictions.find(({ kind }) => kind !== "literal")?.place ?? place.at("restrict-initial");
  return junction("and", [...ranges, ...restrictions], at);
}
