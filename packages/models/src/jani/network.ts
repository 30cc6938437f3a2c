// From a document and the values of its constants to a `Model`.
import { valueIn } from "../ir/compiler.js";
import type { Expression, Model, RewardItem, RewardStructure, Variable } from "../ir/model.js";
import { type ModelType, semantics } from "../ir/semantics.js";
import { InputError, type Place } from "../ir/source.js";
import { TermTable } from "../ir/term-table.js";
import { junction, literal } from "../ir/terms.js";
import { checkGiven } from "../prism/constants.js";
import { type GivenConstants, Namespace, plain, refuseQuery, Scope } from "../prism/scope.js";
import type { ConstantSyntax } from "../prism/syntax.js";
import { type Instance, numbered, numberIn } from "./automata.js";
import { after } from "./effects.js";
import { ExpressionReader, valueTypeOf } from "./expressions.js";
import type { JsonPlace } from "./json.js";
import type { Document } from "./schema.js";
import { Synchronisation } from "./synchronisation.js";
import { instancesOf, vectorsOf } from "./system.js";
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
    const values = new Map(
      constants.map((one) => [one.name.text, plain(scope.define(one, one.name.place), "a constant")]),
    );
    checkRanges(document, values, reader, place);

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

    const restrictions = restrictionsOf([{ automaton: document, place, reader }, ...instances]).map(this.inState);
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
      definitions: new Map([...values, ...this.formulasOf(document, reader, place)]),
    };
  }

  /** For each action, the value of a term on its transitions, after the assignments. */
  onSteps(term: Expression): [action: string, value: Expression][] {
    return [...this.system.effects].map(([action, effect]) => [
      action,
      this.terms.substitution(after(effect, this.variables))(term),
    ]);
  }

  /** The transient variables, and the functions without parameters whose names are free. */
  private formulasOf({ constants = [], functions = [] }: Document, reader: ExpressionReader, place: JsonPlace) {
    const { ofState, transients } = this.variables;
    const taken = new Set([...constants, ...ofState, ...transients].map(({ name }) => name));
    const calls = functions.flatMap(({ name, type, parameters }, at) => {
      if (parameters.length > 0 || taken.has(name)) return [];
      const call = { op: "call", function: name, args: [] };
      return [{ name, term: reader.expression(call, place.at("functions", at), valueTypeOf(type), "a function") }];
    });
    return [...transients, ...calls].map(({ name, term }) => [name, this.inState(term)] as const);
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

function restrictionsOf(
  owners: readonly (Pick<Instance, "place" | "reader"> & { automaton: Pick<Document, "restrict-initial"> })[],
): Expression[] {
  return owners.flatMap(({ automaton: { "restrict-initial": condition }, place, reader }) =>
    condition
      ? [reader.expression(condition.exp, place.at("restrict-initial", "exp"), "bool", "the initial condition")]
      : [],
  );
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
