// A passage in a Markov chain: by a transient method, or as a semi-Markov process with exponential delays.
import type { Diagram, StateIndex } from "@sojourn/bdd";
import { type Provenance, tolerance } from "../core/index.js";
import type { Chain, PagedVector } from "../matrix/index.js";
import { type Measure, solveTransient, type TransientOptions } from "../transient/index.js";
import type { Branch, Curve, Reading, Start } from "./problem.js";

/** With more distinct exit rates than this, each is raised to the next of a few, and a self-loop makes up for it. */
const MOST_DELAYS = 64;
const DELAYS_PER_OCTAVE = 4;
/**
 * A density owes only an absolute error, and a relative one may need uniformization. If that takes more multiplications
 * than the first number, some seconds, it is sought only down to this share of the greatest rate of arrival.
 */
const SHORT_WORK = 3e9;
const DENSITY_FLOOR = 0.01;

export function exponentialBranches({ manager, bits, states }: StateIndex, rates: Diagram): Branch[] {
  const exits = manager.times(states, manager.rowSums(rates, bits));
  const raise = (rate: number): number =>
    Math.max(rate, 2 ** (Math.ceil(DELAYS_PER_OCTAVE * Math.log2(rate)) / DELAYS_PER_OCTAVE));
  const clocks = manager.values(exits).length > MOST_DELAYS ? manager.map(exits, raise) : exits;
  const idling = manager.apply((clock, exit) => clock - exit, clocks, exits);
  const all = manager.plus(rates, manager.times(idling, manager.identity(bits)));
  return manager.values(clocks).flatMap((rate): Branch[] => {
    if (rate === 0) return [];
    const weights = manager.map(clocks, (clock) => (clock === rate ? 1 / rate : 0));
    return [{ delay: { family: "exp", parameters: [rate] }, probabilities: manager.times(weights, all) }];
  });
}

/** The density is the flow into the target, and the distribution function is its integral. */
export class TransientCurve implements Curve {
  provenance: Provenance = { method: "graph", stats: {} };
  readonly readsInOnePass = true;
  private readonly start: Float64Array;

  constructor(
    private readonly chain: Chain,
    private readonly arrivals: PagedVector,
    { states, weights }: Start,
    private readonly options: Omit<TransientOptions, "epsilon">,
  ) {
    this.start = new Float64Array(chain.size);
    for (const [position, state] of states.entries()) this.start[state] = weights[position];
  }

  read(times: readonly number[], epsilon: number, wanted: "cdf" | "both"): Reading[] {
    const { chain, start, arrivals: weights } = this;
    const options = { ...this.options, epsilon };
    const solve = (...measures: Measure[]): Reading[] => {
      const { values, method, stats } = solveTransient({ chain, side: "left", start, times, measures }, options);
      this.provenance = { method, stats };
      return values.map(([cdf, density]) => ({ cdf, density }));
    };
    const arrived = { weights, accumulated: true };
    if (wanted === "cdf") return solve(arrived);
    const latest = times.reduce((a, b) => Math.max(a, b), 0);
    if (chain.exitRates.maximum * latest * chain.cost > SHORT_WORK) {
      const readings = solve(arrived, { weights, floor: Math.min(1, DENSITY_FLOOR * weights.maximum) });
      const isSharp = readings.every(
        ({ density }) => density && density.error.size <= tolerance(options, density.value),
      );
      if (isSharp || this.provenance.method !== "lu") return readings;
    }
    return solve(arrived, { weights });
  }

  jumpsUpTo(): ReturnType<Curve["jumpsUpTo"]> {
    return { jumps: [], missingMass: 0 };
  }
}
