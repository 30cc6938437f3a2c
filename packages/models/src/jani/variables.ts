// The variables of a network of automata. A transient one is no part of the state: in terms it has a negative index, until
// its value in a state or on a transition is put in its place.
import type { Expression, ValueType, Variable } from "../ir/model.js";
import { freshName } from "../ir/names.js";
import { InputError, type Place } from "../ir/source.js";
import type { TermTable } from "../ir/term-table.js";
import { binary, cases, literal } from "../ir/terms.js";
import { type ExpressionReader, valueTypeOf } from "./expressions.js";
import type { JsonPlace } from "./json.js";
import { type DeclaredType, SHOWN_NAME, type VariableDeclaration } from "./schema.js";

export type VariableTerm = Extract<Expression, { kind: "variable" }>;

export interface Transient {
  readonly name: string;
  /** Of its label or reward structure. */
  readonly shownName: string;
  readonly term: VariableTerm;
  readonly initial: Expression;
  /** For each automaton whose locations give it a value: when they do, and which. */
  readonly givers: { readonly when: Expression; readonly value: Expression }[];
}

export class Variables {
  readonly ofState: Omit<Variable, "module">[] = [];
  readonly transients: Transient[] = [];
  /** The values that each variable of the state may start with; undefined for all. */
  readonly starts: (readonly number[] | undefined)[] = [];

  /** `taken` holds the names that a local variable must keep clear of. */
  constructor(private readonly taken: Set<string>) {}

  transient(index: number): Transient {
    return this.transients[~index];
  }

  nameOf(index: number): string {
    return (index < 0 ? this.transient(index) : this.ofState[index]).name;
  }

  freshName(wish: string): string {
    return freshName(wish, this.taken);
  }

  declare(declaration: VariableDeclaration, name: string, place: JsonPlace, reader: ExpressionReader): VariableTerm {
    const type = valueTypeOf(declaration.type);
    const given = declaration["initial-value"];
    const at = place.at("initial-value");
    const initial =
      given === undefined ? undefined : reader.constant(given, at, type, `the initial value of '${name}'`);
    const [low, high] = rangeOf(declaration.type, name, place.at("type"), reader);
    if (initial !== undefined && (initial < low || initial > high)) {
      throw new InputError(`the initial value of '${name}', ${initial}, is outside its range [${low}..${high}]`, at);
    }
    if (declaration.transient) {
      if (initial === undefined) throw new InputError(`the transient variable '${name}' needs an initial value`, place);
      const term: VariableTerm = { kind: "variable", type, index: ~this.transients.length, place };
      const shownName = declaration[SHOWN_NAME] ?? name;
      this.transients.push({ name, shownName, term, initial: literal(type, initial, at), givers: [] });
      return term;
    }
    if (type === "double")
      throw new InputError(`a real variable is only supported if it is transient`, place.at("type"));
    return this.add({ name, type, low, high, place }, initial === undefined ? undefined : [initial]);
  }

  add(variable: Omit<Variable, "module" | "initial">, starts: readonly number[] | undefined): VariableTerm {
    const { type, low, high, place } = variable;
    this.starts.push(starts);
    const index = this.ofState.push({ ...variable, initial: starts?.[0] ?? Math.max(low, Math.min(0, high)) }) - 1;
    return { kind: "variable", type, index, place };
  }
}

export function rangeOf(type: DeclaredType, name: string, place: JsonPlace, reader: ExpressionReader): number[] {
  if (typeof type === "string") return type === "bool" ? [0, 1] : [-Infinity, Infinity];
  const [low = -Infinity, high = Infinity] = (["lower-bound", "upper-bound"] as const).map((member) =>
    type[member] === undefined
      ? undefined
      : reader.constant(type[member], place.at(member), valueTypeOf(type), `a bound of '${name}'`),
  );
  if (low > high) throw new InputError(`the range of '${name}', [${low}..${high}], is empty`, place);
  return [low, high];
}

export const readsTransient = (term: Expression, terms: TermTable): boolean => terms.leastVariableIn(term) < 0;

export const equals = (term: Expression, value: number, place: Place): Expression =>
  binary("equal", [term, literal(term.type, value, place)], "bool", place);

/** The value that two automata give a variable at once. It is undefined where they differ. */
export function agreed(a: Expression, b: Expression, type: ValueType): Expression {
  const { place } = b;
  return cases([binary("equal", [a, b], "bool", place)], [a, literal(type, Number.NaN, place)], type, place);
}

/** The value of a transient variable in a state. */
export function valueInState({ term: { type, place }, initial, givers }: Transient): Expression {
  if (givers.length === 0) return initial;
  const { when, value } = givers.reduce((a, b) => ({
    when: binary("or", [a.when, b.when], "bool", place),
    value: cases(
      [a.when],
      [cases([b.when], [agreed(a.value, b.value, type), a.value], type, place), b.value],
      type,
      place,
    ),
  }));
  return cases([when], [value, initial], type, place);
}
