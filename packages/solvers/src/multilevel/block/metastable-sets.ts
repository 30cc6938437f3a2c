// An iteration balances probability within a metastable set long before it does between sets that are joined only by tiny
// rates or by unlikely states, and it then stands still at a wrong vector. The remedy is the aggregation-disaggregation
// step of Koury, McAllister and Stewart, "Iterative methods for computing stationary distributions of nearly completely
// decomposable Markov chains": solve the chain of the sets, and scale each set to its probability there.
import { TripleTable } from "@sojourn/bdd";
import { tuning } from "../../core/index.js";
import { gaussSeidel, type Iteration, SYMMETRIC } from "../../iterative/index.js";
import { type Chain, CompressedChain } from "../../matrix/index.js";
import type { Arena, Vector, Words } from "../../runtime/index.js";
import { CouplingFlows } from "./coupling-flows.js";
import { partitionByAscent } from "./steepest-ascent.js";

/** Sets whose coupling underflows are joined to the heaviest one by these rates, so that their chain is irreducible. */
export const RATE_TO_HEAVIEST = 1e-150;
const RATE_FROM_HEAVIEST = 1e-240;
/** Those rates disturb the share of a set that is lighter than this. */
const LEAST_SHARE = 1e-200;

/** Gives the stationary vector of an aggregated chain, each element to a small relative error, from a guess. */
export type SolveAggregated = (aggregated: Chain, guess: Float64Array) => Float64Array;

/** The flow from one set to another. */
interface Coupling {
  readonly source: number;
  readonly target: number;
  flow: number;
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
  readonly labels: Words;
  /** By set, the state with the most flow. */
  readonly peaks: Uint32Array;
  /** By set, before any correction. */
  readonly masses: Float64Array;
  readonly heaviest: number;
  private readonly couplings: readonly Coupling[];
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
    const heights = new Float64Array(count);
    this.peaks = new Uint32Array(count);
    for (let state = 0; state < chain.size; state++) {
      const set = labels[state];
      masses[set] += x[state];
      if (flows[state] <= heights[set]) continue;
      heights[set] = flows[state];
      this.peaks[set] = state;
    }
    this.labels = labels;
    this.masses = masses;
    this.heaviest = masses.reduce((best, mass, set) => (mass > masses[best] ? set : best), 0);
    const isEasier = count > 1 && count <= tuning.multilevel.mostSetsPerState * x.length;
    this.couplings = isEasier ? this.sumCouplings(scratch) : [];
    this.arena = arena.move();
  }

  /** The aggregation-disaggregation step on x, which keeps its sum. Returns the largest relative correction. */
  correct(solve: SolveAggregated): number {
    const { x, labels } = this;
    if (this.couplings.length === 0) return 0;
    const { factors, largest } = this.corrections(solve, RATE_TO_HEAVIEST);
    for (let state = 0; state < x.length; state++) x[state] *= factors[labels[state]];
    return largest;
  }

  /** Whether sets that are in balance owe that to the rate which stands in for a coupling that underflows. */
  isDecoupled(solve: SolveAggregated): boolean {
    return this.couplings.length > 0 && this.corrections(solve, RATE_TO_HEAVIEST / 100).largest > 1;
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  /** One for each pair that has any flow, and for each pair with the heaviest set. */
  private sumCouplings(scratch: Vector): Coupling[] {
    const { chain, x, labels, masses, heaviest } = this;
    const known = new TripleTable();
    const couplings: Coupling[] = [];
    const add = (source: number, target: number, flow: number): void => {
      const position =
        known.get(source, target, 0) ?? known.set(source, target, 0, couplings.push({ source, target, flow: 0 }) - 1);
      couplings[position].flow += flow;
    };
    new CouplingFlows(chain, x, labels, masses.length).forAll(add, scratch);
    masses.forEach((_, set) => {
      add(set, heaviest, 0);
      add(heaviest, set, 0);
    });
    return couplings;
  }

  /** The factors that balance the sets, and the largest |factor - 1|. */
  private corrections(solve: SolveAggregated, rateToHeaviest: number): { factors: Float64Array; largest: number } {
    const { chain, masses, heaviest } = this;
    using aggregated = new CompressedChain(chain.workspace, masses.length, (visit) => {
      for (const { source, target, flow } of this.couplings) {
        const least = target === heaviest ? rateToHeaviest : source === heaviest ? RATE_FROM_HEAVIEST : 0;
        visit(source, target, flow / masses[source] + least);
      }
    });
    const total = masses.reduce((sum, mass) => sum + mass, 0);
    const shares = solve(aggregated, masses);
    const factors = shares.map((share, set) => (share * total) / masses[set]);
    const sizes = factors.map((factor, set) => (shares[set] < LEAST_SHARE ? 0 : Math.abs(factor - 1)));
    return { factors, largest: sizes.reduce((most, size) => Math.max(most, size)) };
  }
}
