// Resolves the names in an expression and checks its types.

import { type Formula, isExpression } from "../ir/formula.js";
import { MAX_NESTING, MAX_TERMS, QUERY_NESTING, tooDeep, tooLarge } from "../ir/limits.js";
import type { Expression, ValueType } from "../ir/model.js";
import { listOf, suggest } from "../ir/names.js";
import { InputError, type Place } from "../ir/source.js";
import { LONGEST_CASCADE, literal } from "../ir/terms.js";
import { parseExpression } from "./parse.js";
import type {
  ConstantSyntax,
  DefinitionSyntax,
  ExpressionSyntax,
  Name,
  PropertySyntax,
  QuerySyntax,
} from "./syntax.js";
import { chainHeight, expectType, typeCall, typeCases, typeChain, typePrefix } from "./typing.js";

/** A suggestion looks at every known name, so a file with thousands of unknown ones gets only the first few. */
const MOST_SUGGESTIONS = 50;

/** The values of constants that are given from outside. */
export type Constants = Readonly<Record<string, number | boolean>>;
/** The same, where a value may also be the text of an expression, which may name other constants. */
export type GivenConstants = Readonly<Record<string, number | boolean | string>>;

/** What a name stands for: a definition that is checked when it is first used, or a finished term. */
type Binding = DefinitionSyntax | PropertySyntax | { readonly kind: "term"; readonly term: Expression };

/** The names of a model or of a list of properties. Quoted names are kept apart from plain ones. */
export class Namespace {
  readonly plain = new Map<string, Binding>();
  readonly quoted = new Map<string, Binding>();
  depth = 0;
  /** The greatest depth since the innermost open definition was entered. */
  deepest = 0;
  terms = 0;
  private suggestions = 0;

  constructor(
    readonly given: GivenConstants,
    readonly checkQuery: (syntax: QuerySyntax, scope: Scope) => Formula,
  ) {}

  declare({ text, place }: Name, binding: Binding): void {
    const isQuoted = binding.kind === "label" || binding.kind === "property";
    const table = isQuoted ? this.quoted : this.plain;
    if (isQuoted && (text === "init" || text === "deadlock"))
      throw new InputError(`"${text}" is a built-in label`, place);
    if (table.has(text)) throw new InputError(`${isQuoted ? `"${text}"` : `'${text}'`} is already declared`, place);
    table.set(text, binding);
  }

  suggest(name: string, table: "plain" | "quoted"): string {
    if (++this.suggestions > MOST_SUGGESTIONS) return "";
    return suggest(name, this[table].keys(), table === "plain" ? "'" : '"');
  }

  /** Notes that a term reaches `levels` below the present depth. */
  reach(levels: number, place: Place): void {
    this.deepest = Math.max(this.deepest, this.depth + levels);
    if (this.depth + levels > MAX_NESTING) throw new InputError(tooDeep, place);
    if (++this.terms > MAX_TERMS) throw new InputError(tooLarge, place);
  }
}

/** A view of a namespace. That of a renamed module substitutes names, also inside the formulas that it uses. */
export class Scope {
  private readonly checked = new Map<Binding, { readonly term: Formula; readonly height: number }>();
  private readonly open = new Set<Binding>();

  constructor(
    private readonly names: Namespace,
    private readonly renaming?: { readonly original: Scope; readonly names: ReadonlyMap<string, Name> },
  ) {}

  renamed(names: ReadonlyMap<string, Name>): Scope {
    return new Scope(this.names, { original: this, names });
  }

  rename(name: Name): Name {
    return this.renaming?.names.get(name.text) ?? name;
  }

  formula(syntax: ExpressionSyntax): Formula {
    const { names } = this;
    const levels = heightOf(syntax);
    names.reach(levels, syntax.place);
    names.depth += levels;
    try {
      switch (syntax.kind) {
        case "literal":
          return syntax;
        case "name":
          return this.lookUp(syntax);
        case "label":
          return this.lookUpQuoted(syntax);
        case "prefix":
          return typePrefix(syntax.operator, this.formula(syntax.operand), syntax.place);
        case "chain":
          return typeChain(syntax.operators, this.all(syntax.operands), syntax.place);
        case "call":
          return typeCall(syntax.name, this.all(syntax.operands), syntax.place);
        case "cases":
          return typeCases(this.all(syntax.conditions), this.all(syntax.values), syntax.place);
        case "foreign":
          return syntax.check(this);
        default:
          return names.checkQuery(syntax, this);
      }
    } finally {
      names.depth -= levels;
    }
  }

  /** `what` names the role of the expression, as the subject of a message. */
  typed(syntax: ExpressionSyntax, type: ValueType, what: string): Formula {
    return expectType(this.formula(syntax), type, what, syntax.place);
  }

  expression(syntax: ExpressionSyntax, type: ValueType, what: string): Expression {
    return plain(this.typed(syntax, type, what), what);
  }

  constant(syntax: ExpressionSyntax, type: ValueType, what: string): number {
    const value = this.constantOrUndefined(syntax, type, what);
    if (Number.isNaN(value)) throw new InputError(`${what} is undefined (NaN)`, syntax.place);
    return value;
  }

