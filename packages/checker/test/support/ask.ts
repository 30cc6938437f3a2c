import { Analysis } from "@sojourn/checker";
import { checkModel, parseModel } from "@sojourn/models";
import { Workspace } from "@sojourn/solvers";

const workspace = new Workspace({ threads: 1 });

export function analyse(text, constants = {}, options = {}) {
  return new Analysis(checkModel(parseModel({ name: "model", text }), constants), { workspace, ...options });
}

/** The rows of some properties, on a model's text or on an analysis. */
export function check(model, properties, settings = {}, points = []) {
  const analysis = typeof model === "string" ? analyse(model) : model;
  const sources = [properties].flat().map((text) => ({ name: "property", text }));
  return [...analysis.answer({ kind: "check", properties: sources }, settings, points)];
}
