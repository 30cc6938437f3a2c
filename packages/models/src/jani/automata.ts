// One element of the system: an automaton with a location and local variables of its own.
import type { Assignment, Expression } from "../ir/model.js";
import { suggest } from "../ir/names.js";
import { remember } from "../ir/remember.js";
import { InputError } from "../ir/source.js";
import type { TermTable } from "../ir/term-table.js";
import { binary, cases, junction, literal } from "../ir/terms.js";
import type { ExpressionReader } from "./expressions.js";
import { isObject, type JsonPlace } from "./json.js";
import type { Automaton } from "./schema.js";
import { equals, readsTransient, type Variables, type VariableTerm } from "./variables.js";

/** Those with one index happen at once, and read what the lower ones wrote. */
export interface OrderedAssignment extends Assignment {
  readonly index: number;
}

export interface Destination {
  /** The probability times the edge's rate, if it has one. */
  readonly rate: Expression;
  readonly assignments: readonly OrderedAssignment[];
}

/** Its location is a part of its guard, and that of a destination is an assignment. */
export interface Edge {
  readonly action: string | undefined;
  readonly guard: Expression;
  readonly destinations: readonly Destination[];
  /** What must sum to 1. Undefined where the destinations were written with rates of their own. */
  readonly probabilities: readonly Expression[] | undefined;
  readonly place: JsonPlace;
}

/** What the elements of a system share. */
export interface Surroundings {
  readonly isDiscrete: boolean;
  readonly variables: Variables;
  readonly terms: TermTable;
  readonly reader: ExpressionReader;
  checkAction(name: string, place: JsonPlace): void;
  /** The name in the model of a local variable. */
  localName(instance: string, name: string): string;
}

type EdgeDeclaration = Automaton["edges"][number];

export class Instance {
  readonly reader: ExpressionReader;
  private readonly locations: ReadonlyMap<string, number>;
  /** An automaton with one location needs no variable for it. */
  private readonly location: VariableTerm | undefined;

  constructor(
    readonly name: string,
    readonly automaton: Automaton,
    readonly place: JsonPlace,
    private readonly surroundings: Surroundings,
  ) {
    const { variables } = surroundings;
    const locals = new Map<string, VariableTerm>();
    this.reader = surroundings.reader.inner(locals).withFunctions(automaton.functions, place);
    this.locations = numbered(automaton.locations, "location", place.at("locations"));
    const starts = automaton["initial-locations"].map((start, at) =>
      this.numberOf(start, place.at("initial-locations", at)),
    );
    const high = this.locations.size - 1;
    if (high > 0) {
      const variable = { name: variables.freshName(`${name}_location`), type: "int", low: 0, high, place } as const;
      this.location = variables.add(variable, starts);
    }
    numbered(automaton.variables ?? [], "variable", place.at("variables"));
    automaton.variables?.forEach((declaration, at) => {
      const own = surroundings.localName(name, declaration.name);
      locals.set(declaration.name, variables.declare(declaration, own, place.at("variables", at), this.reader));
    });
    this.giveTransientValues();
  }

  /** `inState` puts the values of the transient variables into a guard, a rate or a probability. */
  edges(inState: (term: Expression) => Expression): Edge[] {
    return this.automaton.edges.map((edge, at) => this.edge(edge, this.place.at("edges", at), inState));
  }

  private giveTransientValues(): void {
    const { variables, terms } = this.surroundings;
    const given = new Map<number, Map<number, Expression>>();
    this.automaton.locations.forEach((location, number) => {
      location["transient-values"]?.forEach((written, at) => {
        const { variable, value, place } = this.assignment(
          written,
          this.place.at("locations", number, "transient-values", at),
        );
        if (variable >= 0)
          throw new InputError(`'${written.ref}' is not transient, so a location cannot set it`, place);
        if (readsTransient(value, terms)) throw new InputError("this must not read a transient variable", value.place);
        const byLocation = remember(given, variable, () => new Map());
        if (byLocation.has(number)) throw new InputError(`'${written.ref}' is set twice in this location`, place);
        byLocation.set(number, value);
      });
    });
    for (const [variable, byLocation] of given) {
      const { givers, term } = variables.transient(variable);
      const conditions = [...byLocation.keys()].map((number) => this.isIn(number, this.place));
      const value = cases(conditions.slice(0, -1), [...byLocation.values()], term.type, term.place);
      givers.push({ when: junction("or", conditions, this.place), value });
    }
  }

