import { type Entries, shortestPaths } from "../../matrix/index.js";
import { fits, least } from "./numbers.js";
import { forEachTransition, type RewardModel } from "./reward-model.js";

/**
 * By start, whether P(Y(time) <= bound) is exactly 0, which no finite part of a series can show. Undefined if the graph
 * has not told within `passes`.
 */
export function impossibleStarts(
  model: RewardModel,
  time: number,
  bound: number,
  passes: number,
): boolean[] | undefined {
  const { rewards, impulses, final } = model;
  if (least(impulses) < 0) return undefined;
  const edges: Entries = (visit) =>
    forEachTransition(model, (source, target, _rate, kind) => visit(source, target, impulses[kind]));
  const steadyEdges: Entries = (visit) =>
    edges((source, target, impulse) => rewards[source] === rewards[target] && visit(source, target, impulse));
  // The least impulses on a way to a final state: on any way, and on one that keeps its reward rate.
  const ends = final.map((weight) => (weight > 0 ? 0 : Infinity));
  const [anyWay, steadyWay] = [edges, steadyEdges].map((each) => shortestPaths(each, ends, passes));
  // The infimum of Y(time): a path may spend nearly all its time in its cheapest state.
  const waiting = anyWay?.map((impulse, state) => impulse + rewards[state] * time);
  const infimum = waiting && shortestPaths(edges, waiting, passes);
  if (!steadyWay || !infimum) return undefined;
  return model.starts.map((start) => {
    const hasAtom = steadyWay[start] < Infinity && fits(rewards[start] * time, steadyWay[start], bound);
    return !hasAtom && fits(bound, 0, infimum[start]);
  });
}
