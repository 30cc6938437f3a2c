// What the modules can do together, worked out from the text of the model alone.
import type { Command, Composition, Model, Update } from "./model.js";
import { remember } from "./remember.js";

/** One update of one command. */
export interface Branch {
  readonly kind: "branch";
  readonly command: Command;
  readonly update: Update;
}

/** A branch, or a synchronisation: one step from each party's alternatives, all at once. */
export type Step = Branch | { readonly kind: "together"; readonly parties: readonly (readonly Step[])[] };

/** The alternative steps for each action; `""` is no action. An action that is blocked has an empty list. */
export type Behaviour = ReadonlyMap<string, readonly Step[]>;

export function compose(model: Model, composition: Composition = model.composition): Behaviour {
  const steps = new Map<string, Step[]>();
  const add = (action: string, alternatives: readonly Step[]): void => {
    const list = remember(steps, action, () => []);
    for (const step of alternatives) list.push(step);
  };
  switch (composition.kind) {
    case "module":
      for (const command of model.modules[composition.index].commands) {
        add(
          command.action,
          command.updates.map((update) => ({ kind: "branch", command, update })),
        );
      }
      break;
    case "hide":
      for (const [action, inner] of compose(model, composition.inner)) {
        add(composition.actions.includes(action) ? "" : action, inner);
      }
      break;
    case "rename":
      for (const [action, inner] of compose(model, composition.inner))
        add(composition.actions.get(action) ?? action, inner);
      break;
    case "parallel": {
      const { parts, on } = composition;
      for (const [action, parties] of partiesByAction(parts.map((part) => compose(model, part)))) {
        if (action === "" || (on !== "common" && !on.includes(action))) add(action, parties.flat());
        else if (on !== "common" && parties.length < parts.length) add(action, []);
        else add(action, parties.length === 1 ? parties[0] : [{ kind: "together", parties }]);
      }
    }
  }
  return steps;
}

function partiesByAction(behaviours: readonly Behaviour[]): Map<string, (readonly Step[])[]> {
  const parties = new Map<string, (readonly Step[])[]>();
  for (const behaviour of behaviours) {
    for (const [action, steps] of behaviour) remember(parties, action, () => []).push(steps);
  }
  return parties;
}

export function branchesOf(step: Step): Branch[] {
  return step.kind === "branch" ? [step] : step.parties.flat().flatMap(branchesOf);
}

/** Every way to take the step, each as the branches that fire together. */
export function combinationsOf(step: Step): Branch[][] {
  if (step.kind === "branch") return [[step]];
  return step.parties
    .map((alternatives) => alternatives.flatMap(combinationsOf))
    .reduce((chosen, options) => chosen.flatMap((some) => options.map((more) => [...some, ...more])));
}

export function countCombinations(step: Step): number {
  if (step.kind === "branch") return 1;
  const count = (alternatives: readonly Step[]): number =>
    alternatives.reduce((total, alternative) => total + countCombinations(alternative), 0);
  return step.parties.reduce((product, alternatives) => product * count(alternatives), 1);
}
