// A grid of L cells blurs the bound y by a standard deviation of at most y / sqrt(L). Where F is smooth, the error is a
// series in the variance of that blur. But F has a kink at each reward rate times the time. On one, the series is in the
// standard deviation; beside one, a part of the error follows no series, and has to be bounded instead.
import { SAME_REWARD } from "../model/numbers.js";
import { distinct, forEachTransition, type RewardModel, rewardClasses } from "../model/reward-model.js";

export interface Blur {
  /** The error is a series in (1 / cells) ^ order, and a part of at most `irregular`. */
  readonly order: number;
  irregular(cells: number): number;
}

export function blurAt(model: RewardModel, time: number, bound: number): Blur {
  const kinks = kinksOf(model, time);
  const beside = kinks.filter(({ at }) => Math.abs(at - bound) > SAME_REWARD * bound);
  // A kink of slope m at the distance d adds m E[(blur - d)+]. By Chernoff's bound, the blur gets that far with a
  // probability of at most exp(-L (p - 1 - log p)) for p = kink / y, be it an Erlang variable or a sum of roundings.
  const irregular = (cells: number): number =>
    beside.reduce((sum, { at, slope }) => {
      const reach = Math.exp(-cells * (at / bound - 1 - Math.log(at / bound)));
      return sum + (slope * reach * bound) / Math.sqrt(2 * Math.PI * cells);
    }, 0);
  return { order: beside.length < kinks.length ? 0.5 : 1, irregular };
}

/**
 * The density jumps at r t through the paths that keep the rate r but for one short stay: at the beginning, at the end,
 * or at any time between. Such a stay is left or entered at a bounded rate, and moves Y by at least `gap` per time unit.
 */
function kinksOf(model: RewardModel, time: number): { at: number; slope: number }[] {
  const { rewards, exitRates } = model;
  const rates = distinct(rewards);
  const classes = rewardClasses(rewards, rates);
  const leaving = exitRates.slice();
  // By class: the least and the greatest rate of leaving it, and the greatest of entering it from one state.
  const own = Array.from(rates, () => ({ slowest: Infinity, out: 0, back: 0, gap: Infinity, source: -1, entering: 0 }));
  forEachTransition(model, (source, target, rate) => {
    const [from, to] = [own[classes[source]], own[classes[target]]];
    if (from === to) {
      leaving[source] -= rate;
      return;
    }
    for (const each of [from, to]) each.gap = Math.min(each.gap, Math.abs(rewards[source] - rewards[target]));
    to.entering = rate + (to.source === source ? to.entering : 0);
    [to.source, to.back] = [source, Math.max(to.back, to.entering)];
  });
  for (const [state, rate] of leaving.entries()) {
    const each = own[classes[state]];
    [each.slowest, each.out] = [Math.min(each.slowest, rate), Math.max(each.out, rate)];
  }
  return own.map(({ slowest, out, back, gap }, at) => ({
    at: rates[at] * time,
    slope: (Math.exp(-slowest * time) * (back + out + out * back * time)) / gap,
  }));
}
