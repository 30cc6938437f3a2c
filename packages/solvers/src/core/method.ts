// What all numerical methods share.
import type { Accuracy } from "./accuracy.js";
import type { Monitor } from "./monitor.js";
import type { OptionTable } from "./options.js";

export interface SolverOptions extends Accuracy {
  readonly monitor?: Monitor;
}

export interface Stats {
  /** Sweeps of the full chain, or the last term of a uniformization series. */
  readonly iterations?: number;
  readonly [name: string]: number | string | readonly number[] | Stats | undefined;
}

/** How an answer was obtained. It is for display: no logic reads it. */
export interface Provenance {
  readonly method: string;
  readonly stats: Stats;
}

/** A row of a family's table of methods, which feeds the settings, the help text and the family's tests. */
export interface Method<Solve> {
  /** One line for the help text. */
  readonly summary: string;
  /** The settings that it reads, beyond the accuracy. */
  readonly options?: OptionTable;
  readonly solve: Solve;
}
