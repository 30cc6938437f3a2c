import type { Direction } from "../matrix/index.js";
import type { Equations, Iterate, Iteration } from "./problem.js";

export const BOTH_WAYS: readonly Direction[] = ["forward", "backward"];
/**
 * By round, how many times as far as the other a direction must move the iterate to be taken alone. The first rounds
 * only spread the start vector, so they need a larger lead.
 */
const CLEAR_LEADS = [Number.POSITIVE_INFINITY, 5, 5, 5, 2];

/** A few rounds of symmetric Gauss-Seidel that find out whether one of the directions only costs. */
export class Scout implements Iteration {
  /** The directions that earned their keep. */
  useful = BOTH_WAYS;

  constructor(private readonly equations: Equations) {}

  step(iterate: Iterate): number {
    let sweeps = 0;
    for (const lead of CLEAR_LEADS) {
      const [forward, backward] = BOTH_WAYS.map((direction) => this.sweep(direction, iterate));
      sweeps += BOTH_WAYS.length;
      const leads = (a: number[], b: number[]): boolean => a.every((moved, view) => moved > lead * b[view]);
      if (leads(forward, backward)) this.useful = ["forward"];
      else if (leads(backward, forward)) this.useful = ["backward"];
      if (this.useful !== BOTH_WAYS) break;
    }
    return sweeps;
  }

  /** How far a sweep moves the flows, and the values. Fast transitions may run one way and the slow ones the other. */
  private sweep(direction: Direction, { current, spare }: Iterate): number[] {
    const { chain } = this.equations;
    const { workspace } = chain;
    workspace.axpby(spare, 1, current);
    chain.sweep(this.equations, direction, current);
    workspace.axpby(spare, 1, spare, -1, current);
    return [chain.dot(chain.exitRates, spare).magnitude, workspace.norm(spare)];
  }
}
