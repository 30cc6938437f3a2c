// From the values of a whole property, state by state, to what its row shows.
import type { Formula } from "@sojourn/models";
import type { Deferred, Finding } from "../core/index.js";
import type { Backend } from "./backend.js";
import { Evaluator } from "./evaluator.js";

export type PropertyValue = Pick<Finding, "readings" | "states" | "vector">;

/** Poses the numerical problems of a property. Calling the result solves them. */
export function evaluateProperty<States, Values>(
  backend: Backend<States, Values>,
  property: Formula,
  everyState = false,
): Deferred<PropertyValue> {
  const evaluator = new Evaluator(backend);
  const { stateWise } = evaluator;
  // These filters show their operand in some states, where the others make a value of it.
  const filter =
    property.kind === "filter" && ["range", "print", "printall"].includes(property.operator) ? property : undefined;
  const formula = filter?.operand ?? property;
  const isBoolean = formula.type === "bool";
  const states = filter ? stateWise.filtered(filter) : backend.none;
  const asked = everyState ? backend.filters().reachable : states;
  const start = filter?.operator === "range" ? backend.none : backend.initial;
  // Without an initial distribution, one evaluation serves both.
  const isShared = stateWise === evaluator;
  const byState = stateWise.evaluate(formula, isShared ? backend.or(asked, start) : asked);
  const atStart = isShared ? byState : evaluator.evaluate(formula, start);
  return () => {
    const vector = everyState ? { vector: backend.filters().vector(byState(), isBoolean) } : {};
    if (filter?.operator === "range") {
      const [least, greatest = least] = stateWise.backend.range(byState(), states);
      return { readings: [least, greatest], ...vector };
    }
    const readings = initially(backend, formula, atStart());
    if (!filter) return { readings, ...vector };
    const shown = filter.operator === "print" ? backend.and(states, backend.support(byState())) : states;
    return { readings, states: backend.filters().list(byState(), shown, isBoolean), ...vector };
  };
}

/** A condition must hold in all initial states; a number is a range if it can differ among them. */
function initially<States, Values>(
  backend: Backend<States, Values>,
  formula: Formula,
  values: Values,
): Finding["readings"] {
  if (formula.type === "bool") return backend.without(backend.initial, backend.support(values)) === backend.none;
  const readings = backend.range(values, backend.initial);
  return isSameEverywhere(formula) ? readings.slice(0, 1) : readings;
}

function isSameEverywhere(formula: Formula, seen = new Set<Formula>()): boolean {
  if (formula.kind === "filter") return !/^(arg|print)/.test(formula.operator);
  if (formula.kind !== "combination") return formula.kind === "literal";
  return seen.has(formula) || formula.operands.every((operand) => isSameEverywhere(operand, seen.add(formula)));
}
