import type { Diagram } from "@sojourn/bdd";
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
