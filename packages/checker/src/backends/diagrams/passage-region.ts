// From two sets of states to the region that a passage runs through.
import { type Diagram, StateIndex, sourceLevel, targetLevel, ZERO } from "@sojourn/bdd";
import { endlessRates, semantics } from "@sojourn/models";
import { type Accuracy, type Passage, passageThrough, type Region } from "@sojourn/solvers";
import { regionOf } from "./graph.js";
import type { Numerics } from "./numerics.js";

/** Two complex vectors, or the same for a transient method. */
const LEAST_VECTORS = 4;

const ONE_STEP = { family: "det", parameters: [1] } as const;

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
  // A step is a delay of 1, which a deadlock takes too.
  const { isDiscrete } = semantics[space.model.type];
  const rates = isDiscrete ? endlessRates(space) : space.rates;
  const delays = isDiscrete ? [{ delay: ONE_STEP, probabilities: rates }] : space.branches;
  const open = manager.without(graph.backward(target, manager.without(hold, target)), target);
  const returning = manager.or(graph.predecessors(manager.or(open, target)), isDiscrete ? space.deadlocks : ZERO);
  const cycling = manager.and(manager.and(sources, target), returning);
  const inner = regionOf(space, manager.or(sources, graph.successors(cycling)), open);
  if (inner === ZERO && cycling === ZERO) return undefined;
  workspace.require(LEAST_VECTORS, Number(space.countStates(inner)));
  const [isCopy, toCopy] = [sourceLevel, targetLevel].map((level) =>
    cycling === ZERO ? ZERO : manager.variable(level(bits)),
  );
  const states = manager.ite(isCopy, cycling, inner);
  const within = (matrix: Diagram): Diagram => manager.without(manager.times(states, matrix), toCopy);
  const branches = delays.map(({ delay, probabilities }) => ({ delay, probabilities: within(probabilities) }));
  return {
    index: new StateIndex(manager, states, cycling === ZERO ? bits : bits + 1),
    target: manager.without(target, isCopy),
    rates: within(rates),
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
