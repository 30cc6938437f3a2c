import { type Diagram, type Manager, sourceLevel, sourceLevels, targetLevel, ZERO } from "@sojourn/bdd";
import { remember } from "../../ir/remember.js";
import type { StateSpace } from "../../symbolic/state-space.js";

export interface NumberedState {
  readonly index: number;
  /** In the order of the diagrams. */
  readonly bits: readonly number[];
}

export interface RowEntry {
  readonly column: number;
  readonly value: number;
}

/** The states that share their first bits, split by the next one. */
interface Subtree {
  readonly size: number;
  readonly low?: Subtree;
  readonly high?: Subtree;
}

/** Numbers the states as PRISM does: by their values, with the variables in declared order whatever ours is. */
export class Numbering {
  readonly size: number;
  private readonly manager: Manager;
  /** The bits of a state, in declared order. */
  private readonly declared: readonly number[];
  /** For each bit, its place in that order. */
  private readonly places: readonly number[];
  private readonly root: Subtree;
  private readonly target: number[] = [];

  constructor(private readonly space: StateSpace) {
    this.manager = space.manager;
    this.declared = space.layout
      .toSorted((a, b) => a.variable - b.variable)
      .flatMap(({ firstBit, bits }) => Array.from({ length: bits }, (_, depth) => firstBit + depth));
    this.places = this.declared.map((_, place) => place).sort((a, b) => this.declared[a] - this.declared[b]);
    this.root = this.subtree(
      this.reordered(space.reachable),
      0,
      this.declared.map(() => new Map()),
    );
    this.size = this.root.size;
  }

  /** The states of a set, or those at which a function is not 0, in ascending order. */
  *states(f: Diagram = this.space.reachable): Generator<NumberedState & { readonly value: number }> {
    for (const entry of this.manager.entries(this.reordered(f), sourceLevels(this.space.bits))) {
      const bits = this.places.map((place) => entry.bits[place]);
      yield { index: this.indexOf(bits), bits, value: entry.value };
    }
  }

  /** The non-zero entries in a state's row of a matrix, by ascending column. */
  row(matrix: Diagram, source: NumberedState): RowEntry[] {
    const { manager, target } = this;
    const entries: RowEntry[] = [];
    const descend = (d: Diagram, bit: number): void => {
      if (d === ZERO) return;
      if (bit === source.bits.length) {
        entries.push({ column: this.indexOf(target), value: manager.value(d) });
        return;
      }
      const row = manager.cofactor(d, sourceLevel(bit), source.bits[bit]);
      for (target[bit] = 0; target[bit] < 2; target[bit]++)
        descend(manager.cofactor(row, targetLevel(bit), target[bit]), bit + 1);
    };
    descend(matrix, 0);
    return entries.sort((a, b) => a.column - b.column);
  }

  holds(set: Diagram, { bits }: NumberedState): boolean {
    return this.manager.evaluate(set, (level) => bits[level / 2]) !== 0;
  }

  private indexOf(bits: readonly number[]): number {
    let index = 0;
    let subtree: Subtree | undefined = this.root;
    for (const bit of this.declared) {
      if (bits[bit]) index += subtree?.low?.size ?? 0;
      subtree = bits[bit] ? subtree?.high : subtree?.low;
    }
    return index;
  }

  private reordered(f: Diagram): Diagram {
    return this.manager.rename(f, (level) => sourceLevel(this.places[level / 2]));
  }

  private subtree(set: Diagram, place: number, known: readonly Map<Diagram, Subtree>[]): Subtree {
    if (set === ZERO || place === known.length) return { size: Number(set !== ZERO), low: undefined, high: undefined };
    return remember(known[place], set, () => {
      const [low, high] = [0, 1].map((bit) =>
        this.subtree(this.manager.cofactor(set, sourceLevel(place), bit), place + 1, known),
      );
      return { size: low.size + high.size, low, high };
    });
  }
}
