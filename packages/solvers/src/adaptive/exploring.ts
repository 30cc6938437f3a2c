// Layered uniformization on a chain that is too large to build, or infinite.
import { OutOfReachError } from "@sojourn/bdd";
import type { Monitor } from "../core/index.js";
import type { Horizon } from "../transient/problem.js";
import type { Tally } from "../transient/tally.js";
import { type Pass, passes } from "../uniformization/passes.js";
import { STEP_COST } from "../uniformization/series.js";
import { type ExploredChain, reaching } from "./explored-chain.js";
import { ExploredFront, type SparseVector } from "./explored-front.js";
import { LayeredJumps } from "./layered.js";
import { thriftily } from "./thrifty.js";

/** Multiplications that take some minutes; and steps beyond which the rates are most likely exploding. */
const MOST_WORK = 1e11;
const MOST_STEPS = 1e7;

export interface Exploration extends Horizon {
  readonly chain: ExploredChain;
  readonly start: SparseVector;
  /** The states that keep their mass for ever. Default: none. */
  readonly frozen?: (state: number) => boolean;
  /** The mass that may go missing. */
  readonly allowance: number;
}

/** Nowhere above the true vector, but for the relative error. The mass that is missing is at most `defect`. */
export interface Explored {
  readonly vector: SparseVector;
  readonly defect: number;
  readonly relative: number;
  readonly steps: number;
}

class SparseTally implements Tally<SparseVector> {
  readonly horizons: Horizon[];
  private sums = new Float64Array(1);

  constructor(private readonly problem: Exploration) {
    this.horizons = [problem];
  }

  get vector(): SparseVector {
    const states = Int32Array.from(this.sums.keys()).filter((state) => this.sums[state] > 0);
    return { states, masses: Float64Array.from(states, (state) => this.sums[state]) };
  }

  add({ states, masses }: SparseVector, [share]: Float64Array): void {
    if (share === 0) return;
    this.sums = reaching(this.sums, this.problem.chain.size);
    for (let at = 0; at < states.length; at++) this.sums[states[at]] += share * masses[at];
  }

  allowance(): number {
    return this.problem.allowance;
  }

  forecast(): number {
    return this.problem.allowance;
  }

  clear(): void {
    this.sums.fill(0);
  }
}

/** The distribution at a time, or its integral up to that time. */
export function explore(problem: Exploration, monitor?: Monitor): Explored {
  const { chain, start, frozen = () => false, time, allowance } = problem;
  const front = new ExploredFront(chain, start, frozen);
  const tally = new SparseTally(problem);
  const pass = thriftily(
    time,
    (limits, control) => {
      const jumps = (negligible: number) =>
        new LayeredJumps(tally.horizons, { ...limits, ceiling: front.ceiling }, negligible);
      const options = { ...control, epsilon: allowance, absolute: true, monitor };
      return passes(front, tally, { method: "lu", smallestAnswer: 1, jumps }, options).next().value as Pass;
    },
    ({ jumps, cost, rate }) => {
      if (jumps.remaining * (cost + STEP_COST) <= MOST_WORK && jumps.remaining <= MOST_STEPS) return false;
      throw new OutOfReachError(
        `The states that hold mass have exit rates up to ${rate.toPrecision(2)}, and following them until the time ` +
          `${time} would take too long. Bound the variables, so that the chain can be built.`,
      );
    },
  );
  return { vector: tally.vector, defect: pass.defects[0], relative: pass.relative, steps: pass.stats.iterations ?? 0 };
}
