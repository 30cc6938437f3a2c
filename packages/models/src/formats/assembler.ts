import { type Diagram, type Manager, sourceLevel, ZERO } from "@sojourn/bdd";
import type { Encoding } from "../symbolic/encoding.js";
import type { TransitionList } from "./transition-list.js";

/** Turns lists of numbered states and transitions into diagrams. */
export class Assembler {
  private readonly manager: Manager;
  /** For each bit, the codes of its variable by state, and its place in them. */
  private readonly bits: readonly { codes: Int32Array | undefined; shift: number }[];

  /** Without columns of values, a state's number is the code of its one variable. */
  constructor(
    encoding: Encoding,
    columns: readonly Float64Array[] | undefined,
    private readonly list: Pick<TransitionList, "sources" | "targets">,
  ) {
    this.manager = encoding.manager;
    this.bits = encoding.layout.flatMap(({ variable, domain, bits }) => {
      const codes = columns && Int32Array.from(columns[variable], (value) => domain.code(value));
      return Array.from({ length: bits }, (_, depth) => ({ codes, shift: bits - 1 - depth }));
    });
  }

  /** The function that is `valueAt` in the states, which may repeat, and 0 elsewhere. */
  vector(states: ArrayLike<number>, valueAt: (state: number) => number = () => 1): Diagram {
    return this.build(Uint32Array.from(states), [undefined], (items, first) => valueAt(items[first]));
  }

  /**
   * The sum of `valueAt` over the transitions between each pair of states. A transition is named by its position in the
   * list, and the positions are reordered. It gives up, with 0, once the manager has `mostNodes` nodes.
   */
  matrix(transitions: Uint32Array, valueAt: (transition: number) => number, mostNodes = Infinity): Diagram {
    const sumOver = (items: Uint32Array, first: number, end: number): number => {
      let sum = 0;
      for (let at = first; at < end; at++) sum += valueAt(items[at]);
      return sum;
    };
    const matrix = this.build(transitions, [this.list.sources, this.list.targets], sumOver, mostNodes);
    return this.manager.usage.nodes < mostNodes ? matrix : ZERO;
  }

  /** Sorts the items in place, one level after another. `sides` give their states, or are undefined for states. */
  private build(
    items: Uint32Array,
    sides: readonly (Uint32Array | undefined)[],
    leaf: (items: Uint32Array, first: number, end: number) => number,
    mostNodes = Infinity,
  ): Diagram {
    const { manager } = this;
    const levels = this.bits.flatMap(({ codes, shift }, bit) =>
      sides.map((states, side) => ({ level: sourceLevel(bit) + side, states, codes, shift })),
    );
    let isOver = false;
    const build = (start: number, end: number, depth: number): Diagram => {
      if (start === end || isOver) return ZERO;
      if (depth === levels.length) {
        isOver = manager.usage.nodes >= mostNodes;
        return manager.constant(leaf(items, start, end));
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
