import type { Formula } from "@sojourn/models";
import type { Deferred, SolveLog } from "../core/index.js";
import type { PropertyValue } from "../logic/index.js";

/** A back end as the session sees it, for the length of one question. What a tolerance means is the engine's affair. */
export interface Engine {
  /** The tolerance of the first attempt at a property, and the least one that is of use. */
  readonly first: number;
  readonly least: number;
  /** Properties that are posed before any is solved can share their work. */
  pose(formula: Formula, tolerance: number, log: SolveLog): Deferred<PropertyValue>;
}
