// An iteration balances probability within a metastable set long before it does between sets that are joined only by tiny
// rates or by unlikely states, and it then stands still at a wrong vector. The remedy is the aggregation-disaggregation
// step of Koury, McAllister and Stewart, "Iterative methods for computing stationary distributions of nearly completely
// decomposable Markov chains": solve the chain of the sets, and scale each set to its probability there.
import { TripleTable } from "@sojourn/bdd";
import { tuning, UNDERFLOW } from "../../core/index.js";
import { gaussSeidel, type Iteration, SYMMETRIC } from "../../iterative/index.js";
import { type Chain, CompressedChain, groupedBy } from "../../matrix/index.js";
import type { Arena, Vector, Words } from "../../runtime/index.js";
import { flushedFlow } from "../hierarchy.js";
import { CouplingFlows } from "./coupling-flows.js";
import { partitionByAscent } from "./steepest-ascent.js";

/** Gives the stationary vector of an aggregated chain, each element to a small relative error, from a guess. */
export type SolveAggregated = (aggregated: Chain, guess: Float64Array) => Float64Array;

/** The flow from one set to another. */
interface Coupling {
  readonly source: number;
  readonly target: number;
  flow: number;
}

export interface Correction {
  /** The largest relative change of a set whose probability the flows determine. */
  readonly largest: number;
  /** The probability of the other sets, whose flows are near underflow. It is 1 if one of them may hold any. */
  readonly undetermined: number;
}

/** Symmetric sweeps, and then an aggregation-disaggregation step on the metastable sets that their result shows. */
export function blockAggregation(chain: Chain, solve: SolveAggregated): Iteration {
  const { rounds, omega } = tuning.multilevel.blockSmoothing;
  const smoothing = gaussSeidel({ chain, side: "left" }, Array(rounds).fill(SYMMETRIC).flat(), omega);
  return {
    step(iterate) {
      const sweeps = smoothing.step(iterate);
      using sets = new MetastableSets(chain, iterate.current, iterate.spare);
      sets.correct(solve);
      return sweeps;
    },
  };
}

/** The candidates for metastable sets that an iterate x shows: one for each peak of its flow. */
export class MetastableSets implements Disposable {
  /** By state, its set. */
  private readonly labels: Words;
  /** By set, before any correction. */
  private readonly masses: Float64Array;
  private readonly heaviest: number;
  /** Undefined if the chain of the sets is no easier than the full one. */
  private readonly couplings: readonly Coupling[] | undefined;
  private readonly arena: Arena;

  /** `scratch` is overwritten. */
  constructor(
    private readonly chain: Chain,
    private readonly x: Vector,
    scratch: Vector,
  ) {
    using arena = chain.workspace.arena();
    const labels = arena.words(chain.size);
    const flows = chain.exitRates.expand(scratch);
    for (let state = 0; state < chain.size; state++) flows[state] *= x[state];
    const count = partitionByAscent(chain, x, flows, labels);
    const masses = new Float64Array(count);
    for (let state = 0; state < chain.size; state++) masses[labels[state]] += x[state];
    this.labels = labels;
    this.masses = masses;
    this.heaviest = masses.reduce((best, mass, set) => (mass > masses[best] ? set : best), 0);
    const isEasier = count > 1 && count <= tuning.multilevel.mostSetsPerState * x.length;
    this.couplings = isEasier ? this.sumCouplings(scratch) : undefined;
    this.arena = arena.move();
  }

  /**
   * The aggregation-disaggregation step on x, which keeps its sum. If all flow to a set or from it has underflowed, the most
   * that it can be takes its place. So no set is lost, and no flow that doubles can hold is altered.
   */
  correct(solve: SolveAggregated): Correction {
    const { chain, x, labels, masses, heaviest } = this;
    if (!this.couplings) return { largest: 0, undetermined: 0 };
    const flow = flushedFlow(chain);
    const couplings = this.couplings.filter((coupling) => coupling.flow > flow);
    const [isFed, isDrained] = this.connected(couplings);
    masses.forEach((_, set) => {
      if (!isFed[set]) couplings.push({ source: heaviest, target: set, flow });
      if (!isDrained[set]) couplings.push({ source: set, target: heaviest, flow });
    });
    using aggregated = new CompressedChain(chain.workspace, masses.length, (visit) => {
      for (const { source, target, flow } of couplings) visit(source, target, flow / masses[source]);
    });
    const total = masses.reduce((sum, mass) => sum + mass, 0);
    const shares = solve(aggregated, masses);
    const factors = shares.map((share, set) => (share * total) / masses[set]);
    for (let state = 0; state < x.length; state++) x[state] *= factors[labels[state]];

    // A flow is exact if what may be missing from it is less than its rounding.
    const exact = couplings.filter((coupling) => Number.EPSILON * coupling.flow * factors[coupling.source] > flow);
    const [isFedExactly, isDrainedExactly] = this.connected(exact);
    let [largest, undetermined] = [0, 0];
    shares.forEach((share, set) => {
      if (isFedExactly[set] && isDrainedExactly[set]) largest = Math.max(largest, Math.abs(factors[set] - 1));
      else undetermined += isDrained[set] || masses[set] < UNDERFLOW ? share : 1;
    });
    return { largest, undetermined: Math.min(1, undetermined) };
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  /** One for each pair that has any flow. */
  private sumCouplings(scratch: Vector): Coupling[] {
    const { chain, x, labels, masses } = this;
    const known = new TripleTable();
    const couplings: Coupling[] = [];
    const add = (source: number, target: number, flow: number): void => {
      const position =
        known.get(source, target, 0) ?? known.set(source, target, 0, couplings.push({ source, target, flow: 0 }) - 1);
      couplings[position].flow += flow;
    };
    new CouplingFlows(chain, x, labels, masses.length).forAll(add, scratch);
    return couplings;
  }

  /** By set, whether these couplings lead to it from the heaviest one; and whether they lead back. */
  private connected(couplings: readonly Coupling[]): Uint8Array[] {
    const count = this.masses.length;
    const [sources, targets] = [couplings.map(({ source }) => source), couplings.map(({ target }) => target)];
    const search = (from: number[], to: number[]): Uint8Array => {
      const { starts, members } = groupedBy(from, count);
      const isReached = new Uint8Array(count);
      for (const stack = [this.heaviest]; stack.length > 0; ) {
        const set = stack.pop() as number;
        if (isReached[set]) continue;
        isReached[set] = 1;
        for (let at = starts[set]; at < starts[set + 1]; at++) stack.push(to[members[at]]);
      }
      return isReached;
    };
    return [search(sources, targets), search(targets, sources)];
  }
}
