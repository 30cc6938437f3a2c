// What it costs to take rates as equal that differ by a share d (docs/errors.md, "Reductions").
import { isExpression, type Query, SLACK, type StateSpace, semantics } from "@sojourn/models";

/** A chain at the rate q makes more than 2qt + this many jumps with a probability that underflows. */
const SPARE_JUMPS = 2000;

/** The end of the time that a query looks at: 0 if it has none, and undefined if the bound below does not hold for it. */
export function horizonOf(query: Query, { model }: StateSpace): number | undefined {
  if (query.kind === "steady") return isExpression(query.states) ? 0 : undefined;
  if (query.kind === "reward") {
    const { path } = query;
    if (path.kind === "coSafe" || (path.kind === "reach" && !isExpression(path.goal))) return undefined;
    return "time" in path ? path.time : 0;
  }
  if (query.kind !== "probability" || query.path.kind !== "until") return undefined;
  const { hold, goal, time, reward } = query.path;
  if (reward || !isExpression(hold) || !isExpression(goal)) return undefined;
  const horizon = time.to < Infinity ? time.to : time.from;
  return horizon > 0 && semantics[model.type].hasDelays ? undefined : horizon;
}

/** The relative error that the slack of a lumping can leave in a value. */
export function errorOfSlack(space: StateSpace, horizon: number): number {
  const { manager, rates, bits } = space;
  const states = Number(space.countStates(space.reachable));
  const jumps = horizon > 0 ? horizon * (manager.values(manager.rowSums(rates, bits)).at(-1) ?? 0) : 0;
  return Math.expm1(SLACK * (8 * states + (horizon > 0 ? 3 * jumps + SPARE_JUMPS : 0)));
}
