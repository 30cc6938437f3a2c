// Finds the states that cannot matter. Leaving states out lowers P(Y(t) <= y) by at most the chance of entering one of
// them before the time or the reward is used up, and that chance is at most the sum of their risks.
import type { Chain, PagedVector } from "../matrix/index.js";
import type { Vector } from "../runtime/index.js";
import { solveTransientVector } from "../transient/index.js";
import { CALL_COST, greatest, least, MOST_WORK } from "./numbers.js";
import { ceilingOf, latestOf, type PerformabilityOptions, type PerformabilityProblem, type Plan } from "./problem.js";

export interface Trimming {
  /** Ascending, with all starts. */
  readonly kept: Int32Array;
  /** A bound on what any probability of the plan loses. */
  readonly loss: number;
}

/** By state, a bound on the chance of entering it in time; and a part that is not assigned to any state. */
interface Risks {
  readonly byState: Float64Array;
  readonly unassigned: number;
}

/** The exponents of Chernoff's bound. Any are valid; these suit losses of 1e-7 to 1e-12, and need few jumps. */
const REWARD_TILT = 14;
const TIME_TILT = 4;
/** The reward limits a path only if the bound is at most this share of what could be earned. */
const TIGHT_BOUND = 0.25;
/** Solving takes at least this many passes of a transient analysis, so one more is repaid if it may drop as large a share. */
const PASSES_OF_A_SOLVE = 30;
/** The share of the allowance that may stay unassigned. */
const UNASSIGNED_SHARE = 0.1;

export function trim(
  problem: PerformabilityProblem,
  plan: Plan,
  allowance: number,
  options: PerformabilityOptions,
): Trimming {
  const { chain, starts } = problem;
  const combined = new Float64Array(chain.size).fill(Infinity);
  let trimming: Trimming = { kept: Int32Array.from(combined.keys()), loss: 0 };
  let unassigned = 0;
  for (const risksOf of [risksWithinReward, risksWithinTime]) {
    if (starts.length === chain.size || trimming.kept.length * PASSES_OF_A_SOLVE < chain.size) break;
    const risks = risksOf(problem, plan, UNASSIGNED_SHARE * allowance, options);
    if (!risks) continue;
    unassigned += risks.unassigned;
    for (let state = 0; state < chain.size; state++) combined[state] = Math.min(combined[state], risks.byState[state]);
    for (const start of starts) combined[start] = Infinity;
    trimming = dropSafest({ byState: combined, unassigned }, allowance);
  }
  return trimming;
}

function dropSafest({ byState, unassigned }: Risks, allowance: number): Trimming {
  const ascending = byState.toSorted();
  let firstKept = 0;
  for (let sum = unassigned; sum + ascending[firstKept] <= allowance; firstKept++) sum += ascending[firstKept];
  const kept: number[] = [];
  let loss = unassigned;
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

/**
 * A path that arrives at the time u <= t with the reward v <= y has exp(a (1 - v / y) + b (1 - u / t)) >= 1. The mean
 * of that over the arrivals in a state is e^(a + b) times their number in a chain that dies at the rate a r / y + b / t.
 * Rewards are counted above the least rate, and impulses not at all.
 */
function risksWithinReward(problem: PerformabilityProblem, plan: Plan, allowance: number): Risks | undefined {
  const { chain, rewards, impulses, starts } = problem;
  const { workspace, size } = chain;
  const [time, lowest] = [latestOf(plan), least(rewards)];
  const budget = ceilingOf(plan) - least(plan.times.map((each) => lowest * each));
  if (impulses.some(({ reward }) => reward < 0) || budget >= TIGHT_BOUND * (greatest(rewards) - lowest) * time) return;
  if (budget <= 0) return { byState: rewards.map((reward) => (reward === lowest ? Infinity : 0)), unassigned: 0 };

  using arena = workspace.arena();
  const endRates = chain.exitRates.expand(arena.vector(size));
  for (let state = 0; state < size; state++) {
    endRates[state] += (REWARD_TILT * (rewards[state] - lowest)) / budget + TIME_TILT / time;
  }
  const stays = chain.paged(
    arena,
    endRates.map((rate) => 1 / rate),
  );
  // The time spent in each state after exactly so many jumps, and after any number.
  let [spent, next] = [arena.vector(size), arena.vector(size)];
  for (const start of starts) spent[start] = 1 / endRates[start];
  const total = arena.vector(size);
  const gain = Math.exp(REWARD_TILT + TIME_TILT);
  // Past the jumps that the time allows, the other bound is the cheaper one.
  const mostJumps = Math.min(2 * chain.exitRates.maximum * time, MOST_WORK / PASSES_OF_A_SOLVE / chain.cost);
  for (let jumps = 0; jumps <= mostJumps; jumps++) {
    const unassigned = gain * workspace.dot(spent, endRates);
    if (unassigned <= allowance) {
      return { byState: Float64Array.from(total, (stay, state) => gain * stay * endRates[state]), unassigned };
    }
    workspace.axpby(total, 1, total, 1, spent);
    flowInto(chain, spent, next, stays);
    [spent, next] = [next, spent];
  }
  return undefined;
}

/** The expected number of arrivals in each state by the latest time. */
function risksWithinTime(
  { chain, starts }: PerformabilityProblem,
  plan: Plan,
  allowance: number,
  { monitor }: PerformabilityOptions,
): Risks | undefined {
  const [time, rate] = [latestOf(plan), chain.exitRates.maximum];
  if (rate === 0 || PASSES_OF_A_SOLVE * rate * time * (chain.cost + CALL_COST) > MOST_WORK) return undefined;
  const start = new Float64Array(chain.size);
  for (const state of starts) start[state] = 1;
  const { values, errors } = solveTransientVector(
    { chain, side: "left", start, time, accumulated: true },
    { method: "su", epsilon: allowance / (rate * chain.size), absolute: true, monitor },
  );
  using arena = chain.workspace.arena();
  const [spent, arrivals] = [arena.copyOf(values.map((stay, state) => stay + errors[state])), arena.vector(chain.size)];
  flowInto(chain, spent, arrivals, chain.paged(arena, start.fill(1)));
  return { byState: Float64Array.from(arrivals), unassigned: 0 };
}
