// The `check` question: a row for each property and each point of the constants.
import { type Diagram, ZERO } from "@sojourn/bdd";
import {
  type Constants,
  checkProperties,
  type Formula,
  InputError,
  type Model,
  parseProperties,
  type Source,
} from "@sojourn/models";
import type { Context } from "./context.js";
import { Evaluator } from "./evaluator.js";
import { extreme, filterStates, firstOf } from "./filters.js";
import type { Deferred, Quantity } from "./quantity.js";
import type { Result } from "./question.js";
import { type Finding, readingsIn, type Task } from "./rows.js";

/** `filter(print, ...)` lists no more states than this. */
const MOST_LISTED = 1000;

export function* checkTasks(model: Model, sources: readonly Source[], points: readonly Constants[]): Generator<Task> {
  const syntax = parseProperties(sources);
  for (const constants of points) {
    const properties = checkProperties(syntax, model, constants);
    if (properties.length === 0)
      throw new InputError(`there is no property in ${sources.at(-1)?.name ?? "the question"}`);
    for (const property of properties) {
      const head = { measure: property.measure, ...(Object.keys(constants).length > 0 && { constants }) };
      if ("error" in property) yield { head, error: property.error };
      else yield { head, formula: property.formula, prepare: (context) => prepareProperty(context, property.formula) };
    }
  }
}

function prepareProperty(context: Context, formula: Formula): Deferred<Finding> {
  const { space, manager } = context;
  const evaluator = new Evaluator(context);
  if (formula.kind !== "filter" || !["range", "print", "printall"].includes(formula.operator)) {
    const values = evaluator.evaluate(formula, space.initial);
    return () => ({ readings: initially(context, formula, values()) });
  }
  const states = filterStates(space, formula.operator, evaluator.states(formula.states), formula.place);
  if (formula.operator === "range") {
    const values = evaluator.evaluate(formula.operand, states);
    return () => ({ readings: (["min", "max"] as const).map((end) => extreme(context, end, values(), states)) });
  }
  const values = evaluator.evaluate(formula.operand, manager.or(space.initial, states));
  return () => {
    const shown = formula.operator === "print" ? manager.and(states, manager.nonZero(values().value)) : states;
    const listing = list(context, values(), shown, formula.type === "bool");
    return { readings: initially(context, formula.operand, values()), states: listing };
  };
}

/** A condition must hold in all initial states; a number is a range if it can differ among them. */
function initially(context: Context, formula: Formula, quantity: Quantity): Finding["readings"] {
  const { space, manager } = context;
  if (formula.type === "bool") return manager.without(space.initial, quantity.value) === ZERO;
  const readings = readingsIn(context, quantity, space.initial);
  return isSameEverywhere(formula) ? readings.slice(0, 1) : readings;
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
    const { value, error } = extreme(context, "min", quantity, state);
    entries.push({ state: space.describe(state), ...(isBoolean ? { value: value === 1 } : { value, error }) });
    rest = manager.without(rest, state);
  }
  const count = space.countStates(states);
  if (count > MOST_LISTED) trace.warnings.add(`only the first ${MOST_LISTED} of ${count} states are listed`);
  return entries;
}
