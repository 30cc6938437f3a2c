// From the values of a whole property, state by state, to what its row shows.
import type { Formula } from "@sojourn/models";
import type { Deferred, Finding } from "../core/index.js";
import type { Backend } from "./backend.js";
import { Evaluator } from "./evaluator.js";

export type PropertyValue = Pick<Finding, "readings" | "states">;

/** Poses the numerical problems of a property. Calling the result solves them. */
export function evaluateProperty<States, Values>(
  backend: Backend<States, Values>,
  formula: Formula,
): Deferred<PropertyValue> {
  const evaluator = new Evaluator(backend);
  if (formula.kind !== "filter" || !["range", "print", "printall"].includes(formula.operator)) {
    const values = evaluator.evaluate(formula, backend.initial);
    return () => ({ readings: initially(backend, formula, values()) });
  }
  const states = evaluator.filtered(formula);
  if (formula.operator === "range") {
    const values = evaluator.evaluate(formula.operand, states);
    return () => {
      const [least, greatest = least] = backend.range(values(), states);
      return { readings: [least, greatest] };
    };
  }
  const values = evaluator.evaluate(formula.operand, backend.or(backend.initial, states));
  return () => {
    const shown = formula.operator === "print" ? backend.and(states, backend.support(values())) : states;
    const listed = backend.filters().list(values(), shown, formula.type === "bool");
    return { readings: initially(backend, formula.operand, values()), states: listed };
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
