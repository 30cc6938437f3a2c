// For the long run. An infinite closed class ends in the sink of every truncation, so its mass has to be kept inside.
import { type Diagram, StateIndex, ZERO } from "@sojourn/bdd";
import { RowGraph } from "../formats/row-graph.js";
import { DiagramGraph } from "../symbolic/graph.js";
import type { StateSpace } from "../symbolic/state-space.js";
import { setOf } from "./explored-space.js";
import { overriding, type Truncation } from "./truncation.js";

export interface Confinement {
  /** The truncation without the transitions that leave an open class. All other mass can still enter the sink. */
  readonly space: StateSpace;
  /** For each exit, the states of open classes that have lost a transition towards it. */
  readonly borders: readonly Diagram[];
}

/**
 * An open class is one that would be closed but for its ways to the sink. States that cannot return to the core are
 * given up first: at the border of a region they could form a class that the model does not have.
 */
export function confine({ space, sink, exits, core }: Truncation): Confinement {
  const { manager, graph, reachable } = space;
  const closed = manager.without(recurrentIn(space), sink);
  const kept = graph.backward(manager.or(core, closed), reachable);
  const straying = manager.without(reachable, kept);
  const leaving = manager.and(kept, graph.predecessors(straying));
  const tight = cut(space, leaving, straying);
  const border = manager.and(leaving, recurrentIn(tight));
  return {
    space: border === leaving ? tight : cut(space, border, straying),
    borders: exits.map((exit) => manager.and(border, graph.predecessors(graph.backward(exit, straying)))),
  };
}

function recurrentIn({ manager, graph }: StateSpace): Diagram {
  const { absorbing, classes } = graph.bottomComponents();
  return classes.reduce((all, states) => manager.or(all, states), absorbing);
}

/** Without the transitions from one set into another. A step that is cut stays where it is. */
function cut(space: StateSpace, from: Diagram, to: Diagram): StateSpace {
  if (from === ZERO) return space;
  const { manager, bits, reachable, matrix } = space;
  const remaining = (): Diagram => manager.without(space.rates, manager.and(from, manager.transpose(to)));
  if (!matrix) {
    const rates = remaining();
    return overriding(space, {
      rates,
      graph: new DiagramGraph(manager, bits, reachable, manager.nonZero(rates), undefined),
    });
  }
  const index = new StateIndex(manager, reachable, bits);
  const [isSource, isTarget] = [from, to].map((states) => index.toVector(states));
  const [starts, columns, values] = [matrix.starts.slice(), matrix.columns.slice(), matrix.values.slice()];
  let count = 0;
  for (let row = 0; row < index.size; row++) {
    for (let at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
      if (isSource[row] && isTarget[columns[at]]) continue;
      columns[count] = columns[at];
      values[count++] = values[at];
    }
    starts[row + 1] = count;
  }
  const rows = { starts, columns: columns.subarray(0, count), values: values.subarray(0, count) };
  return overriding(space, {
    matrix: rows,
    graph: new RowGraph(rows, index, (states) => setOf(index, states)),
    get rates() {
      return remaining();
    },
  });
}
