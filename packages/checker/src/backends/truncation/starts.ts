// A truncation grows from one state. A question may start from several, or from one that is not initial.
import { type Expression, type Model, solutionsOf, stateNamedBy } from "@sojourn/models";
import { tuning } from "@sojourn/solvers";
import { cannotGive } from "./split.js";

export const startingIn = (model: Model, values: readonly number[]): Model => ({
  ...model,
  variables: model.variables.map((variable, at) => ({ ...variable, initial: values[at] })),
  initialStates: undefined,
});

/** The model once for each of its initial states. */
export function startsOf(model: Model): Model[] {
  if (!model.initialStates) return [model];
  const starts: Model[] = [];
  for (const values of solutionsOf(model, model.initialStates)) {
    if (starts.push(startingIn(model, values)) > tuning.truncation.mostStarts) cannotGive("so many initial states");
  }
  return starts;
}

export function soleStartOf(model: Model): Model {
  const [start, other] = startsOf(model);
  return other ? cannotGive("this from several initial states") : start;
}

/** The starts that a condition names, if it is "init" or gives every variable its value. That state is taken to be reached. */
export function startsNamed(model: Model, condition: Expression): Model[] | undefined {
  if (condition.kind === "builtInLabel" && condition.name === "init") return startsOf(model);
  const values = stateNamedBy(model, condition);
  return values && [startingIn(model, values)];
}
