import type { Expression, RewardStructure } from "../ir/model.js";
import { operandsOf } from "../ir/operands.js";

/** What a reduction has to keep. */
export interface Observation {
  readonly conditions: readonly Expression[];
  /** What each of these earns per time unit in a state, by staying and by leaving. */
  readonly rewards: readonly RewardStructure[];
  /** Whether what single transitions earn matters too, as it does for a distribution. */
  readonly needsImpulses: boolean;
  /** Whether it matters how long things take, and not only in which order they happen. */
  readonly isTimed: boolean;
  /** Whether a jump matters even if it changes nothing that is observed. */
  readonly countsJumps: boolean;
}

/** The literals, variables and labels of the expressions. Parts that are in `seen` are passed over, and the rest added. */
export function leavesOf(expressions: readonly Expression[], seen = new Set<Expression>()): Expression[] {
  const [pending, leaves] = [[...expressions], [] as Expression[]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    const operands = operandsOf(next);
    if (operands.length === 0) leaves.push(next);
    for (const operand of operands) pending.push(operand);
  }
  return leaves;
}

/** The conditions, and those of the rewards with their values. */
export const expressionsOf = ({ conditions, rewards }: Observation): Expression[] => [
  ...conditions,
  ...rewards.flatMap(({ items }) => items.flatMap(({ guard, value }) => [guard, value])),
];

/** The built-in labels that are read. */
export const labelsIn = (observation: Observation): Expression[] =>
  leavesOf(expressionsOf(observation)).filter(({ kind }) => kind === "builtInLabel");
