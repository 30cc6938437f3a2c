// From two sets of states to the region that a passage runs through.
import { type Diagram, StateIndex, sourceLevel, targetLevel, ZERO } from "@sojourn/bdd";
import { type Accuracy, type Passage, passageThrough, type Region } from "@sojourn/solvers";
import { regionOf } from "./graph.js";
import type { Numerics } from "./numerics.js";

/** Two complex vectors, or the same for a transient method. */
const LEAST_VECTORS = 4;

/**
 * The states that a passage from `sources` can be in before it reaches `target` through `hold`. Undefined if it never
 * does. A source that is itself a target has to be left first, so it gets a copy that no step leads to: one more bit.
 */
function regionBetween(
  { space, workspace }: Numerics,
  sources: Diagram,
  hold: Diagram,
  target: Diagram,
): Region | undefined {
  const { manager, graph, bits } = space;
  const open = manager.without(graph.backward(target, manager.without(hold, target)), target);
  const cycling = manager.and(manager.and(sources, target), graph.predecessors(manager.or(open, target)));
  const inner = regionOf(space, manager.or(sources, graph.successors(cycling)), open);
  if (inner === ZERO && cycling === ZERO) return undefined;
  workspace.require(LEAST_VECTORS, Number(space.countStates(inner)));
  const [isCopy, toCopy] = [sourceLevel, targetLevel].map((level) =>
    cycling === ZERO ? ZERO : manager.variable(level(bits)),
  );
  const states = manager.ite(isCopy, cycling, inner);
  const within = (matrix: Diagram): Diagram => manager.without(manager.times(states, matrix), toCopy);
  const branches = space.branches.map(({ delay, probabilities }) => ({ delay, probabilities: within(probabilities) }));
  return {
    index: new StateIndex(manager, states, cycling === ZERO ? bits : bits + 1),
    target: manager.without(target, isCopy),
    rates: within(space.rates),
    branches: branches.length > 0 ? branches.filter(({ probabilities }) => probabilities !== ZERO) : undefined,
  };
}

export function openPassage(numerics: Numerics, sources: Diagram, hold: Diagram, target: Diagram): Passage | undefined {
  const region = regionBetween(numerics, sources, hold, target);
  const linearOptions = (accuracy: Accuracy) => numerics.linearOptions(accuracy);
  return (
    region && passageThrough(numerics.workspace, region, { ...numerics.settings.optionsFor("passage"), linearOptions })
  );
}
