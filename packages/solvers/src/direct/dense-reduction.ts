import { OutOfReachError } from "@sojourn/bdd";
import type { Monitor } from "../core/index.js";
import type { Workspace } from "../runtime/index.js";
import { type Graph, type Pivot, SMALLEST_PIVOT } from "./reduction-graph.js";

/** Reducing n states as a dense matrix takes as long as this many sparse updates, times n cubed. */
export const DENSE_COST = 0.02;

// A row is the gain, the leak, and then the rates.
const GAIN = 0;
const LEAK = 1;
const RATES = 2;

/** Removes the states that are left in a graph, from the last to the first. */
export function reduceDense(workspace: Workspace, graph: Graph, monitor: Monitor | undefined): Pivot[] {
  using arena = workspace.arena();
  const states: number[] = [];
  const columns = new Map<number, number>();
  graph.removed.forEach((removed, state) => {
    if (!removed) columns.set(state, RATES + states.push(state) - 1);
  });
  const width = RATES + states.length;
  const matrix = arena.vector(states.length * width);
  const shares = arena.vector(width);
  states.forEach((state, row) => {
    matrix[row * width + GAIN] = graph.gains?.[state] ?? 0;
    matrix[row * width + LEAK] = graph.leaks[state];
    graph.targets[state].forEach((target, entry) => {
      matrix[row * width + (columns.get(target) ?? 0)] = graph.rates[state][entry];
    });
  });
  const rowOf = (index: number): Float64Array => matrix.subarray(index * width, index * width + RATES + index);
  const columnOf = (index: number): Float64Array =>
    new Float64Array(index).map((_, source) => matrix[source * width + RATES + index]);
  const exitOf = (index: number): number =>
    rowOf(index)
      .subarray(LEAK)
      .reduce((sum, rate) => sum + rate, 0);

  const pivots: Pivot[] = [];
  for (let last = states.length - 1; last >= 0; last--) {
    if (!graph.gains && last === 0) return [...pivots, { state: states[0], exit: 1, gain: 1, others: [], rates: [] }];
    // One state of a stationary problem needs no pivot. Let it be the one that is too hard to leave.
    if (!graph.gains && exitOf(last) < SMALLEST_PIVOT) exchangeWithFirst(matrix, states, last);
    const exit = exitOf(last);
    if (exit < SMALLEST_PIVOT) {
      throw new OutOfReachError(`Some states are left at a rate below ${SMALLEST_PIVOT}, too small to compute with.`);
    }
    const row = rowOf(last);
    const others = Int32Array.from(states.slice(0, last));
    const rates = graph.gains ? row.slice(RATES) : columnOf(last);
    const column = graph.keepsColumns ? { others, rates: columnOf(last) } : undefined;
    pivots.push({ state: states[last], exit, gain: row[GAIN], others, rates, column });
    for (let at = 0; at < row.length; at++) shares[at] = row[at] / exit;
    workspace.kernels.eliminateColumn(
      { units: last, cost: last * last },
      { matrix, width, pivot: RATES + last, shares },
    );
    monitor?.progress({ phase: "eliminating the last states", fraction: 1 - (last / states.length) ** 3 });
  }
  return pivots;
}

function exchangeWithFirst(matrix: Float64Array, states: number[], other: number): void {
  const width = RATES + states.length;
  const exchange = (values: Float64Array | number[], a: number, b: number): void => {
    [values[a], values[b]] = [values[b], values[a]];
  };
  for (let column = 0; column < width; column++) exchange(matrix, column, other * width + column);
  for (let row = 0; row <= other; row++) exchange(matrix, row * width + RATES, row * width + RATES + other);
  exchange(states, 0, other);
}
