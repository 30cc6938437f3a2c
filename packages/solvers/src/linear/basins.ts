// An iteration balances probability within a region of the chain long before it does between regions that are joined
// only by tiny rates or by unlikely states, and it then stands still at a wrong vector. Such regions show as the basins
// of separate peaks of the flow. Solving the chain of the basins exactly, as in Koury, McAllister and Stewart, "Iterative
// methods for computing stationary distributions of nearly completely decomposable Markov chains", restores the balance.
import { pageOf, TripleTable } from "@sojourn/bdd";
import { Chain, type Vector } from "../kernels/index.js";

/** A transition with a smaller share of its source's exit rate joins no basins. */
const STRONG_SHARE = 0.01;
/** Basins whose exchange underflows are joined to the heaviest one by these rates, so that their chain is irreducible. */
const RATE_TO_HEAVIEST = 1e-150;
const RATE_FROM_HEAVIEST = 1e-240;

/**
 * Scales each basin of x to its stationary probability in the chain of basins, which `solve` gives, and keeps the sum
 * of x. `scratch` is overwritten.
 */
export function balanceBasins(chain: Chain, x: Vector, scratch: Vector, solve: (coarse: Chain) => Float64Array): void {
  using arena = chain.workspace.arena();
  const basins = arena.words(chain.size);
  const flows = chain.exitRates.expand(scratch);
  for (let state = 0; state < chain.size; state++) flows[state] *= x[state];
  const count = findBasins(chain, x, flows, basins);
  // With so many peaks that the chain of basins is no easier, there is nothing to gain.
  if (count === 1 || count > 0.75 * chain.size) return;

  const masses = new Float64Array(count);
  for (let state = 0; state < chain.size; state++) masses[basins[state]] += x[state];
  using coarse = aggregate(chain, x, basins, masses);
  const total = masses.reduce((sum, mass) => sum + mass, 0);
  const factors = solve(coarse).map((share, basin) => (masses[basin] > 0 ? (share * total) / masses[basin] : 0));
  for (let state = 0; state < chain.size; state++) x[state] *= factors[basins[state]];
}

/** Numbers the basins, and returns their count. States without flow are put with the first. */
function findBasins(chain: Chain, x: Vector, flows: Vector, parents: Uint32Array): number {
  for (let state = 0; state < chain.size; state++) parents[state] = state;
  climb(chain, x, flows, parents);
  // A peak's entry becomes the size of the chain plus its number; the others then copy that of their peak.
  const { size } = chain;
  let count = 0;
  for (let state = 0; state < size; state++) {
    if (parents[state] === state) parents[state] = size + (flows[state] > 0 ? count++ : 0);
  }
  for (let state = 0; state < size; state++) {
    let label = parents[state];
    while (label < size) label = parents[label];
    for (let at = state; at < size; ) {
      const next = parents[at];
      parents[at] = label;
      at = next;
    }
  }
  for (let state = 0; state < size; state++) parents[state] -= size;
  return count;
}

/** Points each state at a neighbour with more flow, across a strong transition either way. A peak keeps pointing at itself. */
function climb({ matrix }: Chain, x: Vector, flows: Vector, parents: Uint32Array): void {
  const { pageStarts, tileRows, tileColumns, tileBlocks, blocks } = matrix;
  const peaks = pageStarts.slice(1).map((end, page) => end - pageStarts[page]);
  // The tiles inside pages settle most states, and the others can be skipped wherever two pages have no peak left.
  for (const inner of [true, false]) {
    for (let tile = 0; tile < tileBlocks.length; tile++) {
      const [row, column] = [tileRows[tile], tileColumns[tile]];
      if ((row === column) !== inner) continue;
      const [sourcePage, targetPage] = [pageOf(pageStarts, row), pageOf(pageStarts, column)];
      const { rows, columns, values } = blocks[tileBlocks[tile]];
      for (let entry = 0; entry < values.length && peaks[sourcePage] + peaks[targetPage] > 0; entry++) {
        const source = row + rows[entry];
        const target = column + columns[entry];
        if (parents[source] !== source && parents[target] !== target) continue;
        const uphill = flows[source] < flows[target] || (flows[source] === flows[target] && source > target);
        const lower = uphill ? source : target;
        if (parents[lower] !== lower || values[entry] * x[source] < STRONG_SHARE * flows[source]) continue;
        parents[lower] = uphill ? target : source;
        peaks[uphill ? sourcePage : targetPage]--;
      }
    }
  }
}

function aggregate({ matrix, workspace }: Chain, x: Vector, basins: Uint32Array, masses: Float64Array): Chain {
  const { tileRows, tileColumns, tileBlocks, blocks } = matrix;
  const known = new TripleTable();
  const [sources, targets, flows]: number[][] = [[], [], []];
  const add = (source: number, target: number, flow: number): void => {
    const position = known.get(source, target, 0) ?? known.set(source, target, 0, flows.push(0) - 1);
    sources[position] = source;
    targets[position] = target;
    flows[position] += flow;
  };
  for (let tile = 0; tile < tileBlocks.length; tile++) {
    const [row, column] = [tileRows[tile], tileColumns[tile]];
    const { rows, columns, values } = blocks[tileBlocks[tile]];
    for (let entry = 0; entry < values.length; entry++) {
      const source = basins[row + rows[entry]];
      const target = basins[column + columns[entry]];
      if (source !== target) add(source, target, values[entry] * x[row + rows[entry]]);
    }
  }
  const heaviest = masses.reduce((best, mass, basin) => (mass > masses[best] ? basin : best), 0);
  masses.forEach((_, basin) => {
    add(basin, heaviest, 0);
    add(heaviest, basin, 0);
  });
  return Chain.ofEntries(workspace, masses.length, (visit) =>
    flows.forEach((flow, position) => {
      const [source, target] = [sources[position], targets[position]];
      const least = target === heaviest ? RATE_TO_HEAVIEST : source === heaviest ? RATE_FROM_HEAVIEST : 0;
      visit(source, target, flow / masses[source] + least);
    }),
  );
}
