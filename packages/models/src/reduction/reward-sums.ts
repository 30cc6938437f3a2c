// A reward is a sum of items, which the state space adds up in an order that depends on the state. Here they are kept exact.
import { type Diagram, ZERO } from "@sojourn/bdd";
import type { Expression, RewardItem, RewardStructure } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { sumOf } from "../symbolic/folds.js";
import type { StateSpace } from "../symbolic/state-space.js";
import { importInParts } from "./exact-sums.js";
import type { TemporaryManager } from "./temporary-manager.js";

export interface RewardSums {
  /** By staying and by leaving, each in parts. */
  readonly gains: readonly Diagram[];
  readonly losses: readonly Diagram[];
}

const termsOf = (value: Expression): readonly Expression[] =>
  value.kind === "binary" && value.operator === "plus" && value.type === "double" ? value.operands : [value];

/** One for each term of a state reward, and for each action. An imported structure has no items, and stays whole. */
function summandsOf(structure: RewardStructure): RewardStructure[] {
  const groups = new Map<string | number, RewardItem[]>();
  for (const item of structure.items) {
    if (item.action !== undefined) remember(groups, item.action, () => []).push(item);
    else for (const value of termsOf(item.value)) groups.set(groups.size, [{ ...item, value }]);
  }
  return groups.size === 0 ? [structure] : [...groups.values()].map((items) => ({ ...structure, items }));
}

export function rewardSums(temporary: TemporaryManager, space: StateSpace, structure: RewardStructure): RewardSums {
  const { manager } = space;
  const summands = summandsOf(structure).map((summand) => space.rewards(summand));
  const [gains, losses] = [1, -1].map((sign) =>
    (["state", "transition"] as const).map((kind) => {
      const signed = summands.map((rewards) => manager.times(rewards[kind], manager.constant(sign)));
      const parts = signed.map((values) => importInParts(temporary, manager.max(values, ZERO)));
      return sumOf(temporary, parts);
    }),
  );
  return { gains, losses };
}
