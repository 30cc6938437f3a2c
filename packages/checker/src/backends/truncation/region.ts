import type { Model, Truncation, TruncationOptions } from "@sojourn/models";
import type { Monitor, Workspace } from "@sojourn/solvers";

/** What a solve has shown of a truncation, and what is asked of the next. */
export interface Shortfall {
  /** By exit, the mass that takes it. */
  readonly defects: readonly number[];
  /** The sum of them that would do. Where no exit exceeds its part of that, all grow. */
  readonly aim: number;
  /** The time in which the mass is lost. It may be infinite. */
  readonly horizon: number;
  /** The most that the states can be multiplied by, for the work that is left. */
  readonly room: number;
}

export interface Region {
  readonly kind: "box" | "explored states";
  readonly truncation: Truncation;
  /** Throws an `OutOfReachError` if a larger region of this kind cannot be had. */
  grown(shortfall: Shortfall): Region;
}

export interface RegionContext extends TruncationOptions {
  readonly model: Model;
  readonly workspace: Workspace;
  readonly monitor: Monitor;
}
