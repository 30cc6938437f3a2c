import { elementwise, type Vector, type Workspace } from "../runtime/index.js";

/** x = the weighted sum of some vectors, in one pass. It may be one of them. */
export function combine(workspace: Workspace, x: Vector, vectors: readonly Vector[], weights: readonly number[]): void {
  using arena = workspace.arena();
  const { units, cost } = elementwise(x);
  const count = vectors.length;
  const addresses = arena.wordsOf(vectors.map(({ byteOffset }) => byteOffset));
  workspace.kernels.linearCombination(
    { units, cost: count * cost },
    { x, count, addresses, weights: arena.copyOf(weights) },
  );
}
