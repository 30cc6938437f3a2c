// From JANI's expressions to checked terms. Calls are expanded.
import type { Formula } from "../ir/formula.js";
import { MAX_NESTING, tooDeep } from "../ir/limits.js";
import type { Expression, ValueType } from "../ir/model.js";
import { suggest } from "../ir/names.js";
import { remember } from "../ir/remember.js";
import { InputError } from "../ir/source.js";
import type { TermTable } from "../ir/term-table.js";
import { cases, literal } from "../ir/terms.js";
import { plain } from "../prism/scope.js";
import type { Names } from "../prism/syntax.js";
import { expectType, widest } from "../prism/typing.js";
import { refuseExtensionOf } from "./extensions.js";
import { isObject, type JsonPlace } from "./json.js";
import { type Operator, operators } from "./operators.js";
import type { DeclaredType, FunctionDeclaration } from "./schema.js";

export type Operation = Readonly<Record<string, unknown>>;
type Located = readonly [json: unknown, place: JsonPlace];

export function valueTypeOf(type: DeclaredType): ValueType {
  const base = typeof type === "string" ? type : type.base;
  return base === "real" ? "double" : base;
}

/** What all the readers of one model or one property share. */
export interface Setting {
  /** The constants, and the global variables. */
  readonly scope: Names;
  readonly terms: TermTable;
  /** Reads an operator of properties; undefined if it is none. */
  readonly query?: (operation: Operation, place: JsonPlace) => Formula | undefined;
}

interface Definition {
  readonly declaration: FunctionDeclaration;
  readonly place: JsonPlace;
  /** By the arguments. */
  readonly results: Map<string, Formula>;
}

/** Reads expressions in one scope: the document's, an automaton's or a function's. */
export class ExpressionReader {
  private readonly functions = new Map<string, Definition>();
  private readonly nesting: { depth: number; calls: number };

  constructor(
    private readonly setting: Setting,
    /** These come before the names of any outer scope. */
    private readonly names: ReadonlyMap<string, Formula> = new Map(),
    private readonly outer?: ExpressionReader,
  ) {
    this.nesting = outer?.nesting ?? { depth: 0, calls: 0 };
  }

  inner(names: ReadonlyMap<string, Formula>): ExpressionReader {
    return new ExpressionReader(this.setting, names, this);
  }

  /** `owner` is the place of the document or the automaton. */
  withFunctions(declarations: readonly FunctionDeclaration[] | undefined, owner: JsonPlace): this {
    declarations?.forEach((declaration, index) => {
      const { name } = declaration;
      const place = owner.at("functions", index);
      if (this.functions.has(name)) throw new InputError(`there is already a function '${name}'`, place.at("name"));
      this.functions.set(name, { declaration, place, results: new Map() });
    });
    return this;
  }

  /** `what` names the role of the expression, as the subject of a message. */
  typed(json: unknown, place: JsonPlace, type: ValueType, what: string): Formula {
    return expectType(this.formula(json, place), type, what, place);
  }

  /** It has this very place, even if it is shared. */
  expression(json: unknown, place: JsonPlace, type: ValueType, what: string): Expression {
    const term = plain(this.typed(json, place, type, what), what);
    return term.place === place ? term : { ...term, place };
  }

  constant(json: unknown, place: JsonPlace, type: ValueType, what: string): number {
    return this.setting.scope.constant({ kind: "foreign", check: () => this.formula(json, place), place }, type, what);
  }

  formula(json: unknown, place: JsonPlace): Formula {
    if (typeof json === "string") return this.lookUp(json, place);
    if (typeof json === "number") return literal(Number.isSafeInteger(json) ? "int" : "double", json, place);
    if (typeof json === "boolean") return literal("bool", Number(json), place);
    if (!isObject(json)) {
      throw new InputError(json === undefined ? "an operand is missing" : "expected an expression", place);
    }
    return this.nested(place, () => this.setting.terms.shared(this.operation(json, place)));
  }

  nested<Result>(place: JsonPlace, read: () => Result): Result {
    const { nesting } = this;
    if (nesting.depth >= MAX_NESTING) {
      const hint = "; a function that calls itself must come to an end whatever the state";
      throw new InputError(tooDeep + (nesting.calls > 1 ? hint : ""), place);
    }
    nesting.depth++;
    try {
      return read();
    } finally {
      nesting.depth--;
    }
  }

