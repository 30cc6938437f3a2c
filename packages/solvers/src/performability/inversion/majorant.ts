// A bound on the transform at all high frequencies, whatever the impulses. Given the n jumps of the uniformized chain and
// its states, the n + 1 stays are exchangeable. Pair m stays at rates up to r with m stays at rates from r + d on, and
// fix the length L of each pair. It is then split uniformly, which gives the transform at s = a + i w a factor of at most
// g(L) = (1 + (w d L)^2 / 12)^(-1/2). The lengths are negatively associated, so their factors have a mean of at most
// E[g(L)]^m, where L / t has the distribution Beta(2, n - 1).
import type { Majorant } from "../../laplace/index.js";
import { distinct, type RewardModel, rewardClasses, uniformizationRate } from "../model/reward-model.js";
import { leastVisits, occupancy } from "../model/tail-bounds.js";
import { truncationPoint } from "../work.js";

/** The majorant holds for all paths but some of the probability `loss`. */
export interface RewardMajorant {
  readonly majorant: Majorant;
  readonly loss: number;
}

/** E[g(L)] is bounded by a sum over cells of this width, in mean stays, up to this length. */
const CELL = 1 / 16;
const LONGEST_PAIR = 16;

/** No reward rate is negative. Undefined if paths that seldom change their rate are more likely than `loss`. */
export function majorantOf(model: RewardModel, time: number, loss: number): RewardMajorant | undefined {
  const [lower, upper] = separatedRates(model, time);
  let pairs = Infinity;
  for (const isCounted of [(reward: number) => reward >= upper, (reward: number) => reward <= lower]) {
    pairs = Math.min(pairs, leastVisits(model, time, Array.from(model.rewards, isCounted), loss / 3));
    if (pairs === 0) return undefined;
  }
  const jumps = Math.max(2 * LONGEST_PAIR, truncationPoint(uniformizationRate(model) * time, loss / 3));
  // P(L > stays * t / n)
  const survival = (stays: number): number => (1 - stays / jumps) ** (jumps - 1) * (1 + stays - stays / jumps);
  const scale = ((upper - lower) * time) / jumps / Math.sqrt(12);

  function meanFactor(frequency: number): number {
    const factor = (stays: number): number => 1 / Math.hypot(1, frequency * scale * stays);
    let mean = survival(LONGEST_PAIR) * factor(LONGEST_PAIR);
    for (let stays = 0; stays < LONGEST_PAIR; stays += CELL)
      mean += (survival(stays) - survival(stays + CELL)) * factor(stays);
    // E[1 / L] = n / t bounds it too, and tends to 0.
    return Math.min(mean, 1 / (frequency * scale));
  }

  const majorant: Majorant = (x, frequency) => {
    if (x < 0) return { height: Infinity, span: 1, kind: "bound" };
    // From v to 2 v the integral gains at most log 2 times the bound at v. Once that is 1 / (v scale), it halves each time.
    const first = meanFactor(frequency);
    let [doublings, at] = [0, frequency];
    for (; meanFactor(at) < 1 / (at * scale); at *= 2) doublings += (meanFactor(at) / first) ** pairs;
    doublings += 2 * Math.min(1, 1 / (at * scale * first)) ** pairs;
    return { height: first ** pairs, span: Math.LN2 * doublings, kind: "bound" };
  };
  return { majorant, loss };
}

/** Any r and r + d are valid. The bound is best where m d^2 is greatest, and m follows the time spent on either side. */
function separatedRates(model: RewardModel, time: number): [lower: number, upper: number] {
  const rates = distinct(model.rewards);
  const classes = rewardClasses(model.rewards, rates);
  const spent = new Float64Array(rates.length);
  for (const [state, own] of occupancy(model, time).entries()) spent[classes[state]] += own;
  let [low, high] = [0, rates.length - 1];
  let [below, above] = [spent[low], spent[high]];
  let best = { score: -1, low, high };
  while (low < high) {
    const score = Math.min(below, above) * (rates[high] - rates[low]) ** 2;
    if (score > best.score) best = { score, low, high };
    if (below < above) below += spent[++low];
    else above += spent[--high];
  }
  return [rates[best.low], rates[best.high]];
}
