// Checks the operators that only properties have.
import { type FilterOperator, type Formula, filterOperators } from "../ir/formula.js";
import type { Model, ValueType } from "../ir/model.js";
import { suggest } from "../ir/names.js";
import { pathOf } from "../ir/paths.js";
import { InputError, type Place } from "../ir/source.js";
import { literal, not, timeIn } from "../ir/terms.js";
import { checkPath, checkRewardPath, checkStructure } from "./check-paths.js";
import type { Scope } from "./scope.js";
import type { ExpressionSyntax, MeasureSyntax, QuerySyntax } from "./syntax.js";
import { expectType } from "./typing.js";

export function checkQuery(syntax: QuerySyntax, scope: Scope, model: Model): Formula {
  const { place } = syntax;
  switch (syntax.kind) {
    case "temporal":
      throw new InputError(
        "a path formula belongs inside P, R, E or A, and is joined to others only by !, &, |, => and <=>",
        place,
      );
    case "measure":
      return checkMeasure(syntax, scope, model);
    case "quantifier": {
      const path = pathOf(checkPath(syntax.body, scope, model));
      if (syntax.operator === "E") return { kind: "exists", type: "bool", path, place };
      return not({ kind: "exists", type: "bool", path: { ...path, negated: !path.negated }, place });
    }
    case "filter": {
      const { text, place: namePlace } = syntax.operator;
      const name = text === "+" ? "sum" : text === "&" ? "forall" : text === "|" ? "exists" : text;
      const operator = filterOperators.find((known) => known === name);
      if (!operator) throw new InputError(`unknown filter '${text}'${suggest(text, filterOperators)}`, namePlace);
      return checkFilter(operator, scope.formula(syntax.operand), syntax.states, scope, place);
    }
  }
}

/** What a filter takes, unless it takes anything, and what it gives, unless that is what it took. */
const filterTypes: Partial<Record<FilterOperator, readonly [ValueType, ValueType?]>> = {
  min: ["double"],
  max: ["double"],
  sum: ["double"],
  range: ["double"],
  avg: ["double", "double"],
  argmin: ["double", "bool"],
  argmax: ["double", "bool"],
  count: ["bool", "int"],
  forall: ["bool"],
  exists: ["bool"],
};

function checkFilter(
  operator: FilterOperator,
  operand: Formula,
  states: ExpressionSyntax | null,
  scope: Scope,
  place: Place,
): Formula {
  const checked = states ? scope.typed(states, "bool", "the states of a filter") : literal("bool", 1, place);
  return typeFilter(operator, operand, checked, place);
}

export function typeFilter(operator: FilterOperator, operand: Formula, states: Formula, place: Place): Formula {
  const [takes, type = operand.type] = filterTypes[operator] ?? [operand.type];
  expectType(operand, takes, `the operand of the filter ${operator}`);
  return { kind: "filter", type, operator, operand, states, place };
}

function checkMeasure(syntax: MeasureSyntax, scope: Scope, model: Model): Formula {
  const { threshold, filter, place } = syntax;
  let formula = checkQuantity(syntax, scope, model);
  if (threshold) {
    const bound = scope.constant(threshold.bound, "double", "a threshold");
    if (formula.kind !== "reward" && (bound < 0 || bound > 1)) {
      throw new InputError(
        `the threshold on a probability must lie in [0, 1], but it is ${bound}`,
        threshold.bound.place,
      );
    }
    formula = { kind: "threshold", type: "bool", measure: formula, relation: threshold.relation, bound, place };
  }
  if (!filter) return formula;
  const extremes = new Set(filter.extremes);
  const operator = threshold ? "forall" : extremes.size === 2 ? "range" : (filter.extremes[0] ?? "state");
  return checkFilter(operator, formula, filter.states, scope, place);
}

function checkQuantity(syntax: MeasureSyntax, scope: Scope, model: Model): Formula {
  const head = { type: "double", place: syntax.place } as const;
  switch (syntax.operator) {
    case "P":
      return { ...head, kind: "probability", path: pathOf(checkPath(syntax.body, scope, model)) };
    case "S":
      return { ...head, kind: "steady", states: scope.typed(syntax.body, "bool", "the operand of S") };
    case "R": {
      const structure = checkStructure(syntax.structure, scope, model, syntax.place);
      return { ...head, kind: "reward", structure, path: checkRewardPath(syntax.body, scope, model) };
    }
    case "T":
      if (syntax.body.kind !== "temporal" || syntax.body.operator !== "F" || syntax.body.bounds.length > 0) {
        throw new InputError("T takes F without a bound", syntax.body.place);
      }
      return {
        ...head,
        kind: "reward",
        structure: timeIn(literal("bool", 1, syntax.place)),
        path: checkRewardPath(syntax.body, scope, model),
      };
  }
}
