import { pageOf, tilesByRowPage } from "@sojourn/bdd";
import type { Chain } from "../kernels/index.js";

/** A walk gets this many jumps, and this many more times the square root of the states: enough to drift across a grid. */
const JUMPS = 10_000;
const JUMPS_PER_SIDE = 30;

/**
 * Whether some basin holds the chain for long. A light basin may be a trap that deserves all the probability, or only
 * a remnant of the start vector on its way out, and the iterate cannot tell which. A random walk from its peak can: from
 * a remnant it soon arrives in the `main` basin. The walks are seeded, so a run repeats exactly.
 */
export function hasTrap(chain: Chain, basins: Uint32Array, peaks: Uint32Array, main: number): boolean {
  const jump = walker(chain);
  const open = new Set([main]);
  return peaks.some((peak) => {
    const visited = new Set<number>();
    let jumps = JUMPS + JUMPS_PER_SIDE * Math.sqrt(chain.size);
    for (let state = peak; !open.has(basins[state]); state = jump(state)) {
      if (jumps-- <= 0) return true;
      visited.add(basins[state]);
    }
    for (const basin of visited) open.add(basin);
    return false;
  });
}

/** Draws a successor of a state. */
function walker({ matrix }: Chain): (state: number) => number {
  const { pageStarts, tileRows, tileColumns, tileBlocks, blocks } = matrix;
  const { first, next } = tilesByRowPage(matrix);
  let seed = 1;
  const uniform = (): number => {
    // Park and Miller's generator.
    seed = (seed * 48_271) % 0x7fff_ffff;
    return seed / 0x7fff_ffff;
  };
  return (state) => {
    let total = 0;
    let chosen = state;
    for (let tile = first[pageOf(pageStarts, state)]; tile >= 0; tile = next[tile]) {
      const { rows, columns, values } = blocks[tileBlocks[tile]];
      const row = state - tileRows[tile];
      for (let entry = rows.indexOf(row); entry >= 0; entry = rows.indexOf(row, entry + 1)) {
        total += values[entry];
        if (uniform() * total < values[entry]) chosen = tileColumns[tile] + columns[entry];
      }
    }
    return chosen;
  };
}
