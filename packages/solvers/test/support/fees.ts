// Models that pay fees per event and a cost per time unit, with their exact distributions.
import { tileEntries } from "@sojourn/bdd";
import { CompressedChain } from "../../src/matrix/index.js";

/**
 * Independent parts: Poisson streams of `fees`, each [amount, rate]; and a unit that is idle until it is called at the
 * rate `calls`, and then costs `cost` per time unit through some `phases`, each of which ends at the rate `speed`.
 */
export interface FeeModel {
  readonly fees: readonly (readonly [number, number])[];
  readonly calls: number;
  readonly phases: number;
  readonly speed: number;
  readonly cost: number;
  readonly time: number;
  /** A switch beside them that earns nothing, with its two rates. */
  readonly quick?: readonly [number, number];
}

export function feeProblem(workspace, { fees, calls, phases, speed, cost, quick }: FeeModel) {
  const length = phases + 1;
  const size = quick ? 2 * length : length;
  const states = [...Array(size).keys()];
  const transitions = (visit) => {
    for (const state of states) {
      const phase = state % length;
      visit(state, state - phase + ((phase + 1) % length), phase === 0 ? calls : speed);
      if (quick) visit(state, (state + length) % size, quick[state < length ? 0 : 1]);
    }
  };
  const loops = (rate) => tileEntries(size, (visit) => states.map((state) => visit(state, state, rate)));
  return {
    chain: new CompressedChain(workspace, size, transitions),
    rewards: Float64Array.from(states, (state) => (state % length === 0 ? 0 : cost)),
    impulses: fees.map(([reward, rate]) => ({ reward, rates: loops(rate) })),
    starts: [0],
  };
}

/** From `first` on, all that exceed 1e-20 of the greatest. */
function poisson(mean: number): { first: number; weights: number[] } {
  const [weights, mode] = [[1], Math.floor(mean)];
  let first = mode;
  for (; first > 0 && weights[0] > 1e-20; first--) weights.unshift((weights[0] * first) / mean);
  for (let n = mode + 1; weights.at(-1) > 1e-20; n++) weights.push((weights.at(-1) * mean) / n);
  const total = weights.reduce((sum, weight) => sum + weight);
  return { first, weights: weights.map((weight) => weight / total) };
}

/** Takacs' formula: the calls within an idle time of t - x must all be served within a busy time of x. */
function costAtMost({ calls, phases, speed, cost, time }: FeeModel, bound: number): number {
  const busy = bound / cost;
  if (bound < 0 || !(busy < time)) return Number(bound >= 0);
  const [called, served] = [poisson(calls * (time - busy)), poisson(speed * busy)];
  const tails = [...served.weights];
  for (let at = tails.length - 2; at >= 0; at--) tails[at] += tails[at + 1];
  const atLeast = (count: number): number => tails[Math.max(0, count - served.first)] ?? 0;
  return called.weights.reduce((sum, weight, at) => sum + weight * atLeast((called.first + at) * phases), 0);
}

export function exactCdf(model: FeeModel, bound: number): number {
  const counts = model.fees.map(([, rate]) => poisson(rate * model.time));
  const from = (stream: number, paid: number): number => {
    // Fees that reach the bound but for rounding are within it.
    if (stream === counts.length) return costAtMost(model, Math.abs(bound - paid) < 1e-12 * bound ? 0 : bound - paid);
    const [{ first, weights }, [amount]] = [counts[stream], model.fees[stream]];
    return weights.reduce((sum, weight, at) => sum + weight * from(stream + 1, paid + (first + at) * amount), 0);
  };
  return from(0, 0);
}

const AMOUNTS = {
  "one fee": [1],
  "several fees": [1, 2.5],
  "near-lattice": [1, 1.01],
  incommensurate: [1, Math.SQRT2],
  "fee as a fixed stay": [],
};

/** Seeded draws: uniform, one of some choices, and log-uniform. */
export function drawing(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1);
  const random = (): number => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return (Math.imul(mixed ^ (mixed >>> 13), 0x85ebca6b) >>> 0) / 2 ** 32;
  };
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const between = (low: number, high: number): number => low * (high / low) ** random();
  return { random, pick, between };
}

/** A model with up to about that many events, and a bound on a step of its distribution, at an end of one, or anywhere. */
export function feeCase(seed: number, mostEvents: number) {
  const { random, pick, between } = drawing(seed);
  const kind = pick(Object.keys(AMOUNTS));
  const [events, unit, time] = [between(2, mostEvents), pick([0.1, 7, 1000]), pick([1, 24, 365])];
  const fees = AMOUNTS[kind].map((amount) => [amount * unit, (events * between(0.3, 1)) / time]);
  const phases = fees.length > 0 ? pick([1, 1, 3]) : pick([30, 100]);
  const cycles = fees.length > 0 ? between(0.3, mostEvents) : Math.min(events, 40);
  const speed = (phases * cycles * (fees.length > 0 ? between(1, 10) : 20)) / time;
  const cost = ((fees.length > 0 ? pick([0, 0.001, 0.3, 0.3, 3, 30]) : 1) * unit) / time;
  const model: FeeModel = { fees, calls: cycles / time, phases, speed, cost, time };
  const typical = (mean: number): number => Math.max(0, mean + 3 * (random() - 0.5) * Math.sqrt(mean));
  const paid = fees.reduce((sum, [amount, rate]) => sum + amount * Math.round(typical(rate * time)), 0);
  const busy = Math.min(time, (typical(cycles) * phases) / (speed + (cycles * phases) / time));
  const offset =
    fees.length > 0 ? pick([0, 1e-4 * cost * time, cost * busy, cost * busy, random() * unit]) : cost * busy;
  return { kind, model, bound: paid + offset };
}
