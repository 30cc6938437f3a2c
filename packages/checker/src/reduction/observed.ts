import {
  type Expression,
  type Formula,
  hasNext,
  isExpression,
  type Observation,
  operandsOf,
  type Query,
  type RewardStructure,
} from "@sojourn/models";

/** What a question reads of a model. A reduction has to keep the values of all of it. */
export interface Observed {
  readonly formulas?: readonly Formula[];
  /** With the distribution of what they accumulate. */
  readonly rewards?: readonly RewardStructure[];
  readonly passage?: { readonly from?: Expression; readonly to: Expression };
}

/** The queries among the formulas and within them, and the expressions that are their operands. */
export function partsOf(formulas: readonly Formula[]): { queries: Query[]; expressions: Expression[] } {
  const found = new Set(formulas);
  for (const formula of found)
    if (!isExpression(formula)) for (const operand of operandsOf(formula)) found.add(operand);
  return {
    queries: [...found].filter((formula): formula is Query => !isExpression(formula)),
    expressions: [...found].filter(isExpression),
  };
}

/** A formula that is a plain expression is read over time. */
export function observationOf({ formulas = [], rewards = [] }: Observed): Observation {
  const { queries, expressions } = partsOf(formulas);
  const distributed = [...rewards, ...queries.flatMap(boundedRewardOf)];
  const averaged = queries.flatMap((query) => (query.kind === "reward" ? [query.structure] : []));
  return {
    conditions: expressions.filter(({ kind }) => kind !== "literal"),
    rewards: [...new Set([...distributed, ...averaged])],
    needsImpulses: distributed.length > 0,
    isTimed: distributed.length > 0 || formulas.some(isExpression) || queries.some(isTimed),
    countsJumps: queries.some(countsJumps),
  };
}

/** The greatest finite time in the formulas, or 0. */
export function horizonOf({ formulas = [] }: Observed): number {
  const times = partsOf(formulas).queries.flatMap((query) => {
    if (!("path" in query && "time" in query.path)) return [];
    const { time } = query.path;
    return typeof time === "number" ? [time] : [time.from, time.to];
  });
  return Math.max(0, ...times.filter(Number.isFinite));
}

function boundedRewardOf(query: Query): RewardStructure[] {
  return "path" in query && query.path.kind === "until" && query.path.reward ? [query.path.reward.structure] : [];
}

function isTimed(query: Query): boolean {
  if (query.kind !== "probability" && query.kind !== "exists")
    return query.kind === "steady" || query.kind === "reward";
  if (query.path.kind === "ltl") return false;
  const { from, to, strict = false } = query.path.time;
  return from > 0 || to < Infinity || strict;
}

/** A path that waits for ever has no probability, but it may exist, and consist of jumps that change nothing. */
function countsJumps(query: Query): boolean {
  if (query.kind === "exists" && (query.path.kind === "ltl" || query.path.negated)) return true;
  return "path" in query && hasNext(query.path);
}
