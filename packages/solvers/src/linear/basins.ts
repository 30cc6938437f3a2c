// An iteration balances probability within a region of the chain long before it does between regions that are joined
// only by tiny rates or by unlikely states, and it then stands still at a wrong vector. Such regions show as the basins
// of separate peaks of the flow. Solving the chain of the basins exactly, as in Koury, McAllister and Stewart, "Iterative
// methods for computing stationary distributions of nearly completely decomposable Markov chains", restores the balance.
import { TripleTable } from "@sojourn/bdd";
import { type Arena, Chain, type Vector } from "../kernels/index.js";
import { hasTrap } from "./traps.js";
import { Crossings, findBasins } from "./watershed.js";

/** Basins whose exchange underflows are joined to the heaviest one by these rates, so that their chain is irreducible. */
const RATE_TO_HEAVIEST = 1e-150;
const RATE_FROM_HEAVIEST = 1e-240;

/** The basins of one iterate. */
export class Basins implements Disposable {
  private readonly arena: Arena;
  /** By state. */
  private readonly labels: Uint32Array;
  /** By basin. */
  private readonly masses: Float64Array;
  private readonly peaks: Uint32Array;
  private readonly heaviest: number;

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
    this.arena = arena.move();
  }

  hasTrap(): boolean {
    return this.masses.length > 1 && hasTrap(this.chain, this.labels, this.peaks, this.heaviest);
  }

  /** Scales each basin of x to its probability in the chain of basins, which `solve` gives. The sum of x is kept. */
  balance(solve: (coarse: Chain) => Float64Array): void {
    const { x, labels, masses } = this;
    // With so many peaks that the chain of basins is no easier, there is nothing to gain.
    if (masses.length === 1 || masses.length > 0.75 * x.length) return;
    using coarse = this.aggregate();
    const total = masses.reduce((sum, mass) => sum + mass, 0);
    const factors = solve(coarse).map((share, basin) => (share * total) / masses[basin]);
    for (let state = 0; state < x.length; state++) x[state] *= factors[labels[state]];
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private aggregate(): Chain {
    const { chain, x, labels, masses, heaviest } = this;
    const known = new TripleTable();
    const [sources, targets, flows]: number[][] = [[], [], []];
    const add = (source: number, target: number, flow: number): void => {
      const position = known.get(source, target, 0) ?? known.set(source, target, 0, flows.push(0) - 1);
      sources[position] = source;
      targets[position] = target;
      flows[position] += flow;
    };
    new Crossings(chain, x, labels).forEach(add);
    masses.forEach((_, basin) => {
      add(basin, heaviest, 0);
      add(heaviest, basin, 0);
    });
    return Chain.ofEntries(chain.workspace, masses.length, (visit) =>
      flows.forEach((flow, position) => {
        const [source, target] = [sources[position], targets[position]];
        const least = target === heaviest ? RATE_TO_HEAVIEST : source === heaviest ? RATE_FROM_HEAVIEST : 0;
        visit(source, target, flow / masses[source] + least);
      }),
    );
  }
}