  /** The term of a definition, which all its uses share. */
  define(binding: Binding, use: Place): Formula {
    if (binding.kind === "term") return binding.term;
    const { names } = this;
    let known = this.checked.get(binding);
    if (!known) {
      if (this.open.has(binding)) throw this.circular(binding, use);
      const deepestOutside = names.deepest;
      names.deepest = names.depth;
      this.open.add(binding);
      try {
        const term = binding.kind === "constant" ? this.evaluateConstant(binding) : this.formula(binding.value);
        if (binding.kind === "label") expectType(term, "bool", "a label", binding.value.place);
        known = { term, height: term.kind === "literal" ? 0 : names.deepest - names.depth };
      } finally {
        this.open.delete(binding);
        names.deepest = deepestOutside;
      }
      this.checked.set(binding, known);
    }
    names.reach(known.height, use);
    return known.term;
  }

  private all(operands: readonly ExpressionSyntax[]): Formula[] {
    const terms: Formula[] = [];
    for (const operand of operands) terms.push(this.formula(operand));
    return terms;
  }

  private lookUp(name: Name): Formula {
    const { plain } = this.names;
    const own = plain.get(name.text);
    if (own?.kind === "formula") return at(this.define(own, name.place), name.place);
    const { text, place } = this.rename(name);
    const binding = plain.get(text);
    if (binding) return at((this.renaming?.original ?? this).define(binding, place), name.place);
    const hint = this.names.quoted.has(text)
      ? `; a label is written in quotes, "${text}"`
      : this.names.suggest(text, "plain");
    throw new InputError(`unknown name '${text}'${hint}`, place);
  }

  private lookUpQuoted({ text, place }: Name): Formula {
    const binding = this.names.quoted.get(text);
    if (binding) return this.define(binding, place);
    throw new InputError(`unknown label "${text}"${this.names.suggest(text, "quoted")}`, place);
  }

  private evaluateConstant({ name, type, value }: ConstantSyntax): Expression {
    const what = `the constant '${name.text}'`;
    const given = Object.hasOwn(this.names.given, name.text) ? this.names.given[name.text] : undefined;
    const syntax = typeof given === "string" ? parseGiven(name.text, given).syntax : given === undefined && value;
    if (syntax) return literal(type, this.constantOrUndefined(syntax, type, what), name.place);
    if (given === undefined) throw missingConstants([name]);
    const fits = { bool: typeof given === "boolean", int: Number.isSafeInteger(given), double: isNumber(given) }[type];
    if (!fits) throw new InputError(`${what} is declared as ${type}, so it cannot be ${given}`, name.place);
    return literal(type, Number(given), name.place);
  }

  private constantOrUndefined(syntax: ExpressionSyntax, type: ValueType, what: string): number {
    const term = this.typed(syntax, type, what);
    if (term.kind !== "literal") throw new InputError(`${what} must not depend on the state`, syntax.place);
    if (type === "int" && !Number.isSafeInteger(term.value)) {
      const cause = Number.isNaN(term.value) ? "is undefined" : "is beyond 2^53, where an int is no longer exact";
      throw new InputError(`${what} ${cause}`, syntax.place);
    }
    return term.value;
  }

  private circular(binding: Binding, use: Place): InputError {
    const open = [...this.open];
    const cycle = [...open.slice(open.indexOf(binding)), binding].map((link) => "name" in link && link.name?.text);
    return new InputError(`'${cycle[0]}' is defined in terms of itself: ${cycle.join(" -> ")}`, use);
  }
}

export const parseGiven = (name: string, text: string): ReturnType<typeof parseExpression> =>
  parseExpression({ name: `the value of ${name}`, text });

const isNumber = (value: unknown): boolean => typeof value === "number" && !Number.isNaN(value);

/** Messages about a constant or a variable point at its use. Larger terms stay shared. */
const at = (term: Formula, place: Place): Formula =>
  term.kind === "literal" || term.kind === "variable" ? { ...term, place } : term;

/** The levels that one piece of syntax adds to its term. */
function heightOf(syntax: ExpressionSyntax): number {
  switch (syntax.kind) {
    case "chain":
      return chainHeight(syntax.operators);
    case "cases":
      return Math.min(syntax.conditions.length, 2 * LONGEST_CASCADE);
    case "measure":
    case "quantifier":
    case "filter":
      return QUERY_NESTING;
    default:
      return 1;
  }
}

/** For a namespace in which no query may stand. */
export function refuseQuery({ place }: QuerySyntax): never {
  throw new InputError("this operator belongs in a property", place);
}

export function plain(term: Formula, what: string): Expression {
  if (isExpression(term)) return term;
  throw new InputError(`${what} must depend on the present state alone, without P, S, R, E, A or filter`, term.place);
}

export function missingConstants(names: readonly Name[]): InputError {
  const subject = names.length === 1 ? "the constant %s has" : "the constants %s have";
  const list = listOf(names.map(({ text }) => `'${text}'`));
  const option = names.map(({ text }) => `${text}=...`).join(",");
  return new InputError(`${subject.replace("%s", list)} no value; add \`constants: ${option}\``, names[0].place);
}
