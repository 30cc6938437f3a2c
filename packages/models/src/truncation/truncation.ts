import type { Diagram } from "@sojourn/bdd";
import type { Expression } from "../ir/model.js";
import type { BuildOptions } from "../symbolic/build.js";
import type { StateSpace } from "../symbolic/state-space.js";

/**
 * A finite part of a chain: the states of a region with all their transitions, and the states outside it that these
 * lead to, which have none. Until it enters the sink or a state at which it was told to stop, it moves as the model does.
 */
export interface Truncation {
  /** Its warnings are about dropped updates alone. The sink earns nothing. */
  readonly space: StateSpace;
  /** The states outside the region, but for those at which it stops anyway. */
  readonly sink: Diagram;
  /** The parts of the sink, by the direction in which the region would have to grow. None is empty. */
  readonly exits: readonly Diagram[];
  /** The states of the region from which this one has grown. */
  readonly core: Diagram;
  /** About the greatest magnitude of a variable. */
  readonly extent: number;
}

export interface TruncationOptions extends BuildOptions {
  /** Nothing is explored past the states that satisfy this. */
  readonly stop?: Expression;
  /** Hears of the work, in steps on diagrams. */
  readonly onWork?: (steps: number) => void;
}

/** The same space with some members replaced. Nothing is copied, so what it builds on demand stays unbuilt. */
export function overriding(space: StateSpace, changes: Partial<StateSpace>): StateSpace {
  return Object.setPrototypeOf(changes, space);
}