  private lookUp(text: string, place: JsonPlace): Formula {
    const own = this.names.get(text);
    if (own) return own.kind === "variable" ? { ...own, place } : own;
    return this.outer?.lookUp(text, place) ?? this.setting.scope.formula({ kind: "name", text, place });
  }

  private operation(json: Operation, place: JsonPlace): Formula {
    const { op, constant } = json;
    if (typeof op !== "string") {
      if (constant === "e" || constant === "π") return literal("double", constant === "e" ? Math.E : Math.PI, place);
      if ("distribution" in json) throw new InputError("sampling from a distribution is not supported", place);
      throw new InputError("expected an expression, which has an 'op' if it is an object", place);
    }
    const operator = operators.get(op);
    if (operator) return this.apply(op, operator, json, place);
    if (op === "ite") return this.conditional(json, place);
    if (op === "call") return this.call(json, place);
    const query = this.setting.query?.(json, place);
    if (query) return query;
    refuseExtensionOf(op, place.at("op"));
    throw new InputError(`the operator '${op}' is not known here`, place.at("op"));
  }

  private apply(op: string, { members, takes, chains, apply }: Operator, json: Operation, place: JsonPlace): Formula {
    const parts: Located[] = [];
    for (const open: Located[] = [[json, place]]; open.length > 0; ) {
      const [part, at] = open.pop() as Located;
      // Arithmetic keeps its order of rounding, so only a connective is taken apart on its right side too.
      const mayChain = chains && (parts.length === 0 || takes === "bool");
      if (!isObject(part) || part.op !== op || (part !== json && !mayChain)) parts.push([part, at]);
      else for (const member of members.toReversed()) open.push([part[member], at.at(member)]);
    }
    const operands = parts.map((part) => this.formula(...part));
    const type = takes !== "alike" ? takes : operands[0].type === "bool" ? "bool" : "double";
    for (const [index, operand] of operands.entries())
      expectType(operand, type, `an operand of ${op}`, parts[index][1]);
    return apply(operands, place);
  }

  private conditional(json: Operation, place: JsonPlace): Formula {
    const [conditions, branches]: [Formula[], Located[]] = [[], []];
    let [rest, at]: Located = [json, place];
    while (isObject(rest) && rest.op === "ite") {
      const condition = this.typed(rest.if, at.at("if"), "bool", "a condition");
      // A function that calls itself ends by a condition that is constant, so there the other branch is not read.
      const isDecided = this.nesting.calls > 0 && condition.kind === "literal" && !Number.isNaN(condition.value);
      if (!isDecided) {
        conditions.push(condition);
        branches.push([rest.then, at.at("then")]);
      }
      const member = isDecided && condition.value === 1 ? "then" : "else";
      [rest, at] = [rest[member], at.at(member)];
    }
    branches.push([rest, at]);
    const values = branches.map((branch) => this.formula(...branch));
    const type = values[0].type === "bool" ? "bool" : "double";
    for (const [index, value] of values.entries()) expectType(value, type, "each branch of ite", branches[index][1]);
    return cases(conditions, values, widest(values), place);
  }

  private call(json: Operation, place: JsonPlace, caller: ExpressionReader = this, known: string[] = []): Formula {
    const { function: name, args } = json;
    if (typeof name !== "string" || !Array.isArray(args))
      throw new InputError("a call needs a 'function' and 'args'", place);
    const definition = this.functions.get(name);
    if (!definition) {
      const names = [...known, ...this.functions.keys()];
      if (this.outer) return this.outer.call(json, place, caller, names);
      throw new InputError(`unknown function '${name}'${suggest(name, names)}`, place.at("function"));
    }
    const { parameters, body, type } = definition.declaration;
    if (args.length !== parameters.length) {
      throw new InputError(`'${name}' has ${parameters.length} parameters, but gets ${args.length}`, place.at("args"));
    }
    const values = parameters.map((parameter, index) =>
      caller.typed(
        args[index],
        place.at("args", index),
        valueTypeOf(parameter.type),
        `the argument '${parameter.name}'`,
      ),
    );
    return remember(definition.results, values.map((value) => this.setting.terms.keyOf(value)).join(), () => {
      const reader = this.inner(new Map(parameters.map((parameter, index) => [parameter.name, values[index]])));
      this.nesting.calls++;
      try {
        return reader.typed(body, definition.place.at("body"), valueTypeOf(type), `the value of '${name}'`);
      } finally {
        this.nesting.calls--;
      }
    });
  }
}
