import type { Model } from "../language/model.js";
import type { Behaviour } from "./composition.js";

/** The variables from the top of the diagrams to the bottom. */
export function orderVariables(model: Model, _behaviour: Behaviour): number[] {
  return model.variables.map((_, index) => index);
}
