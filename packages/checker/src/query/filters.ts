// From a value in each state of a set to one value.
import { type Diagram, sourceLevel, sourceLevels, ZERO } from "@sojourn/bdd";
import { binaryOperators, type FilterOperator, InputError, type Place, type StateSpace } from "@sojourn/models";
import type { Context } from "./context.js";
import { exact, type Quantity, type Reading, rangeIn } from "./quantity.js";

/** The least or the greatest value in a set that is not empty. */
export function extreme({ manager }: Context, end: "min" | "max", quantity: Quantity, states: Diagram): Reading {
  const values = rangeIn(manager, quantity.value, states);
  const value = values[end];
  if (quantity.error === ZERO) return { value, error: 0 };
  // A state that is not the extreme one adds only the part of its error that reaches past the extreme.
  const reach = (own: number, error: number): number =>
    own === value || error === Infinity ? error : Math.max(0, error - Math.abs(own - value));
  const errors = values.min === values.max ? quantity.error : manager.apply(reach, quantity.value, quantity.error);
  return { value, error: rangeIn(manager, errors, states).max };
}

/** The state whose variables, in the order of their declaration, are least. */
export function firstOf(space: StateSpace, states: Diagram): Diagram {
  const { manager, model } = space;
  return model.variables.reduce((rest, { type, place }, index) => {
    const values = space.evaluate({ kind: "variable", type, index, place }, rest);
    const least = rangeIn(manager, values, rest).min;
    return manager.and(
      rest,
      manager.where(values, (value) => value === least),
    );
  }, states);
}

/** The states that may hold the extreme. Values that are equal within their errors count as tied. */
function attaining(context: Context, end: "min" | "max", quantity: Quantity, states: Diagram): Diagram {
  const { manager, space, trace } = context;
  const { minus, plus, lessOrEqual } = binaryOperators;
  const [low, high] = [minus, plus].map((shift) => manager.apply(shift, quantity.value, quantity.error));
  const limit = manager.constant(rangeIn(manager, end === "min" ? high : low, states)[end]);
  const [left, right] = end === "min" ? [low, limit] : [limit, high];
  const tied = manager.and(states, manager.apply(lessOrEqual, left, right));
  const count = space.countStates(tied);
  if (count > 1n && manager.times(tied, quantity.error) !== ZERO) {
    trace.warnings.add(`arg${end} takes ${count} states as tied whose values are equal within their errors`);
  }
  return tied;
}

/** The filters that give the same value in every state, or a set. `operand` is 0 outside `states`. */
export function applyFilter(
  context: Context,
  { operator, place }: { operator: Exclude<FilterOperator, "range" | "print" | "printall">; place: Place },
  operand: Quantity,
  states: Diagram,
): Quantity {
  const { space, manager } = context;
  const constant = ({ value, error }: Reading): Quantity => ({
    value: manager.constant(value),
    error: manager.constant(error),
  });
  const size = space.countStates(states);
  switch (operator) {
    case "min":
    case "max":
      return constant(extreme(context, operator, operand, states));
    case "argmin":
    case "argmax":
      return exact(attaining(context, operator === "argmin" ? "min" : "max", operand, states));
    case "count":
    case "sum":
    case "avg": {
      const divisor = operator === "avg" ? Number(size) : 1;
      const total = (values: Diagram): number => manager.value(manager.sumOver(values, sourceLevels(space.bits)));
      return constant({ value: total(operand.value) / divisor, error: total(operand.error) / divisor });
    }
    case "forall":
      return constant({ value: Number(operand.value === states), error: 0 });
    case "exists":
      return constant({ value: Number(operand.value !== ZERO), error: 0 });
    case "state":
    case "first":
      if (size > 1n) throw new InputError(`this filter needs exactly one state, but ${size} satisfy it`, place);
      return constant(extreme(context, "min", operand, states));
  }
}

/** The states in which a filter needs its operand. */
export function filterStates(space: StateSpace, operator: FilterOperator, states: Diagram, place: Place): Diagram {
  if (states === ZERO) throw new InputError("no reachable state satisfies the condition of this filter", place);
  return operator === "first" ? firstOf(space, states) : states;
}

/** Whether a set has exactly one state: its diagram is then one path that tests every bit. */
export function isSingle({ manager, bits }: StateSpace, states: Diagram): boolean {
  let rest = states;
  for (let bit = 0; bit < bits; bit++) {
    const [low, high] = [0, 1].map((value) => manager.cofactor(rest, sourceLevel(bit), value));
    if (low !== ZERO && high !== ZERO) return false;
    rest = low === ZERO ? high : low;
  }
  return rest !== ZERO;
}
