import type { Formula } from "../ir/formula.js";
import type { Expression, Model } from "../ir/model.js";
import { InputError, type Place, type Source } from "../ir/source.js";
import { literal } from "../ir/terms.js";
import { checkQuery } from "./check-queries.js";
import { parseExpression } from "./parse.js";
import { type GivenConstants, Namespace, parseGiven, Scope } from "./scope.js";
import type { PropertiesSyntax } from "./syntax.js";

/** `measure` is the property's name, or else its text. */
export type Property = { readonly measure: string } & ({ readonly formula: Formula } | { readonly error: InputError });

/** Characters of an unreadable property that name its row. */
const FAULT_EXCERPT = 120;

/**
 * Checks each property by itself, so that a faulty one does not lose the others. A constant needs a value only if a
 * property uses it, and one that is given may be used without a declaration.
 */
export function checkProperties(
  { declarations }: PropertiesSyntax,
  model: Model,
  constants: GivenConstants = {},
): Property[] {
  const names = namespaceOf(model, constants);
  const faults = new Map<object, InputError>();
  const attempt = <Result>(declaration: object, action: () => Result): Result | undefined => {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.set(declaration, error);
      return undefined;
    }
  };
  for (const item of declarations) {
    const name = item.kind !== "fault" && item.name;
    if (name) attempt(item, () => names.declare(name, item));
  }
  for (const [name, value] of Object.entries(constants)) {
    if (names.plain.has(name)) continue;
    const place = placeOf(name);
    if (typeof value === "string") {
      names.plain.set(name, { kind: "formula", name: { text: name, place }, value: parseGiven(name, value).syntax });
    } else {
      const type = typeof value === "boolean" ? "bool" : Number.isSafeInteger(value) ? "int" : "double";
      names.plain.set(name, { kind: "term", term: literal(type, Number(value), place) });
    }
  }
  const scope = new Scope(names);
  return declarations.flatMap((item): Property[] => {
    if (item.kind === "fault") return [{ measure: nameOfFault(textOf(item.place)), error: item.error }];
    const measure = item.kind === "property" ? (item.name?.text ?? textOf(item.place)) : item.name.text;
    // A name that is taken only keeps other properties from referring to this one.
    const formula = item.kind === "property" && attempt(item, () => scope.define(item, item.place));
    const error = faults.get(item);
    return formula ? [{ measure, formula }] : error ? [{ measure, error }] : [];
  });
}

/** A set of states, written as an expression or a quoted label. */
export function checkStates(source: Source, model: Model): Expression {
  return new Scope(namespaceOf(model, {})).expression(parseExpression(source).syntax, "bool", "a set of states");
}

function namespaceOf(model: Model, constants: GivenConstants): Namespace {
  const names = new Namespace(constants, (syntax, scope) => checkQuery(syntax, scope, model));
  model.variables.forEach(({ name, type, place }, index) => {
    names.plain.set(name, { kind: "term", term: { kind: "variable", type, index, place } });
  });
  for (const [name, term] of model.definitions) names.plain.set(name, { kind: "term", term });
  for (const name of ["init", "deadlock"] as const) {
    names.quoted.set(name, { kind: "term", term: { kind: "builtInLabel", type: "bool", name, place: placeOf(name) } });
  }
  for (const [name, term] of model.labels) names.quoted.set(name, { kind: "term", term });
  return names;
}

/** A place for a name that no text declares. */
const placeOf = (name: string): Place => ({ source: { name, text: name }, start: 0, end: name.length });

const nameOfFault = (text: string): string => /^"([^"]+)"\s*:/.exec(text)?.[1] ?? text.slice(0, FAULT_EXCERPT);

/** On one line, without comments. */
function textOf({ source, start, end }: Place): string {
  const lines = source.text.slice(start, end).split(/[\r\n]/);
  const code = lines.map((line) => line.replace(/("[^"]*")|\/\/.*/g, "$1").trim());
  return code.filter(Boolean).join(" ");
}
