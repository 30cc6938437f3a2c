// An iteration balances probability within a region of the chain long before it does between regions that are joined
// only by tiny rates or by unlikely states, and it then stands still at a wrong vector. Such regions show as the basins
// of separate peaks of the flow. Solving the chain of the basins exactly, as in Koury, McAllister and Stewart, "Iterative
// methods for computing stationary distributions of nearly completely decomposable Markov chains", restores the balance.

import { TripleTable } from "@sojourn/bdd";
import { type Chain, CompressedChain } from "../matrix/index.js";
import type { Arena, Vector, Words } from "../runtime/index.js";
import { Crossings } from "./crossings.js";
import { findBasins } from "./watershed.js";

/** Basins whose exchange underflows are joined to the heaviest one by these rates, so that their chain is irreducible. */
export const RATE_TO_HEAVIEST = 1e-150;
const RATE_FROM_HEAVIEST = 1e-240;
/** Those rates disturb the share of a basin that is lighter than this. */
const LEAST_SHARE = 1e-200;

/** Gives the stationary vector of a chain of basins, each element to a small relative error, from their present masses. */
export type SolveCoarse = (coarse: Chain, masses: Float64Array) => Float64Array;

/** The flow from one basin to another. */
interface Exchange {
  readonly source: number;
  readonly target: number;
  flow: number;
}

/** The basins of one iterate. */
export class Basins implements Disposable {
  /** By state, its basin. */
  readonly labels: Words;
  /** By basin, the state with the most flow. */
  readonly peaks: Uint32Array;
  /** By basin, before any balance. */
  readonly masses: Float64Array;
  readonly heaviest: number;
  private readonly exchanges: readonly Exchange[];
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
    const count = findBasins(chain, x, flows, labels);
    const masses = new Float64Array(count);
    const heights = new Float64Array(count);
    this.peaks = new Uint32Array(count);
    for (let state = 0; state < chain.size; state++) {
      const basin = labels[state];
      masses[basin] += x[state];
      if (flows[state] <= heights[basin]) continue;
      heights[basin] = flows[state];
      this.peaks[basin] = state;
    }
    this.labels = labels;
    this.masses = masses;
    this.heaviest = masses.reduce((best, mass, basin) => (mass > masses[best] ? basin : best), 0);
    // With so many peaks that the chain of basins is no easier, there is nothing to gain.
    this.exchanges = count === 1 || count > 0.75 * x.length ? [] : this.sumExchanges(scratch);
    this.arena = arena.move();
  }

  /**
   * Scales each basin of x to its probability in the chain of basins, which `solve` gives. The sum of x is kept. Returns
   * the greatest relative change.
   */
  balance(solve: SolveCoarse): number {
    const { x, labels } = this;
    if (this.exchanges.length === 0) return 0;
    const { factors, tilt } = this.weigh(solve, RATE_TO_HEAVIEST);
    for (let state = 0; state < x.length; state++) x[state] *= factors[labels[state]];
    return tilt;
  }

  /** Whether basins that are in balance owe that to the rate which stands in for an exchange that underflows. */
  isSealed(solve: SolveCoarse): boolean {
    return this.exchanges.length > 0 && this.weigh(solve, RATE_TO_HEAVIEST / 100).tilt > 1;
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  /** One for each pair that has any flow, and for each pair with the heaviest basin. */
  private sumExchanges(scratch: Vector): Exchange[] {
    const { chain, x, labels, masses, heaviest } = this;
    const known = new TripleTable();
    const exchanges: Exchange[] = [];
    const add = (source: number, target: number, flow: number): void => {
      const position =
        known.get(source, target, 0) ?? known.set(source, target, 0, exchanges.push({ source, target, flow: 0 }) - 1);
      exchanges[position].flow += flow;
    };
    new Crossings(chain, x, labels, masses.length).forAll(add, scratch);
    masses.forEach((_, basin) => {
      add(basin, heaviest, 0);
      add(heaviest, basin, 0);
    });
    return exchanges;
  }

  /** The factors that balance the basins, and how far the farthest is from 1. */
  private weigh(solve: SolveCoarse, rateToHeaviest: number): { factors: Float64Array; tilt: number } {
    const { chain, masses, heaviest } = this;
    using coarse = new CompressedChain(chain.workspace, masses.length, (visit) => {
      for (const { source, target, flow } of this.exchanges) {
        const least = target === heaviest ? rateToHeaviest : source === heaviest ? RATE_FROM_HEAVIEST : 0;
        visit(source, target, flow / masses[source] + least);
      }
    });
    const total = masses.reduce((sum, mass) => sum + mass, 0);
    const shares = solve(coarse, masses);
    const factors = shares.map((share, basin) => (share * total) / masses[basin]);
    const tilts = factors.map((factor, basin) => (shares[basin] < LEAST_SHARE ? 0 : Math.abs(factor - 1)));
    return { factors, tilt: tilts.reduce((most, tilt) => Math.max(most, tilt)) };
  }
}
