// The reward Y(n) that a `dtmc` earns in n steps. Each step earns at least the least reward, and Z(n) is the rest.
import type { Diagram } from "@sojourn/bdd";
import { InputError, spacingOf, stepsByReward } from "@sojourn/models";
import { type Provenance, UNIT_ROUNDOFF } from "@sojourn/solvers";
import type { Numerics } from "../backends/index.js";
import { calculate, exactly, type Finding, once, type Reading } from "../core/index.js";
import { momentsOf, type Table, tableOf } from "./counted-steps.js";
import { type RewardLaw, type RewardProblem, rangeOf } from "./reward-law.js";
import { wholeQuantile } from "./whole-quantile.js";

export function rewardInSteps(numerics: Numerics, problem: RewardProblem): RewardLaw {
  const { space, accuracy } = numerics;
  const { earnings, final, times, bounds, levels } = problem;
  const all = stepsByReward(space, earnings, space.reachable);
  const least = all[0].reward;
  const steps = all.map((step) => ({ ...step, reward: step.reward - least }));
  const greatest = steps[steps.length - 1].reward;
  const starts = Array.from({ length: Number(space.countStates(space.initial)) }, (_, start) => start);
  const range = (read: (start: number) => Reading): Reading[] => {
    const readings = starts.map(read);
    return rangeOf(
      space,
      Float64Array.from(readings, ({ value }) => value),
      Float64Array.from(readings, ({ error }) => error),
    );
  };
  const finding = ({ method, stats }: Provenance, readings: Reading[], cancellation = 0): Finding => ({
    method,
    stats,
    readings,
    kind: "bound",
    accuracy,
    cancellation,
  });

  const moments = once(() => momentsOf(numerics, steps, times));
  const meanAt = (time: number, start: number): Reading => moments()(time).at(start, 1);
  const varianceAt = (time: number, start: number): Reading => {
    const mean = meanAt(time, start);
    const { value, error } = calculate("minus", moments()(time).at(start, 0), calculate("times", mean, mean));
    return { value: value > error ? value : 0, error: value > error ? error : error + Math.max(0, value) };
  };

  const unit = once(() => {
    const stray = all.find(({ reward }) => !Number.isSafeInteger(reward));
    if (!stray) return spacingOf(steps.map(({ reward }) => reward));
    throw new InputError(
      `in a dtmc, the distribution needs whole rewards, but a step earns ${stray.reward}; multiply them all by one factor`,
    );
  });
  const countOf = (time: number, bound: number): number =>
    Math.floor(Math.min(bound - time * least, time * greatest) / unit());
  const tableUpTo = (limit: number, ends: Diagram): Table => {
    const counted = steps.map((step) => ({ ...step, reward: step.reward / unit() }));
    // Who has counted c and may end with the limit can still earn limit - c.
    const table = tableOf(numerics, counted, limit, (product) => product.withCounts(ends, 0, limit), times);
    return (time) => {
      const { at, ...provenance } = table(time);
      return { ...provenance, at: (start, count) => at(start, limit - count) };
    };
  };
  const byBound = once(() => {
    const highest = bounds.reduce((a, b) => Math.max(a, b));
    const counts = times.map((time) => countOf(time, highest));
    return tableUpTo(
      counts.reduce((a, b) => Math.max(a, b), 0),
      final ?? space.reachable,
    );
  });
  // By Cantelli's inequality, a quantile is at most sqrt(level / (1 - level)) deviations above the mean.
  const searched = once(() => {
    const level = levels.reduce((a, b) => Math.max(a, b));
    const upper = (read: (start: number) => Reading): number =>
      Math.max(...range(read).map(({ value, error }) => value + error));
    const reachAt = (time: number): number => {
      if (final !== undefined) return time * greatest;
      const spread = Math.sqrt((upper((start) => varianceAt(time, start)) * level) / (1 - level));
      return Math.min(time * greatest, upper((start) => meanAt(time, start)) + spread + unit());
    };
    const limit = Math.floor(times.reduce((most, time) => Math.max(most, reachAt(time)), 0) / unit());
    return { limit, table: tableUpTo(limit, final ?? space.reachable) };
  });

  return {
    cdf(time, bound) {
      const count = countOf(time, bound);
      const isCertain = final === undefined && count * unit() === time * greatest;
      if (count < 0 || isCertain)
        return finding(
          { method: "range", stats: {} },
          range(() => exactly(isCertain)),
        );
      const found = byBound()(time);
      const capped = ({ value, error }: Reading): Reading => ({ value: Math.min(value, 1), error });
      return finding(
        found,
        range((start) => capped(found.at(start, count))),
      );
    },
    quantile(time, level) {
      const { limit, table } = searched();
      const found = table(time);
      const readings = range((start) => {
        const { value, error } = wholeQuantile((counts) => counts.map((count) => found.at(start, count)), level, limit);
        return { value: time * least + unit() * value, error: unit() * error };
      });
      return finding(found, readings);
    },
    mean(time) {
      const base = { value: time * least, error: Number.isInteger(least) ? 0 : Math.abs(time * least) * UNIT_ROUNDOFF };
      const readings = range((start) => calculate("plus", base, meanAt(time, start)));
      return finding(moments()(time), readings, Math.max(0, -base.value));
    },
    variance(time) {
      const readings = range((start) => varianceAt(time, start));
      // A variance of 0 is found as a difference, and so can be held to epsilon only in absolute terms.
      const absolute = accuracy.absolute || readings.some(({ value }) => value === 0);
      return { ...finding(moments()(time), readings), accuracy: { ...accuracy, absolute } };
    },
    [Symbol.dispose]() {},
  };
}