  private edge(edge: EdgeDeclaration, place: JsonPlace, inState: (term: Expression) => Expression): Edge {
    const { reader, location, surroundings } = this;
    const { action, guard, rate } = edge;
    if (action !== undefined) surroundings.checkAction(action, place.at("action"));
    // A partner in a synchronisation may leave the rate to the others.
    else if (!rate && !surroundings.isDiscrete) throw new InputError("this edge needs a rate", place);
    const source = this.numberOf(edge.location, place.at("location"));
    const { rates, probabilities } = this.ratesOf(edge, place, inState);
    const destinations = edge.destinations.map((destination, index): Destination => {
      const at = place.at("destinations", index);
      const assignments = this.assignments(destination.assignments ?? [], at.at("assignments"));
      const target = this.numberOf(destination.location, at.at("location"));
      if (location && target !== source) {
        assignments.push({ variable: location.index, value: literal("int", target, at), index: 0, place: at });
      }
      return { rate: rates[index], assignments };
    });
    const conditions = [this.isIn(source, place)];
    if (guard) conditions.push(inState(reader.expression(guard.exp, place.at("guard", "exp"), "bool", "a guard")));
    return { action, guard: junction("and", conditions, place.at("guard")), destinations, probabilities, place };
  }

  private ratesOf(
    { rate, destinations }: EdgeDeclaration,
    place: JsonPlace,
    inState: (term: Expression) => Expression,
  ) {
    const { terms, isDiscrete } = this.surroundings;
    const number = (json: unknown, at: JsonPlace, what: string) =>
      inState(this.reader.expression(json, at, "double", what));
    const total = rate && number(rate.exp, place.at("rate", "exp"), "a rate");
    const written = destinations.map(({ probability = { exp: 1 } }, index) => ({
      exp: probability.exp,
      at: place.at("destinations", index, "probability", "exp"),
    }));
    // Tools write a branch of the rate r as the probability r / total, which is undefined where the total is 0.
    const shares = written.flatMap(({ exp, at }) => {
      if (!total || isDiscrete || !isObject(exp) || exp.op !== "/") return [];
      const cancels = terms.keyOf(number(exp.right, at.at("right"), "an operand of /")) === terms.keyOf(total);
      return cancels ? [number(exp.left, at.at("left"), "an operand of /")] : [];
    });
    if (shares.length === written.length) return { rates: shares, probabilities: undefined };
    const probabilities = written.map(({ exp, at }) => number(exp, at, "a probability"));
    const rates = total ? probabilities.map((probability) => product(total, probability)) : probabilities;
    return { rates, probabilities };
  }

  private assignments(written: readonly { ref: string; value: unknown; index?: number }[], place: JsonPlace) {
    const seen = new Set<string>();
    return written.map(({ ref, value, index = 0 }, at): OrderedAssignment => {
      if (seen.has(`${index} ${ref}`)) throw new InputError(`'${ref}' is set twice with one index`, place.at(at));
      seen.add(`${index} ${ref}`);
      return { ...this.assignment({ ref, value }, place.at(at)), index };
    });
  }

  private assignment({ ref, value }: { ref: string; value: unknown }, place: JsonPlace): Assignment {
    const target = this.reader.formula(ref, place.at("ref"));
    if (target.kind !== "variable") throw new InputError(`'${ref}' is not a variable`, place.at("ref"));
    const checked = this.reader.expression(value, place.at("value"), target.type, `the new value of '${ref}'`);
    return { variable: target.index, value: checked, place };
  }

  private isIn(number: number, place: JsonPlace): Expression {
    return this.location ? equals(this.location, number, place) : literal("bool", 1, place);
  }

  private numberOf(location: string, place: JsonPlace): number {
    return numberIn(this.locations, location, "location", place);
  }
}

export function product(a: Expression, b: Expression): Expression {
  const isOne = (term: Expression): boolean => term.kind === "literal" && term.value === 1;
  return isOne(b) ? a : isOne(a) ? b : binary("times", [a, b], "double", a.place);
}

/** The positions of some declarations, by their names, which must differ. */
export function numbered(
  declarations: readonly { name: string }[],
  kind: string,
  place: JsonPlace,
): Map<string, number> {
  const numbers = new Map<string, number>();
  declarations.forEach(({ name }, at) => {
    if (numbers.has(name)) throw new InputError(`the ${kind} '${name}' is already declared`, place.at(at, "name"));
    numbers.set(name, at);
  });
  return numbers;
}

export function numberIn(numbers: ReadonlyMap<string, number>, name: string, kind: string, place: JsonPlace): number {
  const number = numbers.get(name);
  if (number === undefined) throw new InputError(`unknown ${kind} '${name}'${suggest(name, numbers.keys())}`, place);
  return number;
}
