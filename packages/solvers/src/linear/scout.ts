import type { Direction } from "../kernels/index.js";
import type { Equations, Iterate, Iteration } from "./problem.js";

export const BOTH_WAYS: readonly Direction[] = ["forward", "backward"];
/** A direction is taken alone if it moves the iterate this many times as far as the other, which then only costs. */
const CLEAR_LEAD = 2;

/** Symmetric Gauss-Seidel that notes how much each direction contributes. */
export class Scout implements Iteration {
  /** The directions that earned their keep in the last step. */
  useful = BOTH_WAYS;

  constructor(private readonly equations: Equations) {}

  step({ current, spare }: Iterate): number {
    const { chain } = this.equations;
    const { workspace } = chain;
    const [forward, backward] = BOTH_WAYS.map((direction) => {
      workspace.combine(spare, 1, current);
      chain.sweep(this.equations, direction, current);
      workspace.combine(spare, 1, spare, -1, current);
      // Fast transitions may run one way and the slow ones that set the pace the other, so both views must agree.
      return [chain.weigh(chain.exitRates, spare).magnitude, workspace.norm(spare)];
    });
    const leads = (a: number[], b: number[]): boolean => a.every((moved, view) => moved > CLEAR_LEAD * b[view]);
    this.useful = leads(forward, backward) ? ["forward"] : leads(backward, forward) ? ["backward"] : BOTH_WAYS;
    return BOTH_WAYS.length;
  }
}
