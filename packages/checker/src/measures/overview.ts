// The `steady` and `transient` questions: a property for every label and every reward structure.
import { type Expression, type Formula, InputError, type Model, type RewardPath } from "@sojourn/models";
import { requireSupport } from "../backends/index.js";
import type { RowHead } from "../core/index.js";
import { checkLists } from "./context.js";
import type { Property } from "./properties.js";

/** `S=? [ label ]` and `R=? [ S ]`. */
export function steadyProperties(model: Model): Property[] {
  return overview(model, {}, { kind: "longRun" }, (states) => ({
    kind: "steady",
    type: "double",
    place: states.place,
    states,
  }));
}

/** `P=? [ F=time label ]` and `R=? [ I=time ]`. */
export function* transientProperties(model: Model, times: readonly number[]): Generator<Property> {
  requireSupport(model, "transient");
  checkLists({ times });
  for (const time of times) {
    yield* overview(model, { time }, { kind: "instantaneous", time }, (goal) => {
      const { place } = goal;
      const hold: Expression = { kind: "literal", type: "bool", value: 1, place };
      const path = { negated: false, time: { from: time, to: time }, hold, goal, reward: undefined };
      return { kind: "probability", type: "double", place, path: { kind: "until", ...path } };
    });
  }
}

function overview(
  { labels, rewards }: Model,
  head: Omit<RowHead, "measure">,
  path: RewardPath,
  ofLabel: (label: Expression) => Formula,
): Property[] {
  if (labels.size + rewards.length === 0) {
    throw new InputError("the model has no label and no reward structure to report on; add one, or use check");
  }
  const property = (measure: string, formula: Formula): Property => ({ head: { measure, ...head }, formula });
  return [
    ...[...labels].map(([name, label]) => property(name, ofLabel(label))),
    ...rewards.map((structure, index) =>
      property(structure.name ?? `R{${index + 1}}`, {
        kind: "reward",
        type: "double",
        place: structure.place,
        structure,
        path,
      }),
    ),
  ];
}
