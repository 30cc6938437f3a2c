// Graph analysis: what follows from which transitions exist, whatever their rates.
import { type Diagram, ZERO } from "@sojourn/bdd";
import type { Graph, StateSpace } from "@sojourn/models";

export type Searches = Pick<Graph, "forward" | "backward">;

/** What graph analysis needs. A `StateSpace` is one, and so is a `Context`, which remembers its searches. */
export interface Topology extends Pick<StateSpace, "manager" | "reachable"> {
  readonly graph: Searches;
}

/** The points of a sweep ask the same again and again. The results last until the next collection. */
export function remembering(graph: Graph): Searches {
  const known = new Map<string, Diagram>();
  const search = (direction: keyof Searches) => (states: Diagram, through: Diagram) => {
    const key = `${direction} ${states} ${through}`;
    const found = known.get(key) ?? graph[direction](states, through);
    known.set(key, found);
    return found;
  };
  return { forward: search("forward"), backward: search("backward") };
}

/** The states of `undecided` that the wanted ones reach without leaving it. No other state can affect their values. */
export function regionOf({ manager, graph }: Topology, wanted: Diagram, undecided: Diagram): Diagram {
  const start = manager.and(wanted, undecided);
  return start === ZERO || start === undecided ? start : manager.and(graph.forward(start, undecided), undecided);
}

/** The bottom strongly connected components of a chain: its closed classes. */
export interface Bsccs {
  /** The states without a way out, each a class by itself. */
  readonly absorbing: Diagram;
  /** Those of two or more states. */
  readonly classes: readonly Diagram[];
  /** All of these states together. */
  readonly recurrent: Diagram;
}

export function bsccsOf({ manager, graph }: StateSpace): Bsccs {
  const { absorbing, classes } = graph.bottomComponents();
  return { absorbing, classes, recurrent: classes.reduce((all, states) => manager.or(all, states), absorbing) };
}

/** The states from which some path stays in `states` for ever, even if it has probability 0. */
export function canStayIn({ manager, graph, deadlocks }: StateSpace, states: Diagram): Diagram {
  for (let kept = states, previous = ZERO; ; ) {
    if (kept === previous) return kept;
    previous = kept;
    kept = manager.and(kept, manager.or(graph.predecessors(kept), deadlocks));
  }
}
