// A minterm fixes each of some ascending levels. Its number has their bits, the most significant first, and at most 31.
import type { Manager } from "./manager.js";
import { type Diagram, ONE, ZERO } from "./node-table.js";

/** `below` in the minterm, and 0 elsewhere. */
export function minterm(manager: Manager, levels: readonly number[], number: number, below = ONE): Diagram {
  return levels.reduceRight((rest, level, at) => {
    const isSet = (number >> (levels.length - 1 - at)) & 1;
    return isSet ? manager.node(level, ZERO, rest) : manager.node(level, rest, ZERO);
  }, below);
}

/** Visits, in ascending order, the minterms in which a diagram that begins with these levels is not 0 throughout. */
export function forEachMinterm(
  manager: Manager,
  levels: readonly number[],
  root: Diagram,
  visit: (number: number, below: Diagram) => void,
): void {
  const descend = (part: Diagram, at: number, number: number): void => {
    if (part === ZERO) return;
    if (at === levels.length) visit(number, part);
    else for (let bit = 0; bit < 2; bit++) descend(manager.cofactor(part, levels[at], bit), at + 1, 2 * number + bit);
  };
  descend(root, 0, 0);
}
