// Constants that get their values from outside the text.
import type { ValueType } from "../ir/model.js";
import { suggest } from "../ir/names.js";
import { InputError, located } from "../ir/source.js";
import { type GivenConstants, missingConstants, Namespace, parseGiven, refuseQuery, Scope } from "./scope.js";
import type { ConstantSyntax, ModelSyntax, PropertiesSyntax } from "./syntax.js";

type Syntax = ModelSyntax | PropertiesSyntax;

function constantsIn({ declarations }: Syntax): ConstantSyntax[] {
  return declarations.flatMap((item) => (item.kind === "constant" ? [item] : []));
}

/** The constants that are declared without a value, in the order of the text. */
export function undefinedConstants(syntax: Syntax): { name: string; type: ValueType }[] {
  return constantsIn(syntax).flatMap(({ name, type, value }) => (value ? [] : { name: name.text, type }));
}

/** The constants that have a value in the text, each with the notice for a user who overrides it. */
export function definedConstants(syntax: Syntax): { name: string; notice: () => string }[] {
  return constantsIn(syntax).flatMap(({ name: { text }, value }) => {
    if (!value) return [];
    return {
      name: text,
      notice: () => located(`the value that was given for '${text}' overrides this one`, value.place),
    };
  });
}

export function checkGiven(syntax: ModelSyntax, given: GivenConstants): void {
  const constants = constantsIn(syntax);
  const known = new Set(constants.map(({ name }) => name.text));
  const stray = Object.keys(given).find((name) => !known.has(name));
  if (stray !== undefined) throw new InputError(`the model has no constant '${stray}'${suggest(stray, known)}`);
  const missing = constants.filter(({ name, value }) => !value && !Object.hasOwn(given, name.text));
  if (missing.length > 0) throw missingConstants(missing.map(({ name }) => name));
}

/** The value of an expression such as `1/3`, or undefined if it names a constant. `name` is for messages. */
export function evaluateConstant(name: string, text: string): number | boolean | undefined {
  const { syntax, names } = parseGiven(name, text);
  if (names.size > 0) return undefined;
  const scope = new Scope(new Namespace({}, refuseQuery));
  const { type } = scope.formula(syntax);
  const value = scope.constant(syntax, type, `the constant '${name}'`);
  return type === "bool" ? value === 1 : value;
}
