import type { Formula } from "../ir/formula.js";
import type { Model, RewardStructure } from "../ir/model.js";
import { subformulasOf } from "../ir/operands.js";
import { semantics } from "../ir/semantics.js";

/**
 * The `int` variables that only count: no command depends on them, and nothing that is observed. A chain with such a
 * counter has no steady state, although the rest of it may have one.
 */
export function idleCounters(
  model: Model,
  formulas: readonly Formula[],
  rewards: readonly RewardStructure[],
): number[] {
  if (semantics[model.type].hasDelays) return [];
  const commands = model.modules.flatMap((module) => module.commands);
  const updates = commands.flatMap((command) => command.updates);
  const assignments = updates.flatMap((update) => update.assignments);
  const read = subformulasOf([
    ...formulas,
    ...rewards.flatMap(({ items }) => items.flatMap(({ guard, value }) => [guard, value])),
    ...commands.map(({ guard }) => guard),
    ...updates.map(({ rate }) => rate),
  ]);
  const idle = new Set(model.variables.keys());
  const keep = (variable: number): void => {
    if (!idle.delete(variable)) return;
    const values = assignments.filter((one) => one.variable === variable).map(({ value }) => value);
    for (const part of subformulasOf(values)) read.add(part);
  };
  // An update of a variable with a range may fail.
  for (const [variable, { low, high }] of model.variables.entries())
    if (low > -Infinity || high < Infinity) keep(variable);
  for (const part of read) {
    if (part.kind === "builtInLabel" && part.name === "init") return [];
    if (part.kind === "variable") keep(part.index);
  }
  return [...idle];
}

/** The model in which these variables keep their initial values. It has the same transitions otherwise. */
export function frozen(model: Model, variables: readonly number[]): Model {
  if (variables.length === 0) return model;
  const modules = model.modules.map((module) => ({
    ...module,
    commands: module.commands.map((command) => ({
      ...command,
      updates: command.updates.map((update) => ({
        ...update,
        assignments: update.assignments.filter(({ variable }) => !variables.includes(variable)),
      })),
    })),
  }));
  return { ...model, modules };
}
