import type { Accumulator } from "../../accumulators.js";
import type { Horizon } from "../../problem.js";
import { grownTo } from "./chain.js";
import type { SparseVector } from "./iterate.js";

/** Keeps the whole vector of one horizon, with a fixed tolerance. */
export class SparseAccumulator implements Accumulator<SparseVector> {
  sums = new Float64Array(1);

  constructor(
    readonly horizons: readonly [Horizon],
    readonly tolerance: () => number,
    readonly predictedTolerance = tolerance,
  ) {}

  get vector(): SparseVector {
    const states = Int32Array.from(this.sums.keys()).filter((state) => this.sums[state] > 0);
    return { states, masses: Float64Array.from(states, (state) => this.sums[state]) };
  }

  add({ states, masses }: SparseVector, _horizons: readonly number[], weights?: Float64Array): void {
    const weight = weights?.[0] ?? 1;
    if (weight === 0) return;
    this.sums = grownTo(this.sums, states.at(-1) ?? 0);
    for (let at = 0; at < states.length; at++) this.sums[states[at]] += weight * masses[at];
  }
}
