// Chernoff's bound for quantities that add up along a path: P(X >= x) <= exp(-l x) E[exp(l X)] for every l > 0. The
// expectations are summed over the starts, so that a bound holds for each, and count only the paths that end final.
import type { Vector } from "../../runtime/index.js";
import { greatest, least } from "./numbers.js";
import { forEachTransition, type RewardModel, uniformizationRate } from "./reward-model.js";
import { Stencil } from "./stencil.js";

/** A matrix with this diagonal, and with the model's rates times a factor for their source. */
interface TiltedGenerator {
  readonly diagonal: Float64Array;
  readonly factors?: Float64Array;
}

/** From one exponent that is tried to the next. For a normal tail, the best of them is within 15% of the best of all. */
const EXPONENT_GROWTH = 3;
/** At this exponent, a count of visits has given all that it can. */
const LAST_COUNT_EXPONENT = 8;

/** Passes x (A + shift I)^n with the norm 1, and the logarithm of its true norm, until `visit` returns true. */
function forEachPower(
  model: RewardModel,
  { diagonal, factors }: TiltedGenerator,
  shift: number,
  visit: (n: number, x: Vector, logNorm: number) => boolean,
): void {
  const { workspace, size, starts } = model;
  using arena = workspace.arena();
  const transposed = new Stencil(arena, model, (entry) => {
    for (const [state, own] of diagonal.entries()) entry(state, state, own + shift);
    forEachTransition(model, (source, target, rate) => entry(target, source, rate * (factors?.[source] ?? 1)));
  });
  const [x, next] = [arena.vector(size), arena.vector(size)];
  for (const start of starts) next[start] = 1;
  for (let n = 0, logNorm = 0; ; n++) {
    const norm = workspace.norm(next);
    if (norm === 0) return;
    workspace.axpby(x, 1 / norm, next);
    logNorm += Math.log(norm);
    if (visit(n, x, logNorm)) return;
    transposed.apply(x, next, { stride: 1, pitch: 1, width: 1, from: 0, to: 0 });
  }
}

/** An upper bound on the logarithm of starts exp(A t) final, where no row of A sums to more than `growth`. */
function logExpectation(model: RewardModel, time: number, generator: TiltedGenerator, growth: number): number {
  using arena = model.workspace.arena();
  const final = arena.copyOf(model.final);
  const shift = Math.max(0, -least(generator.diagonal));
  let [logWeight, logSum] = [-shift * time, -Infinity];
  const add = (logTerm: number): void => {
    if (logTerm > -Infinity) logSum = Math.max(logSum, logTerm) + Math.log1p(Math.exp(-Math.abs(logSum - logTerm)));
  };
  forEachPower(model, generator, shift, (n, x, logNorm) => {
    if (n > 0) logWeight += Math.log(time / n);
    add(logWeight + logNorm + Math.log(model.workspace.dot(x, final)));
    // The later terms fall at least geometrically.
    const ratio = ((shift + growth) * time) / (n + 1);
    const logRest = ratio < 1 ? logWeight + logNorm + Math.log(ratio / (1 - ratio)) : Infinity;
    if (logRest > Math.max(logSum, Math.log(Number.MIN_VALUE))) return false;
    add(logRest);
    return true;
  });
  return logSum;
}

/** An x with P(X >= x) <= probability. As a function of l the bound has one minimum. */
function upperEnd(logMean: (exponent: number) => number, first: number, last: number, probability: number): number {
  let best = Infinity;
  for (let exponent = first; exponent <= last; exponent *= EXPONENT_GROWTH) {
    const end = (logMean(exponent) - Math.log(probability)) / exponent;
    if (end >= best) break;
    best = end;
  }
  return best;
}

/** What is earned by staying lies in this range, but for a probability of `loss`. */
export interface RateRange {
  readonly low: number;
  readonly high: number;
  readonly loss: number;
}

export function probableRange(model: RewardModel, time: number, loss: number): RateRange {
  const { rewards, exitRates } = model;
  const certain = { low: least(rewards) * time, high: greatest(rewards) * time, loss: 0 };
  const [lowest, width] = [least(rewards), certain.high - certain.low];
  if (width === 0) return certain;
  // A smaller exponent shows nothing, and a greater one makes the series much longer than that of the chain itself.
  const [first, last] = [-Math.log(loss) / width, (EXPONENT_GROWTH * uniformizationRate(model) * time) / width];
  const [above, below] = [1, -1].map((sign) => {
    const logMean = (exponent: number): number => {
      const diagonal = rewards.map((reward, state) => sign * exponent * (reward - lowest) - exitRates[state]);
      return logExpectation(model, time, { diagonal }, Math.max(0, (sign * exponent * width) / time));
    };
    return sign * upperEnd(logMean, first, last, loss / 2);
  });
  const low = certain.low + Math.max(0, below);
  // The ends cross only if hardly any path ends final.
  return { low, high: Math.max(low, certain.low + Math.min(width, above)), loss };
}

/** But for that probability, the uniformized chain leaves these states at least this often, self-loops included. */
export function leastVisits(model: RewardModel, time: number, isCounted: boolean[], probability: number): number {
  const rate = uniformizationRate(model);
  const logMean = (exponent: number): number => {
    const factors = Float64Array.from(isCounted, (counts) => (counts ? Math.exp(-exponent) : 1));
    const diagonal = factors.map((factor, state) => factor * (rate - model.exitRates[state]) - rate);
    return logExpectation(model, time, { diagonal, factors }, 0);
  };
  if (logMean(LAST_COUNT_EXPONENT) >= Math.log(probability)) return 0;
  const first = -Math.log(probability) / (rate * time);
  return Math.max(0, Math.floor(-upperEnd(logMean, first, LAST_COUNT_EXPONENT, probability)));
}

/** By state, roughly in proportion to the time that is spent there. */
export function occupancy(model: RewardModel, time: number): Float64Array {
  const { workspace, size, exitRates } = model;
  using arena = workspace.arena();
  const [rate, sum] = [uniformizationRate(model), arena.vector(size)];
  forEachPower(model, { diagonal: exitRates.map((exit) => -exit) }, rate, (n, x) => {
    workspace.axpby(sum, 1, sum, 1, x);
    return n >= rate * time;
  });
  return Float64Array.from(sum);
}
