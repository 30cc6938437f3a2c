// The shortest or the longest path to a goal from every state, by Bellman and Ford's iteration on diagrams.
import { type Diagram, targetLevels, ZERO } from "@sojourn/bdd";
import type { StateSpace } from "@sojourn/models";

export interface WeightedGraph {
  /** Those transitions that are not 0 in a matrix have its length, which is not negative. */
  readonly edges: readonly { readonly matrix: Diagram; readonly length: number }[];
  /** The states that a path may pass. For the longest path, each of them must lead to the goal. */
  readonly through: Diagram;
  readonly goal: Diagram;
  /** Whether an edge and the path after it are within the bound together, rounding aside. */
  isWithin(edge: number, rest: number): boolean;
}

/** By state. A length beyond the bound is infinite, and so is that of a path that does not arrive. */
export function pathLengths(
  space: StateSpace,
  end: "min" | "max",
  { edges, through, goal, isWithin }: WeightedGraph,
): Diagram {
  const { manager, bits } = space;
  const absent = manager.constant(end === "min" ? Infinity : -Infinity);
  const lengths = edges.reduce(
    (all, { matrix, length }) => manager[end](all, manager.ite(matrix, manager.constant(length), absent)),
    absent,
  );
  const extend = (edge: number, rest: number): number =>
    edge === -Infinity ? edge : edge + rest < Infinity && isWithin(edge, rest) ? edge + rest : Infinity;
  const outside = manager.ite(goal, ZERO, manager.constant(Infinity));
  const longestSimplePath = space.countStates(through);
  let known = end === "min" ? outside : manager.without(outside, through);
  for (let round = 0; ; round++) {
    const extended = manager.apply(extend, lengths, manager.transpose(known));
    const next = manager.ite(through, manager[`${end}Over`](extended, targetLevels(bits)), outside);
    if (next === known) return known;
    // What still grows now is on a cycle of positive length.
    known = round < longestSimplePath ? next : manager.apply((a, b) => (a === b ? a : Infinity), known, next);
  }
}
