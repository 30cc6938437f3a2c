// What the checker asks of the matrix of rates.
import { type Diagram, type StateIndex, targetLevels } from "@sojourn/bdd";
import type { StateSpace } from "@sojourn/models";
import { type Chain, TiledChain, type Workspace } from "@sojourn/solvers";

/** The chain on the states of `index`, with the model's rates unless others are given. */
export function chainOn(space: StateSpace, workspace: Workspace, index: StateIndex, rates?: Diagram): Chain {
  return new TiledChain(workspace, index, rates ?? space.rates);
}

/** R x in the states of `from`, and 0 elsewhere. */
export function flowInto({ manager, bits, rates }: StateSpace, x: Diagram, from: Diagram): Diagram {
  return manager.multiply(manager.times(from, rates), manager.transpose(x), targetLevels(bits));
}
