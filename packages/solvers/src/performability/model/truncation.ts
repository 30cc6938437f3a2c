// Truncation of the state space. Leaving states out lowers P(Y(t) <= y) by at most the probability of entering one of
// them before the time or the reward is used up, and that is at most the sum of bounds for the single states.
import { type Monitor, tuning } from "../../core/index.js";
import type { Chain, PagedVector } from "../../matrix/index.js";
import type { Vector } from "../../runtime/index.js";
import { uniformize } from "../../transient/index.js";
import { type PerformabilityProblem, type Plan, rewardBudget } from "../problem.js";
import { greatest, least } from "./numbers.js";
import { squaringWork } from "./transform-squaring.js";

export interface Truncation {
  /** Ascending, with all starts. */
  readonly kept: Int32Array;
  /** A bound on what any probability of the plan loses. */
  readonly loss: number;
}

/** By state, a bound on the probability of entering it in time; and the part of the paths that was not followed. */
interface EntryBounds {
  readonly byState: Float64Array;
  readonly remainder: number;
}

export function truncate(problem: PerformabilityProblem, plan: Plan, allowed: number, monitor?: Monitor): Truncation {
  const { chain, starts } = problem;
  const byState = new Float64Array(chain.size).fill(Infinity);
  let truncation: Truncation = { kept: Int32Array.from(byState.keys()), loss: 0 };
  let remainder = 0;
  for (const boundsOf of [entriesWithinReward, entriesWithinTime]) {
    const { passesPerSolve } = tuning.performability;
    if (starts.length === chain.size || truncation.kept.length * passesPerSolve < chain.size) break;
    const bounds = boundsOf(problem, plan, tuning.performability.remainderShare * allowed, monitor);
    if (!bounds) continue;
    remainder += bounds.remainder;
    for (let state = 0; state < chain.size; state++) byState[state] = Math.min(byState[state], bounds.byState[state]);
    for (const start of starts) byState[start] = Infinity;
    truncation = dropLeastLikely({ byState, remainder }, allowed);
  }
  return truncation;
}

function dropLeastLikely({ byState, remainder }: EntryBounds, allowed: number): Truncation {
  const ascending = byState.toSorted();
  let firstKept = 0;
  for (let sum = remainder; sum + ascending[firstKept] <= allowed; firstKept++) sum += ascending[firstKept];
  const kept: number[] = [];
  let loss = remainder;
  for (let state = 0; state < byState.length; state++) {
    if (byState[state] >= ascending[firstKept]) kept.push(state);
    else loss += byState[state];
  }
  return { kept: Int32Array.from(kept), loss: kept.length < byState.length ? loss : 0 };
}

/** y = (x R) * factors, by state: a Jacobi step, with other holding times than the chain's own. */
function flowInto(chain: Chain, x: Vector, y: Vector, factors: PagedVector): void {
  chain.relax({ side: "left", holdingTimes: factors }, x, y);
}

/** The products that a bound may take: one pass of a solve that can just be afforded, or of an inversion by squaring. */
function mostProducts(chain: Chain, time: number): number {
  const { typicalPoints, passesPerSolve } = tuning.performability;
  const squarings = Math.log2(2 + chain.exitRates.maximum * time);
  const solve = Math.min(tuning.work.limit, typicalPoints * 4 * squaringWork(chain, squarings, 6));
  return Math.max(solve / passesPerSolve, tuning.work.negligible) / (chain.cost + tuning.work.stepOverhead);
}

/**
 * Chernoff's bound. A path that arrives at the time u <= t with the reward v <= y has exp(a (1 - v / y) + b (1 - u / t))
 * >= 1. The mean of that over the arrivals in a state is e^(a + b) times their number in a chain that is killed at the
 * rate a r / y + b / t. Rewards are counted above the least rate, and impulses not at all.
 */
function entriesWithinReward(problem: PerformabilityProblem, plan: Plan, allowed: number): EntryBounds | undefined {
  const { chain, rewards, impulses, starts } = problem;
  const { workspace, size } = chain;
  const { rewardExponent, timeExponent, tightBound } = tuning.performability;
  const [time, lowest] = [greatest(plan.times), least(rewards)];
  const budget = rewardBudget(plan, lowest);
  if (impulses.some(({ reward }) => reward < 0) || budget >= tightBound * (greatest(rewards) - lowest) * time) return;
  if (budget <= 0) return { byState: rewards.map((reward) => (reward === lowest ? Infinity : 0)), remainder: 0 };

  using arena = workspace.arena();
  const exitRates = chain.exitRates.expand(arena.vector(size));
  for (let state = 0; state < size; state++) {
    exitRates[state] += (rewardExponent * (rewards[state] - lowest)) / budget + timeExponent / time;
  }
  const holdingTimes = exitRates.map((rate) => 1 / rate);
  const stays = chain.paged(arena, holdingTimes);
  // The time spent in each state after exactly so many jumps, and after any number.
  let [spent, next] = [arena.vector(size), arena.vector(size)];
  for (const start of starts) spent[start] = holdingTimes[start];
  const total = arena.vector(size);
  const factor = Math.exp(rewardExponent + timeExponent);
  // Past the jumps that the time allows, the other bound is the cheaper one.
  const mostJumps = Math.min(2 * chain.exitRates.maximum * time, mostProducts(chain, time));
  for (let jumps = 0; jumps <= mostJumps; jumps++) {
    const remainder = factor * workspace.dot(spent, exitRates);
    if (remainder <= allowed) {
      return { byState: Float64Array.from(total, (stay, state) => factor * stay * exitRates[state]), remainder };
    }
    workspace.axpby(total, 1, total, 1, spent);
    flowInto(chain, spent, next, stays);
    [spent, next] = [next, spent];
  }
  return undefined;
}

/** The expected number of arrivals in each state by the latest time, on the paths that the series follows. */
function entriesWithinTime(
  { chain, starts }: PerformabilityProblem,
  plan: Plan,
  allowed: number,
  monitor?: Monitor,
): EntryBounds | undefined {
  const [time, rate] = [greatest(plan.times), chain.exitRates.maximum];
  if (rate === 0 || rate * time > mostProducts(chain, time)) return undefined;
  using arena = chain.workspace.arena();
  const [start, spent, arrivals] = [0, 1, 2].map(() => arena.vector(chain.size));
  for (const state of starts) start[state] = 1;
  const horizons = [{ time, accumulated: true, sum: spent }];
  uniformize({ operator: chain, rate, side: "left", start, horizons, tail: allowed }, monitor);
  flowInto(chain, spent, arrivals, chain.paged(arena, start.fill(1)));
  return { byState: Float64Array.from(arrivals), remainder: allowed };
}
