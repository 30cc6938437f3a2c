// The matrix of rates is a diagram, or for an imported chain without structure, compressed rows. Sets and functions of
// the state are diagrams in both cases.
import { type Diagram, StateIndex, targetLevels } from "@sojourn/bdd";
import type { StateSpace } from "@sojourn/models";
import { type Chain, CompressedChain, TiledChain, type Workspace } from "@sojourn/solvers";

/** What a chain for the solvers is made from. */
export type ChainSpace = Pick<StateSpace, "manager" | "bits" | "reachable" | "deadlocks" | "rates" | "matrix">;

/** The chain on the states of `index`, with the model's rates unless others are given. */
export function chainOn(space: ChainSpace, workspace: Workspace, index: StateIndex, rates?: Diagram): Chain {
  if (rates !== undefined || !space.matrix) return new TiledChain(workspace, index, rates ?? space.rates);
  const { starts, columns, values } = space.matrix;
  // By state of the whole chain, its number in the part. A negative target is absorption.
  const numbers = new Int32Array(starts.length - 1).fill(-1);
  let count = 0;
  wholeIndex(space).forEachNonZero(index.states, (state) => {
    numbers[state] = count++;
  });
  return new CompressedChain(workspace, index.size, (visit) => {
    numbers.forEach((source, row) => {
      if (source < 0) return;
      for (let at = starts[row]; at < starts[row + 1]; at++) visit(source, numbers[columns[at]], values[at]);
    });
  });
}

/** R x in the states of `from`, and 0 elsewhere. */
export function flowInto(space: ChainSpace, x: Diagram, from: Diagram): Diagram {
  const { manager, bits, matrix } = space;
  if (!matrix) return manager.multiply(manager.times(from, space.rates), manager.transpose(x), targetLevels(bits));
  const { starts, columns, values } = matrix;
  const index = wholeIndex(space);
  const [vector, flows] = [index.toVector(x), new Float64Array(index.size)];
  index.forEachNonZero(from, (row) => {
    for (let at = starts[row]; at < starts[row + 1]; at++) flows[row] += values[at] * vector[columns[at]];
  });
  return index.toDiagram((state) => flows[state]);
}

/** By state, the probability of a step to itself. */
export function selfLoopsOf(space: ChainSpace, rates?: Diagram): Diagram {
  const { manager, bits, matrix, deadlocks } = space;
  if (rates !== undefined || !matrix) {
    const diagonal = manager.rowSums(manager.times(manager.identity(bits), rates ?? space.rates), bits);
    return rates === undefined ? manager.plus(diagonal, deadlocks) : diagonal;
  }
  const { starts, columns, values } = matrix;
  const loopOf = (row: number): number => {
    for (let at = starts[row]; at < starts[row + 1]; at++) if (columns[at] === row) return values[at];
    return Number(starts[row] === starts[row + 1]);
  };
  return wholeIndex(space).toDiagram(loopOf);
}

const wholeIndex = ({ manager, reachable, bits }: ChainSpace): StateIndex => new StateIndex(manager, reachable, bits);
