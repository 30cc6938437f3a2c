import { elementwise, type Vector, type Workspace } from "../runtime/index.js";
import type { Side } from "./operator.js";

/** The norm that a chain cannot increase: the 1-norm on the left side, the maximum on the right. */
export function contractedNorm(side: Side, x: ArrayLike<number>): number {
  let norm = 0;
  if (side === "left") for (let state = 0; state < x.length; state++) norm += Math.abs(x[state]);
  else for (let state = 0; state < x.length; state++) norm = Math.max(norm, Math.abs(x[state]));
  return norm;
}

/** The same by the kernels. */
export function vectorNorm(workspace: Workspace, side: Side, x: Vector): number {
  if (side === "left") return workspace.norm(x);
  return workspace.kernels.maxNorm(elementwise(x), { x }).maximum();
}
