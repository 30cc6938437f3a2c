// What it costs to take rates as equal that differ by rounding. docs/reduction.md derives the bound.
import { isExpression, operandsOf, type Query, SLACK, type StateSpace, semantics } from "@sojourn/models";

/** A chain at the rate q makes more than 2qt + this many jumps with a probability that underflows. */
const SPARE_JUMPS = 2000;

/** Whether the bound below holds for the query. */
export function toleratesSlack(query: Query, { model }: StateSpace): boolean {
  if (!operandsOf(query).every(isExpression)) return false;
  if (query.kind === "reward") return query.path.kind !== "coSafe";
  if (query.kind !== "probability") return query.kind === "steady";
  const { path } = query;
  return path.kind === "until" && !path.reward && !(semantics[model.type].hasDelays && path.time.to < Infinity);
}

/** The relative error that the slack of a lumping can leave in a value. */
export function errorOfSlack(space: StateSpace, horizon: number): number {
  const { manager, rates, bits } = space;
  const states = Number(space.countStates(space.reachable));
  const jumps = horizon > 0 ? horizon * (manager.values(manager.rowSums(rates, bits)).at(-1) ?? 0) : 0;
  return Math.expm1(SLACK * (8 * states + (horizon > 0 ? 3 * jumps + SPARE_JUMPS : 0)));
}
