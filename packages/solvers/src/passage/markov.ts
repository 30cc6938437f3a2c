// A passage in a Markov chain: by a transient method, or as a semi-Markov process with exponential delays.
import type { Diagram, StateIndex } from "@sojourn/bdd";
import { type Monitor, type Provenance, tolerance, tuning } from "../core/index.js";
import type { Chain, PagedVector } from "../matrix/index.js";
import type { Measure, TransientOptions, TransientProblem, TransientSolution } from "../transient/index.js";
import type { Branch, Curve, CurveUse, Reading, Start } from "./problem.js";

export type TransientSolver = (problem: TransientProblem, options: TransientOptions) => TransientSolution;

/** Where an exit rate is raised to that of a shared delay, a self-loop makes up for it. */
export function exponentialBranches({ manager, bits, states }: StateIndex, rates: Diagram): Branch[] {
  const { mostRates, ratesPerOctave } = tuning.passage.markov;
  const exits = manager.times(states, manager.rowSums(rates, bits));
  const raise = (rate: number): number =>
    Math.max(rate, 2 ** (Math.ceil(ratesPerOctave * Math.log2(rate)) / ratesPerOctave));
  const raised = manager.values(exits).length > mostRates ? manager.map(exits, raise) : exits;
  const selfLoops = manager.apply((rate, exit) => rate - exit, raised, exits);
  const all = manager.plus(rates, manager.times(selfLoops, manager.identity(bits)));
  return manager.values(raised).flatMap((rate): Branch[] => {
    if (rate === 0) return [];
    const weights = manager.map(raised, (own) => (own === rate ? 1 / rate : 0));
    return [{ delay: { family: "exp", parameters: [rate] }, probabilities: manager.times(weights, all) }];
  });
}

export interface MarkovPassage {
  readonly chain: Chain;
  /** By state, the rate into the target. */
  readonly arrivals: PagedVector;
  /** Whether the chain is left in no other way. */
  readonly losesNothing: boolean;
  readonly start: Start;
  readonly use: CurveUse;
}

/** The curves of one passage, among which a policy chooses. */
export interface MarkovCurves {
  readonly passage: MarkovPassage;
  readonly transient: Curve;
  inverted(): Curve;
  /** Whether epsilon limits the absolute error. */
  readonly absolute: boolean;
  readonly monitor?: Monitor;
}

/** The density is the flow into the target, and the distribution function is its integral. */
export class TransientCurve implements Curve {
  provenance: Provenance = { method: "graph", stats: {} };
  readonly isBatched = true;
  private readonly start: Float64Array;

  constructor(
    private readonly passage: MarkovPassage,
    private readonly solveTransient: TransientSolver,
    private readonly options: Omit<TransientOptions, "epsilon">,
  ) {
    this.start = new Float64Array(passage.chain.size);
    for (const [position, state] of passage.start.states.entries()) this.start[state] = passage.start.weights[position];
  }

  read(times: readonly number[], epsilon: number): Reading[] {
    const { chain, arrivals: weights, use } = this.passage;
    const { shortWork, densityFloor } = tuning.passage.markov;
    const options = { ...this.options, epsilon };
    const solve = (...densities: Measure[]): TransientSolution => {
      const measures = [{ weights, accumulated: true }, ...densities];
      return this.solveTransient({ chain, side: "left", start: this.start, times, measures }, options);
    };
    if (use !== "cdf and density") return this.readingsOf(solve());
    // A density owes only an absolute error, and a relative one may need all the steps of uniformization.
    const latest = times.reduce((a, b) => Math.max(a, b), 0);
    if (chain.exitRates.maximum * latest * chain.cost > shortWork) {
      const floored = solve({ weights, floor: Math.min(1, densityFloor * weights.maximum) });
      const isSharp = floored.values.every(([, { value, error }]) => error.size <= tolerance(options, value));
      if (isSharp || !floored.isElementwise) return this.readingsOf(floored);
    }
    return this.readingsOf(solve({ weights }));
  }

  jumpsUpTo(): ReturnType<Curve["jumpsUpTo"]> {
    return { jumps: [], missingMass: 0 };
  }

  private readingsOf({ values, method, stats }: TransientSolution): Reading[] {
    this.provenance = { method, stats };
    return values.map(([cdf, density]) => ({ cdf, density }));
  }
}
