// The `check` question: a row for each property and each point of the constants.
import { type Diagram, ZERO } from "@sojourn/bdd";
import {
  type Constants,
  checkProperties,
  type Formula,
  type Model,
  parseProperties,
  type Source,
} from "@sojourn/models";
import type { Context } from "./context.js";
import { Evaluator } from "./evaluator.js";
import { extreme, filterStates, firstOf } from "./filters.js";
import { type Deferred, type Quantity, restrict } from "./quantity.js";
import type { Result } from "./question.js";
import { type Finding, readingsIn, type Task } from "./rows.js";

/** `filter(print, ...)` lists no more states than this. */
const MOST_LISTED = 1000;

export function checkTasks(model: Model, sources: readonly Source[], points: readonly Constants[]): Task[] {
  const syntax = parseProperties(sources);
  return points.flatMap((constants) =>
    checkProperties(syntax, model, constants).map((property): Task => {
      const head = { measure: property.measure, ...(Object.keys(constants).length > 0 && { constants }) };
      if ("error" in property) return { head, error: property.error };
      return { head, prepare: (context) => prepareProperty(context, property.formula) };
    }),
  );
}

function prepareProperty(context: Context, formula: Formula): Deferred<Finding> {
  const { space, manager } = context;
  const evaluator = new Evaluator(context);
  if (formula.kind === "filter" && formula.operator === "range") {
    const states = filterStates(space, "range", evaluator.states(formula.states), formula.place);
    const values = evaluator.evaluate(formula.operand, states);
    return () => ({ readings: (["min", "max"] as const).map((end) => extreme(context, end, values(), states)) });
  }
  const isListing = formula.kind === "filter" && formula.operator.startsWith("print");
  const listed = isListing ? evaluator.states(formula.states) : ZERO;
  const values = evaluator.evaluate(formula, manager.or(space.initial, listed));
  return () => {
    const quantity = values();
    const shown =
      isListing && formula.operator === "print" ? manager.and(listed, manager.nonZero(quantity.value)) : listed;
    const listing = isListing && { states: list(context, quantity, shown, formula.type === "bool") };
    if (formula.type === "bool")
      return { readings: manager.without(space.initial, quantity.value) === ZERO, ...listing };
    const readings = readingsIn(context, quantity, space.initial);
    return { readings: isSameEverywhere(formula) ? readings.slice(0, 1) : readings, ...listing };
  };
}

function isSameEverywhere(formula: Formula, seen = new Set<Formula>()): boolean {
  if (formula.kind === "filter") return !/^(arg|print)/.test(formula.operator);
  if (formula.kind !== "combination") return formula.kind === "literal";
  return seen.has(formula) || formula.operands.every((operand) => isSameEverywhere(operand, seen.add(formula)));
}

function list(context: Context, quantity: Quantity, states: Diagram, isBoolean: boolean): Result["states"] {
  const { space, manager, trace } = context;
  const entries = [];
  for (let rest = states; rest !== ZERO && entries.length < MOST_LISTED; ) {
    const state = firstOf(space, rest);
    const { value, error } = extreme(context, "min", restrict(manager, quantity, state), state);
    entries.push({ state: space.describe(state), ...(isBoolean ? { value: value === 1 } : { value, error }) });
    rest = manager.without(rest, state);
  }
  const count = space.countStates(states);
  if (count > MOST_LISTED) trace.warnings.add(`only the first ${MOST_LISTED} of ${count} states are listed`);
  return entries;
}
