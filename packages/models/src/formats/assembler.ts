import { type Diagram, type Manager, sourceLevel, ZERO } from "@sojourn/bdd";
import type { Encoding } from "../symbolic/encoding.js";
import type { TransitionList } from "./read-transitions.js";

/** Turns lists of numbered states and transitions into diagrams. */
export class Assembler {
  private readonly manager: Manager;
  /** For each bit, the codes of its variable by state, and its place in them. */
  private readonly bits: readonly { codes: Int32Array | undefined; shift: number }[];

  /** Without columns of values, a state's number is the code of its one variable. */
  constructor(
    encoding: Encoding,
    columns: readonly (readonly number[])[] | undefined,
    private readonly list: TransitionList,
  ) {
    this.manager = encoding.manager;
    this.bits = encoding.layout.flatMap(({ variable, domain, bits }) => {
      const codes = columns && Int32Array.from(columns[variable], (value) => domain.code(value));
      return Array.from({ length: bits }, (_, depth) => ({ codes, shift: bits - 1 - depth }));
    });
  }

  vector(states: Iterable<number>, valueAt: (state: number) => number): Diagram {
    return this.sum(Int32Array.from(new Set(states)), valueAt, [undefined]);
  }

  /** Transitions are named by their positions in the list. Parallel ones add up. */
  matrix(transitions: Iterable<number>, valueAt: (transition: number) => number): Diagram {
    return this.sum(Int32Array.from(transitions), valueAt, [this.list.sources, this.list.targets]);
  }

  /** Sorts the items in place, one level after another. `sides` give their states, or are undefined for states. */
  private sum(
    items: Int32Array,
    valueAt: (item: number) => number,
    sides: readonly (readonly number[] | undefined)[],
  ): Diagram {
    const { manager } = this;
    const levels = this.bits.flatMap(({ codes, shift }, bit) =>
      sides.map((states, side) => ({ level: sourceLevel(bit) + side, states, codes, shift })),
    );
    const build = (start: number, end: number, depth: number): Diagram => {
      if (start === end) return ZERO;
      if (depth === levels.length) {
        let total = 0;
        for (let at = start; at < end; at++) total += valueAt(items[at]);
        return manager.constant(total);
      }
      const { level, states, codes, shift } = levels[depth];
      let middle = start;
      for (let at = start; at < end; at++) {
        const item = items[at];
        const state = states ? states[item] : item;
        if (((codes ? codes[state] : state) >> shift) & 1) continue;
        items[at] = items[middle];
        items[middle++] = item;
      }
      return manager.node(level, build(start, middle, depth + 1), build(middle, end, depth + 1));
    };
    return build(0, items.length, 0);
  }
}
