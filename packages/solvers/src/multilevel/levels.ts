// Where a state is cut to aggregate it. Inside, a level is a depth: the number of leading bits that are kept.
import type { StateIndex } from "@sojourn/bdd";
import type { LinearOptions } from "../linear/problem.js";

// A cycle smooths an aggregated chain twice as often as the full one, and at a higher cost for each entry. So a chain
// gets a level only where it has shrunk by one of these factors since the level before.
/** At a module boundary, which is where the paper aggregates; and for the first level, on which convergence depends most. */
const LEAST_SHRINK = 2.5;
/** Inside a wide variable, every third bit: the smoothing steps span a run of about 8 neighbouring values. */
const WIDE_SHRINK = 6;
/** Anywhere else, to bridge a module that is too large to be left to the smoothing steps. */
const BRIDGING_SHRINK = 64;
/** A variable with more bits than this is wide. */
const NARROW_BITS = 5;

/** The depths of the aggregated chains, finest first. Without boundaries, the state counts as one variable. */
export function chooseDepths(index: StateIndex, boundaries: LinearOptions["boundaries"]): number[] {
  const { modules = [], variables = [] } = boundaries ?? {};
  const depths: number[] = [];
  const shrinkAt = (depth: number): number => {
    if (modules.includes(depth)) return LEAST_SHRINK;
    const start = Math.max(0, ...variables.filter((bit) => bit <= depth));
    const end = Math.min(index.bits, ...variables.filter((bit) => bit > depth));
    if (end - start > NARROW_BITS) return WIDE_SHRINK;
    return depths.length === 0 ? LEAST_SHRINK : BRIDGING_SHRINK;
  };
  let finerSize = index.size;
  for (let depth = index.bits - 1; depth > 0; depth--) {
    const size = index.prefixCounts(depth)[index.root];
    if (size === 1 || finerSize / size < shrinkAt(depth)) continue;
    depths.push(depth);
    finerSize = size;
  }
  return depths;
}

/** Says what is wrong with the levels that a user gave for states of so many bits, if anything is. */
export function faultOfLevels(levels: readonly number[], bits: number): string | undefined {
  const outside = levels.find((level) => !Number.isInteger(level) || level < 2 || level > bits);
  if (outside !== undefined) {
    const range =
      bits < 2 ? "leave nothing to aggregate" : `have ${bits} bits, so a level is a whole number from 2 to ${bits}`;
    return `--levels cannot be ${outside}: the states of this model ${range}`;
  }
  const repeated = levels.find((level, position) => levels.indexOf(level) < position);
  return repeated === undefined ? undefined : `--levels names ${repeated} twice`;
}

/** A level counts bits from 1, and names the first that is dropped. */
export function depthsOfLevels(levels: readonly number[], bits: number): number[] {
  const fault = faultOfLevels(levels, bits);
  if (fault) throw new RangeError(fault);
  return levels.map((level) => level - 1).sort((a, b) => b - a);
}
