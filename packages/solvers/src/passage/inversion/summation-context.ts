import type { Monitor } from "../../core/index.js";
import type { PassageMajorant } from "../transform/majorant.js";
import type { DelaySums } from "./delay-sums.js";

/** What the lines of one inversion share. */
export interface SummationContext {
  readonly majorant: PassageMajorant;
  readonly sums: DelaySums;
  /** Of the points so far. */
  workPerPoint(): number;
  readonly monitor?: Monitor;
}
