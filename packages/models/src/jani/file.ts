// A JANI document that has been read, but whose constants are still open.
import type { Model } from "../ir/model.js";
import { suggest } from "../ir/names.js";
import type { ModelType } from "../ir/semantics.js";
import { InputError, type Source } from "../ir/source.js";
import { TermTable } from "../ir/term-table.js";
import { sourceOfDeclarations } from "../prism/parse.js";
import type { GivenConstants } from "../prism/scope.js";
import type { ConstantSyntax, Names } from "../prism/syntax.js";
import { numbered } from "./automata.js";
import { ExpressionReader, type Operation, valueTypeOf } from "./expressions.js";
import { checkExtension } from "./extensions.js";
import { isObject, JsonPlace, parseJson, partsOf } from "./json.js";
import { Network } from "./network.js";
import { PropertyReader } from "./properties.js";
import { type Document, validated } from "./schema.js";

const TYPES: readonly ModelType[] = ["ctmc", "dtmc"];

/** No model in the PRISM language begins with a brace or a bracket. */
export const isJani = ({ name, text }: Source): boolean =>
  /^\s*[{[]/.test(text) && (/\.jani(\.gz)?$/i.test(name) || text.includes('"jani-version"'));

export class JaniFile {
  /** Its constants. */
  readonly syntax: { readonly declarations: readonly ConstantSyntax[]; readonly place: JsonPlace };
  /** Of its constants, variables and functions. */
  readonly names: ReadonlySet<string>;
  readonly hasProperties: boolean;
  private readonly document: Document;
  private readonly type: ModelType;
  private readonly place: JsonPlace;
  private last: { readonly key: string; readonly network: Network } | undefined;

  constructor(source: Source) {
    const [json, place] = [parseJson(source), new JsonPlace(source)];
    // What is not supported is named before the members that come with it are found strange.
    const { type, features } = isObject(json) ? json : { type: undefined, features: [] };
    if (typeof type === "string" && !TYPES.some((known) => known === type)) {
      throw new InputError(
        `the model type ${type} is not supported: Sojourn reads ctmc and dtmc from JANI`,
        place.at("type"),
      );
    }
    if (Array.isArray(features))
      features.forEach((name, at) => void checkExtension(String(name), place.at("features", at)));
    this.document = validated("document", json, place);
    this.type = this.document.type as ModelType;
    this.place = place;
    this.hasProperties = Boolean(this.document.properties?.length);
    const { constants = [], variables = [], functions = [], automata } = this.document;
    const locals = automata.flatMap((automaton) => automaton.variables ?? []);
    this.names = new Set([...constants, ...variables, ...functions, ...locals].map(({ name }) => name));
    numbered(this.document.properties ?? [], "property", place.at("properties"));
    numbered(constants, "constant", place.at("constants"));
    const declarations = constants.map(({ name, type, value }, index): ConstantSyntax => {
      const at = place.at("constants", index);
      const check = (scope: Names) =>
        new ExpressionReader({ scope, terms: new TermTable() })
          .withFunctions(functions, place)
          .formula(value, at.at("value"));
      const syntax = value === undefined ? null : ({ kind: "foreign", check, place: at.at("value") } as const);
      return { kind: "constant", name: { text: name, place: at.at("name") }, type: valueTypeOf(type), value: syntax };
    });
    this.syntax = { declarations, place };
  }

  /** The open constants that the model does not read, nor `needed` names, and those that are defined by them. */
  constantsOfProperties(needed: readonly string[]): string[] {
    const { constants = [], properties: _, ...model } = this.document;
    if (constants.every(({ value }) => value !== undefined)) return [];
    const used = this.namesIn([model, needed, constants.map(({ type }) => type)]);
    const open = constants.filter(({ name, value }) => value === undefined && !used.has(name)).map(({ name }) => name);
    return constants.map(({ name }) => name).filter((name) => open.some((other) => this.namesIn(name).has(other)));
  }

  /** `lent` are the constants that the properties take over. */
  model(constants: GivenConstants, lent: readonly string[]): Model {
    return this.networkOf(constants, lent).model;
  }

  /** For each text, the property that it names, or else the text itself. Without texts, all properties. */
  properties(texts: readonly Source[], constants: GivenConstants, lent: readonly string[]): Source[] {
    const { document, place } = this;
    const file = place.source.name;
    const own = new Map(
      document.properties?.map(({ name, expression }, index) => {
        const at = place.at("properties", index, "expression");
        const check = (scope: Names) =>
          new PropertyReader(this.networkOf(constants, lent), { document, place }, scope).property(expression, at);
        const value = { kind: "foreign", check, place: at } as const;
        return [
          name,
          sourceOfDeclarations(file, [{ kind: "property", name: { text: name, place: at }, value, place: at }]),
        ];
      }),
    );
    const choose = (source: Source): Source => {
      const name = source.text.trim();
      const property = own.get(name) ?? own.get(name.replace(/^"(.*)"$/, "$1"));
      if (property || !/^(?!true$|false$)[\p{L}_][\p{L}\d_]*$/u.test(name) || this.names.has(name))
        return property ?? source;
      const error = new InputError(`${file} has no property '${name}'${suggest(name, own.keys())}`);
      return sourceOfDeclarations(file, [
        { kind: "fault", error, place: { source, start: 0, end: source.text.length } },
      ]);
    };
    return texts.length > 0 ? texts.map(choose) : [...own.values()];
  }

  private networkOf(given: GivenConstants, lent: readonly string[]): Network {
    const key = JSON.stringify([given, lent]);
    if (this.last?.key === key) return this.last.network;
    const { document, type, place } = this;
    const constants = this.syntax.declarations.filter(({ name }) => !lent.includes(name.text));
    const observed = this.namesIn(rewardsOnSteps(document));
    this.last = { key, network: new Network({ document, type, place, constants, observed }, given) };
    return this.last.network;
  }

  /** The strings in a part of the document, and in the constants and functions that those name. */
  private namesIn(json: unknown): Set<string> {
    const { constants = [], functions = [] } = this.document;
    const names = stringsIn(json);
    for (const name of names) {
      const parts = [
        constants.find((one) => one.name === name)?.value,
        functions.find((one) => one.name === name)?.body,
      ];
      for (const inner of stringsIn(parts)) names.add(inner);
    }
    return names;
  }
}

const stringsIn = (json: unknown): Set<string> => new Set(partsOf(json).filter((part) => typeof part === "string"));

const CONDITIONS: readonly unknown[] = ["¬", "∧", "∨", "⇒", "=", "≠", "<", "≤", ">", "≥"];

/** The expressions that some property may accumulate on transitions. A long-run mean does, unless it is a probability. */
function rewardsOnSteps({ properties, variables = [], functions = [] }: Document): unknown[] {
  const isBoolean = (name: unknown, declarations: readonly { name: string; type: unknown }[]): boolean =>
    declarations.some((one) => one.name === name && one.type === "bool");
  const isCondition = (exp: unknown): boolean =>
    isObject(exp) ? CONDITIONS.includes(exp.op) || isBoolean(exp.function, functions) : isBoolean(exp, variables);
  const takesSteps = ({ op, accumulate, exp }: Operation): boolean =>
    Array.isArray(accumulate) ? accumulate.includes("steps") : (op === "Smin" || op === "Smax") && !isCondition(exp);
  return partsOf(properties)
    .filter(isObject)
    .filter(takesSteps)
    .map(({ exp }) => exp);
}
