// The `check` question: a row for each property and each point of the constants.
import {
  type Constants,
  checkProperties,
  type Formula,
  InputError,
  type Model,
  parseProperties,
  type Source,
} from "@sojourn/models";
import type { Finding, RowHead } from "../core/index.js";

/** A row that is the value of a formula, unless that is faulty or its value has been found already. */
export type Property = { readonly head: RowHead; readonly warning?: string } & (
  | { readonly formula: Formula }
  | { readonly error: InputError }
  | { readonly finding: Finding }
);

export function* writtenProperties(
  model: Model,
  sources: readonly Source[],
  points: readonly Constants[],
): Generator<Property> {
  const syntax = parseProperties(sources);
  for (const constants of points) {
    const properties = checkProperties(syntax, model, constants);
    if (properties.length === 0)
      throw new InputError(`there is no property in ${sources.at(-1)?.name ?? "the question"}`);
    for (const { measure, ...content } of properties) {
      yield { head: { measure, ...(Object.keys(constants).length > 0 && { constants }) }, ...content };
    }
  }
}
