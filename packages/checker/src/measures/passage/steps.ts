// A passage in a `dtmc`. Its probability and moments are those of a process whose delays are all 1. Its distribution
// comes from the powers of the matrix, and its density is the probability of arriving at just that step.
import { ZERO } from "@sojourn/bdd";
import {
  type Accuracy,
  type Passage,
  PassageTime,
  type Solved,
  type Table,
  tuning,
  type WeightedStart,
  weakest,
} from "@sojourn/solvers";
import { type Numerics, SubChain } from "../../backends/index.js";
import { wholeQuantile } from "../whole-quantile.js";

export class StepPassageTime extends PassageTime {
  constructor(
    private readonly numerics: Numerics,
    private readonly steps: Passage,
    private readonly sources: WeightedStart,
  ) {
    super(steps, sources, numerics.accuracy);
  }

  override get usesTransform(): boolean {
    return false;
  }

  override quantile(level: number): Solved {
    const mass = this.probability();
    if (level >= mass.value - mass.error.size) return super.quantile(level);
    using flow = this.arrivals();
    let last: Solved = mass;
    const cdf = (times: readonly number[]) => {
      const found = flow.at(times, true, { epsilon: tuning.discrete.search.epsilon, absolute: false });
      last = found[found.length - 1];
      return found.map(({ value, error }) => ({ value, error: error.size }));
    };
    const { value, error } = wholeQuantile(cdf, level, Number.MAX_SAFE_INTEGER);
    return { ...last, value, error: { kind: last.error.kind, size: value < Infinity ? error : Infinity } };
  }

  override defaultTimes(): number[] {
    return super.defaultTimes().filter(Number.isInteger);
  }

  override table(times: readonly number[]): Table {
    if (times.length === 0) return { rows: [], jumps: [] };
    const { accuracy } = this;
    using flow = this.arrivals();
    const cdf = flow.at(times, true, accuracy);
    const density = flow.at(
      times.map((time) => Math.max(0, time - 1)),
      false,
      accuracy,
    );
    const rows = times.map((time, at) => ({
      cdf: cdf[at],
      density: time > 0 ? { ...density[at], allowed: accuracy.epsilon } : undefined,
    }));
    return { rows, jumps: [] };
  }

  /** The probability that the step after a time enters the target, or if `accumulated`, that an earlier one has. */
  private arrivals() {
    const { index, rates, target } = this.steps.region;
    const { manager, bits } = index;
    const { states, weights: masses, error: ofSources } = this.sources;
    // The region may have one more bit than the chain.
    const part = new SubChain(
      { manager, bits, reachable: index.states, rates, deadlocks: ZERO },
      this.numerics.workspace,
      index.states,
    );
    const weights = part.paged(manager.rowSums(manager.times(rates, manager.transpose(target)), bits));
    const start = new Float64Array(index.size);
    for (const [position, state] of states.entries()) start[state] = masses[position];
    return {
      at: (times: readonly number[], accumulated: boolean, accuracy: Accuracy): Solved[] => {
        const solvers = this.numerics.transientSolvers(part, accuracy);
        const { values, method, stats } = solvers.measures({
          side: "left",
          start,
          times,
          measures: [{ weights, accumulated }],
        });
        return values.map(([{ value, error }]) => ({
          value: Math.min(value, 1),
          error: { kind: weakest(error.kind, ofSources.kind), size: error.size + ofSources.size * value },
          method,
          stats,
        }));
      },
      [Symbol.dispose]: () => part[Symbol.dispose](),
    };
  }
}
