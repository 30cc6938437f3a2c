// Expected values on a `dtmc` together with a counter, from each initial state and each count.
import { type Diagram, ZERO } from "@sojourn/bdd";
import { CountingSpace, type EarningSteps, endlessRates } from "@sojourn/models";
import { type Provenance, solveStepVectors, tuning, UNIT_ROUNDOFF } from "@sojourn/solvers";
import { type Numerics, SubChain } from "../backends/index.js";
import { calculate, exactly, type Reading } from "../core/index.js";

/** For each time, a reading by start and count. */
export type Table = (time: number) => Provenance & { at(start: number, count: number): Reading };

/**
 * Of the reward Z of the steps, E[Z^2] at the count 0, and E[Z] at 1. With b and c the first two moments of what a step earns, E[Z] sums b, and E[Z^2]
 * sums c and twice b times what has been earned before. For the last, a step is marked with a chance in proportion to its
 * reward, which is so small that the rows still sum to 1.
 */
export function momentsOf(numerics: Numerics, steps: readonly EarningSteps[], times: readonly number[]): Table {
  const { space } = numerics;
  const { manager, bits } = space;
  const greatest = steps[steps.length - 1].reward;
  if (greatest === 0) return () => ({ method: "range", stats: {}, at: () => exactly(0) });
  const chance = 2 ** -Math.ceil(Math.log2((greatest * times.reduce((a, b) => Math.max(a, b), 1)) / UNIT_ROUNDOFF) + 4);
  const weighted = (weightOf: (reward: number) => number): Diagram =>
    steps.reduce(
      (sum, { reward, probabilities }) =>
        manager.plus(sum, manager.times(probabilities, manager.constant(weightOf(reward)))),
      ZERO,
    );
  const marking = [
    { reward: 0, probabilities: endlessRates(space) },
    { reward: 1, probabilities: weighted((reward) => chance * reward) },
  ];
  const [squares, doubles] = [weighted((reward) => chance * reward ** 2), weighted((reward) => 2 * reward)].map(
    (matrix) => manager.rowSums(matrix, bits),
  );
  const earned = (product: CountingSpace): Diagram =>
    manager.plus(product.withCounts(squares, 0, 0), product.withCounts(doubles, 1, 1));
  const table = tableOf(numerics, marking, 1, earned, times, true);
  return (time) => {
    const { at, ...provenance } = table(time);
    return {
      ...provenance,
      at: (start, count) => calculate("divide", at(start, count), exactly(count === 0 ? chance : 2)),
    };
  };
}

/** The expected `weights` on the product with a counter, at each time or summed up to it. One pass backward gives all. */
export function tableOf(
  { space, workspace, settings }: Numerics,
  steps: readonly EarningSteps[],
  limit: number,
  weightsOn: (product: CountingSpace) => Diagram,
  times: readonly number[],
  accumulated = false,
): Table {
  workspace.require(2, Number(space.countStates(space.reachable)) * (limit + 1));
  const product = new CountingSpace(space, steps, limit);
  using part = new SubChain(product, workspace, product.withCounts(space.reachable, 0, limit));
  const wanted = part.numbersOf(product.withCounts(space.initial, 0, limit));
  const evolution = {
    chain: part.chain,
    loops: part.loops(),
    side: "right",
    start: part.index.toVector(weightsOn(product)),
  } as const;
  const options = { epsilon: tuning.discrete.search.epsilon, absolute: false, monitor: settings.monitor };
  const solutions = solveStepVectors({ ...evolution, times, accumulated, wanted, kept: wanted }, options);
  const byTime = new Map(times.map((time, at) => [time, solutions[at]]));
  return (time) => {
    const { values, errors, method, stats } = byTime.get(time) ?? solutions[0];
    const at = (start: number, count: number): Reading => {
      const position = start * (limit + 1) + count;
      return { value: values[position], error: errors[position] };
    };
    return { method, stats, at };
  };
}
