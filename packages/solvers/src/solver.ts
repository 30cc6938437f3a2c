// What all numerical methods share.
import type { Accuracy } from "./accuracy.js";

export interface Progress {
  readonly phase: string;
  /** The share of this phase that is done, where it can be told. */
  readonly fraction?: number;
  /** The present error, in the terms of epsilon. */
  readonly error?: number;
}

export interface SolverOptions extends Accuracy {
  /** Called often, so it must be cheap. Throwing from it abandons the solve. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface Stats {
  /** Sweeps of the full chain, or the last term of a uniformization series. */
  readonly iterations?: number;
  readonly [name: string]: number | string | readonly number[] | Stats | undefined;
}

/** How an answer was obtained. */
export interface Provenance {
  readonly method: string;
  readonly stats: Stats;
}

/** A row of a family's table of methods, which feeds `--method`, the help text and the tests. */
export interface Method<Solve> {
  /** One line for the help text. */
  readonly summary: string;
  readonly solve: Solve;
}
