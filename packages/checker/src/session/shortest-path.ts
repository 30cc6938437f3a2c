// A path with the fewest transitions from an initial state to a goal, by breadth-first search.
import { type Diagram, ZERO } from "@sojourn/bdd";
import type { Explorer, Expression, StateSpace } from "@sojourn/models";
import { firstOf } from "../backends/index.js";

/** A state, and the action that led to it. */
export interface Move {
  readonly action: string;
  readonly values: readonly number[];
}

export function shortestPathOnDiagrams(space: StateSpace, goal: Diagram): Move[] | undefined {
  const { manager, graph } = space;
  if (goal === ZERO) return undefined;
  // Layer k holds the states at distance k.
  const layers = [space.initial];
  for (let [layer] = layers, seen = layer; manager.and(layer, goal) === ZERO; layers.push(layer)) {
    layer = manager.without(graph.successors(layer), seen);
    if (layer === ZERO) return undefined;
    seen = manager.or(seen, layer);
  }
  const states: Diagram[] = [];
  for (let allowed = goal, distance = layers.length - 1; distance >= 0; distance--) {
    states[distance] = firstOf(space, manager.and(layers[distance], allowed));
    allowed = graph.predecessors(states[distance]);
  }
  const relations = space.actions.map((action) => ({ action, relation: manager.nonZero(space.ratesOf(action)) }));
  return states.map((state, distance) => {
    const transition = distance === 0 ? ZERO : manager.and(states[distance - 1], manager.transpose(state));
    const { action = "" } = relations.find(({ relation }) => manager.and(relation, transition) !== ZERO) ?? {};
    const [values] = space.valuations(state);
    return { action, values };
  });
}

/** State by state, for a chain whose diagrams are out of reach. `onState` hears of each, and may throw. */
export function shortestPathByExploring(
  explorer: Explorer,
  goal: Expression,
  onState: (state: number) => void,
): Move[] | undefined {
  const isGoal = explorer.reader(goal);
  // States are numbered as they turn up, so their numbers are the search's queue.
  const [parents, actions] = [[-1], [""]];
  for (let state = 0; state < parents.length; state++) {
    if (isGoal(state)) {
      const path: Move[] = [];
      for (let at = state; at >= 0; at = parents[at]) path.push({ action: actions[at], values: explorer.valuesOf(at) });
      return path.reverse();
    }
    onState(state);
    explorer.expand(state, (target, _rate, action) => {
      if (target === parents.length) [parents[target], actions[target]] = [state, action];
    });
  }
  return undefined;
}
