// A restriction and a reversal both rest on a vector d > 0 with d Q + s x(0) <= g d. They compute the least such g, so d
// may come from anywhere. The best is the occupancy s x(0) (s I - Q)^-1 with s = 1 / t, for which g = s.
import type { Evolution, TransientProblem, TransientSolution } from "../problem.js";

/** d and s. */
export interface Occupancy {
  readonly values: Float64Array;
  readonly shift: number;
}

/** Another problem, from whose values those of the given one follow. */
export interface Reformulation extends Disposable {
  readonly problem: TransientProblem;
  valuesFrom(values: TransientSolution["values"]): TransientSolution["values"];
}

/** (d Q + s x(0)) / d by state, and g. */
export function growthOf({ chain, start }: Evolution, { values: d, shift }: Occupancy) {
  using arena = chain.workspace.arena();
  const product = arena.vector(chain.size);
  chain.multiply("left", arena.copyOf(d), product);
  const byState = d.map((value, state) => (product[state] + shift * start[state]) / value);
  return { byState, greatest: byState.reduce((most, growth) => Math.max(most, growth), 0) };
}
