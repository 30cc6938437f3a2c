// What can be simulated: P, S and R of the start, with plain conditions as their operands, and arithmetic on those.
import { OutOfReachError } from "@sojourn/bdd";
import {
  type Formula,
  isExpression,
  located,
  type Model,
  operandsOf,
  type Place,
  type Query,
  stateNamedBy,
} from "@sojourn/models";

export type Operator = Extract<Query, { kind: "probability" | "steady" | "reward" }>;

export const isOperator = (formula: Formula): formula is Operator =>
  formula.kind === "probability" || formula.kind === "steady" || formula.kind === "reward";

export function inapplicable(message: string): never {
  throw new OutOfReachError(message, { reason: "inapplicable", method: "simulation", alternatives: ["auto"] });
}

export const cannotSimulate = (what: string, place: Place): string => located(`${what} cannot be simulated`, place);

/** The values of the variables, or else why there is no such state to start from. */
export function startOf(model: Model): readonly number[] | string {
  if (model.modules.every(({ commands }) => commands.length === 0))
    return "a chain that is given as a matrix cannot be simulated, as it has no commands";
  if (!model.initialStates) return model.variables.map(({ initial }) => initial);
  const cause =
    "a simulation needs one initial state, with a value for each variable, or a distribution from `initial`";
  return stateNamedBy(model, model.initialStates) ?? located(cause, model.initialStates.place);
}

/** The property and those of its parts that are not inside an operator or an expression. */
export function partsOf(property: Formula): Set<Formula> {
  const parts = new Set([property]);
  for (const part of parts)
    if (!isOperator(part) && !isExpression(part)) for (const inner of operandsOf(part)) parts.add(inner);
  return parts;
}

/** Why a property cannot be simulated, if so. */
export function obstacleIn(property: Formula): string | undefined {
  for (const part of partsOf(property)) {
    if (part.kind === "exists") return cannotSimulate("E or A", part.place);
    if (part.kind === "filter") {
      const isOfStart = part.states.kind === "builtInLabel" && part.states.name === "init";
      if (!isOfStart || /^(arg|print|count|range)/.test(part.operator))
        return cannotSimulate("this filter", part.place);
    }
    if (!isOperator(part)) continue;
    if ("path" in part && "formula" in part.path) return cannotSimulate("an LTL formula", part.place);
    const nested = operandsOf(part).find((operand) => !isExpression(operand));
    if (nested) return cannotSimulate("a nested P, S, R, E, A or filter", nested.place);
  }
  return undefined;
}

export const canSimulate = (model: Model, property?: Formula): boolean =>
  typeof startOf(model) !== "string" && !(property && obstacleIn(property));
