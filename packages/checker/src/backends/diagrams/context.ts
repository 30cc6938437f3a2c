import type { StateSpace } from "@sojourn/models";
import type { Topology } from "./graph.js";
import type { Demand, Numerics } from "./numerics.js";

/** What one attempt at a row is computed with. */
export interface Context extends Topology, Demand {
  readonly space: StateSpace;
  readonly numerics: Numerics;
}

/** For one of several parts of a result, whose errors add up. */
export function tightened(context: Context, factor: number): Context {
  return { ...context, accuracy: { ...context.accuracy, epsilon: context.accuracy.epsilon / factor } };
}
