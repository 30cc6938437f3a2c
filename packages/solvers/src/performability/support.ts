import { fits, least } from "./numbers.js";
import { forEachTransition, type RewardModel } from "./reward-model.js";

/**
 * By start, whether P(Y(time) <= bound) is exactly 0, which no finite part of a series can show. Undefined if the graph
 * has not told within `sweeps` passes.
 */
export function impossibleStarts(
  model: RewardModel,
  time: number,
  bound: number,
  sweeps: number,
): boolean[] | undefined {
  const { rewards, impulses, final } = model;
  if (least(impulses) < 0) return undefined;
  // The least impulses on a way to a final state: on any way, and on one that keeps its reward rate.
  const anyWay = final.map((weight) => (weight > 0 ? 0 : Infinity));
  const levelWay = anyWay.slice();
  // The infimum of Y(time): a path may spend nearly all its time in its cheapest state.
  const lowest = anyWay.map((toll, state) => toll + rewards[state] * time);
  let changed = true;
  const lower = (values: Float64Array, state: number, value: number): void => {
    changed ||= value < values[state];
    values[state] = Math.min(values[state], value);
  };
  for (let sweep = 0; changed; sweep++) {
    if (sweep > sweeps) return undefined;
    changed = false;
    forEachTransition(model, (source, target, _rate, kind) => {
      lower(anyWay, source, impulses[kind] + anyWay[target]);
      if (rewards[source] === rewards[target]) lower(levelWay, source, impulses[kind] + levelWay[target]);
      lower(lowest, source, Math.min(impulses[kind] + lowest[target], anyWay[source] + rewards[source] * time));
    });
  }
  return model.starts.map((start) => {
    const hasAtom = levelWay[start] < Infinity && fits(rewards[start] * time, levelWay[start], bound);
    return !hasAtom && fits(bound, 0, lowest[start]);
  });
}
