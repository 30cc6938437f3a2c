// Where a state is cut to aggregate it. Inside, a level is a depth: the number of leading bits that are kept.
import type { StateIndex } from "@sojourn/bdd";
import { tuning } from "../../core/index.js";

/** The state bits, counted from 0, at which a module begins and at which a variable begins. */
export interface Boundaries {
  readonly modules: readonly number[];
  readonly variables: readonly number[];
}

/**
 * The depths of the aggregated chains, finest first. Without boundaries, the state counts as one variable. A cycle smooths
 * an aggregated chain twice as often as the full one, so a level needs a chain that has shrunk enough since the last.
 */
export function chooseDepths(index: StateIndex, boundaries?: Boundaries): number[] {
  const { modules = [], variables = [] } = boundaries ?? {};
  const { shrink, narrowBits } = tuning.multilevel.levels;
  const depths: number[] = [];
  const shrinkAt = (depth: number): number => {
    if (modules.includes(depth)) return shrink.module;
    const start = Math.max(0, ...variables.filter((bit) => bit <= depth));
    const end = Math.min(index.bits, ...variables.filter((bit) => bit > depth));
    if (end - start > narrowBits) return shrink.wideVariable;
    return depths.length === 0 ? shrink.module : shrink.elsewhere;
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
    return `\`levels\` cannot be ${outside}: the states of this model ${range}`;
  }
  const repeated = levels.find((level, position) => levels.indexOf(level) < position);
  return repeated === undefined ? undefined : `\`levels\` names ${repeated} twice`;
}

/** A level counts bits from 1, and names the first that is dropped. */
export function depthsOfLevels(levels: readonly number[], bits: number): number[] {
  const fault = faultOfLevels(levels, bits);
  if (fault) throw new RangeError(fault);
  return levels.map((level) => level - 1).sort((a, b) => b - a);
}
