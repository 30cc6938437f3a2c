import { componentsOf, type Diagram, type StateIndex } from "@sojourn/bdd";
import type { Graph, RateRows } from "../symbolic/state-space.js";

type Links = Pick<RateRows, "starts" | "columns">;

/** The graph of a matrix in compressed rows. Sets come and go as diagrams, and are searched state by state. */
export class RowGraph implements Graph {
  private reversed: Links | undefined;
  private components: ReturnType<Graph["bottomComponents"]> | undefined;

  /** `setOf` makes a set from a list of states, at a cost in proportion to that list. */
  constructor(
    private readonly links: Links,
    private readonly index: StateIndex,
    private readonly setOf: (states: Uint32Array) => Diagram,
  ) {}

  successors(states: Diagram): Diagram {
    return this.neighbours(this.links, states);
  }

  predecessors(states: Diagram): Diagram {
    return this.neighbours(this.backwardLinks(), states);
  }

  forward(from: Diagram, through: Diagram): Diagram {
    const isOpen = this.marks(through);
    return this.closure(this.links, from, (source) => isOpen[source] > 0);
  }

  backward(to: Diagram, through: Diagram): Diagram {
    const isOpen = this.marks(through);
    return this.closure(this.backwardLinks(), to, (_, source) => isOpen[source] > 0);
  }

  bottomComponents(): ReturnType<Graph["bottomComponents"]> {
    if (this.components) return this.components;
    const { manager } = this.index;
    const absorbing: number[] = [];
    const classes: Diagram[] = [];
    forEachBottomComponent(this.links, (members) => {
      if (members.length === 1) absorbing.push(members[0]);
      else classes.push(manager.keep(this.setOf(members)));
    });
    this.components = { absorbing: manager.keep(this.setOf(Uint32Array.from(absorbing))), classes };
    return this.components;
  }

  private marks(states: Diagram): Uint8Array {
    const marks = new Uint8Array(this.index.size);
    this.index.forEachNonZero(states, (state) => {
      marks[state] = 1;
    });
    return marks;
  }

  private neighbours({ starts, columns }: Links, states: Diagram): Diagram {
    const found = new Uint8Array(this.index.size);
    this.index.forEachNonZero(states, (state) => {
      for (let at = starts[state]; at < starts[state + 1]; at++) found[columns[at]] = 1;
    });
    return this.index.toDiagram((state) => found[state]);
  }

  private closure({ starts, columns }: Links, seeds: Diagram, mayStep: (from: number, to: number) => boolean): Diagram {
    const found = this.marks(seeds);
    const queue = new Uint32Array(found.length);
    let end = 0;
    for (let state = 0; state < found.length; state++) if (found[state]) queue[end++] = state;
    for (let next = 0; next < end; next++) {
      const state = queue[next];
      for (let at = starts[state]; at < starts[state + 1]; at++) {
        if (found[columns[at]] || !mayStep(state, columns[at])) continue;
        found[columns[at]] = 1;
        queue[end++] = columns[at];
      }
    }
    return end === found.length ? this.index.states : this.index.toDiagram((state) => found[state]);
  }

  private backwardLinks(): Links {
    if (this.reversed) return this.reversed;
    const { links } = this;
    const { size } = this.index;
    const [starts, columns] = [new Uint32Array(size + 1), new Uint32Array(links.columns.length)];
    for (let at = 0; at < columns.length; at++) starts[links.columns[at]]++;
    for (let state = 0; state < size; state++) starts[state + 1] += starts[state];
    for (let state = 0; state < size; state++) {
      for (let at = links.starts[state]; at < links.starts[state + 1]; at++)
        columns[--starts[links.columns[at]]] = state;
    }
    this.reversed = { starts, columns };
    return this.reversed;
  }
}

function forEachBottomComponent(links: Links, visit: (members: Uint32Array) => void): void {
  const { starts, columns } = links;
  const { order, ends } = componentsOf(links);
  // A component comes after all that it leads to, so a link out of it goes to an earlier one.
  const isEarlier = new Uint8Array(order.length);
  const leaves = (state: number): boolean => {
    for (let at = starts[state]; at < starts[state + 1]; at++) if (isEarlier[columns[at]]) return true;
    return false;
  };
  for (let at = 0, first = 0; at < ends.length; first = ends[at++]) {
    const members = order.subarray(first, ends[at]);
    if (!members.some(leaves)) visit(members);
    for (const member of members) isEarlier[member] = 1;
  }
}
