import type { Vector, Workspace } from "../runtime/index.js";

/** `left` is x A, which moves a distribution forward in time; `right` is A x, which moves values backward. */
export type Side = "left" | "right";

/** A square matrix A, however it is stored: in tiles, in compressed rows, or dense. */
export interface Operator {
  readonly workspace: Workspace;
  readonly size: number;
  /** The work of one product. */
  readonly cost: number;
  /** y = scale * (A + shift I) x, from one side. So `scale = 1 / q, shift = q` is a step of a uniformized chain. */
  multiply(side: Side, x: Vector, y: Vector, scale?: number, shift?: number): void;
}
