// A block is a value of the variables that are kept. The other variables lose their bits.
import { type Diagram, type Manager, ONE, sourceLevel, ZERO } from "@sojourn/bdd";
import { remember } from "../ir/remember.js";
import type { StateSpace } from "../symbolic/state-space.js";
import type { Blocks } from "./quotient.js";

export const bitsOf = ({ firstBit, bits }: StateSpace["layout"][number]): number[] =>
  Array.from({ length: bits }, (_, depth) => firstBit + depth);

/** `variables` is not empty. */
export function slice(space: StateSpace, variables: readonly number[]): Blocks {
  const { manager } = space;
  const isKept = new Set(variables);
  const fields = space.layout.filter(({ variable }) => isKept.has(variable));
  const kept = fields.flatMap(bitsOf);
  const dropped = space.layout.filter(({ variable }) => !isKept.has(variable)).flatMap(bitsOf);
  const positions = new Map(kept.map((bit, position) => [bit, position]));
  const back = (level: number): number => sourceLevel(kept[level >> 1]);
  return {
    bits: kept.length,
    layout: fields.map(({ variable, firstBit, bits }) => ({ variable, firstBit: kept.indexOf(firstBit), bits })),
    representatives: leastCompletions(manager, space.reachable, space.bits, (bit) => positions.has(bit)),
    gather: (temporary, diagram, side, isSet) => temporary[isSet ? "exists" : "sumOver"](diagram, dropped.map(side)),
    move: (level) => sourceLevel(positions.get(level >> 1) ?? Number.NaN) + (level & 1),
    lift: (values, within) => manager.times(manager.rename(values, back), within),
  };
}

/** For each value of the kept bits, the first of the states that has it. */
function leastCompletions(manager: Manager, states: Diagram, bits: number, isKept: (bit: number) => boolean): Diagram {
  type Choice = readonly [chosen: Diagram, values: Diagram];
  const known = Array.from({ length: bits }, () => new Map<Diagram, Choice>());
  const choose = (set: Diagram, bit: number): Choice => {
    if (set === ZERO || bit === bits) return set === ZERO ? [ZERO, ZERO] : [ONE, ONE];
    return remember(known[bit], set, () => {
      const level = sourceLevel(bit);
      const [low, lowValues] = choose(manager.cofactor(set, level, 0), bit + 1);
      const [high, highValues] = choose(manager.cofactor(set, level, 1), bit + 1);
      if (isKept(bit)) return [manager.node(level, low, high), manager.node(level, lowValues, highValues)];
      return [manager.node(level, low, manager.without(high, lowValues)), manager.or(lowValues, highValues)];
    });
  };
  return choose(states, 0)[0];
}
