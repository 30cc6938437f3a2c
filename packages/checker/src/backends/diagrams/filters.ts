// From a value in each state of a set to one value, a set or a list.
import { type Diagram, StateIndex, sourceLevels, ZERO } from "@sojourn/bdd";
import { binaryOperators, type StateSpace } from "@sojourn/models";
import { intervalOf, type Result } from "../../core/index.js";
import type { Filters } from "../../logic/index.js";
import type { Context } from "./context.js";
import { constant, exact, extreme, type Quantity, rangeIn, restrict } from "./quantity.js";

/** `filter(print, ...)` lists no more states than this. */
const MOST_LISTED = 1000;

type Reduction = Parameters<Filters<Diagram, Quantity>["reduce"]>[0];

export function filtersOf(context: Context): Filters<Diagram, Quantity> {
  const { space, manager, reachable } = context;
  return {
    reachable,
    first: (states) => firstOf(space, states),
    count: (states) => space.countStates(states),
    reduce: (operator, values, states, wanted) => restrict(manager, reduce(context, operator, values, states), wanted),
    list: (values, states, isBoolean) => list(context, values, states, isBoolean),
    vector: ({ value, error }, isBoolean) => {
      const index = new StateIndex(manager, reachable, space.bits);
      return { values: index.toVector(value), errors: index.toVector(error), isBoolean };
    },
  };
}

/** The state whose variables, in the order of their declaration, are least. */
export function firstOf(space: StateSpace, states: Diagram): Diagram {
  const { manager, model } = space;
  return model.variables.reduce((rest, { type, place }, index) => {
    const values = space.evaluate({ kind: "variable", type, index, place }, rest);
    const least = rangeIn(manager, values, rest).min;
    const isLeast = manager.where(values, (value) => value === least);
    return manager.and(rest, isLeast);
  }, states);
}

function reduce(context: Context, operator: Reduction, operand: Quantity, states: Diagram): Quantity {
  const { space, manager } = context;
  switch (operator) {
    case "state":
    case "first":
    case "min":
    case "max":
      return constant(manager, extreme(manager, operator === "max" ? "max" : "min", operand, states));
    case "argmin":
    case "argmax":
      return exact(attaining(context, operator === "argmin" ? "min" : "max", operand, states));
    case "count":
    case "sum":
    case "avg": {
      const divisor = operator === "avg" ? Number(space.countStates(states)) : 1;
      const total = (values: Diagram): number => manager.value(manager.sumOver(values, sourceLevels(space.bits)));
      return constant(manager, { value: total(operand.value) / divisor, error: total(operand.error) / divisor });
    }
    case "forall":
      return constant(manager, { value: Number(operand.value === states), error: 0 });
    case "exists":
      return constant(manager, { value: Number(operand.value !== ZERO), error: 0 });
  }
}

/** The states that may hold the extreme. Values that are equal within their errors count as tied. */
function attaining({ manager, space, log }: Context, end: "min" | "max", quantity: Quantity, states: Diagram): Diagram {
  const [low, high] = [0, 1].map((side) =>
    manager.apply((value, error) => intervalOf({ value, error })[side], quantity.value, quantity.error),
  );
  const limit = manager.constant(rangeIn(manager, end === "min" ? high : low, states)[end]);
  const [left, right] = end === "min" ? [low, limit] : [limit, high];
  const tied = manager.and(states, manager.apply(binaryOperators.lessOrEqual, left, right));
  const count = space.countStates(tied);
  if (count > 1n && manager.times(tied, quantity.error) !== ZERO) {
    log.warnings.add(`arg${end} takes ${count} states as tied whose values are equal within their errors`);
  }
  return tied;
}

function list(
  { space, manager, log }: Context,
  quantity: Quantity,
  states: Diagram,
  isBoolean: boolean,
): Result["states"] {
  const entries = [];
  for (let rest = states; rest !== ZERO && entries.length < MOST_LISTED; ) {
    const state = firstOf(space, rest);
    const { value, error } = extreme(manager, "min", quantity, state);
    entries.push({ state: space.describe(state), ...(isBoolean ? { value: value === 1 } : { value, error }) });
    rest = manager.without(rest, state);
  }
  const count = space.countStates(states);
  if (count > MOST_LISTED) log.warnings.add(`only the first ${MOST_LISTED} of ${count} states are listed`);
  return entries;
}
