import { tuning } from "../../core/index.js";
import { type Iterate, type Iteration, type LinearSystem, SYMMETRIC } from "../../iterative/index.js";
import type { Direction } from "../../matrix/index.js";

/** A step is a few rounds of symmetric Gauss-Seidel. It ends early, and tells, if one direction does nearly all the work. */
export function chooseSweepDirection(system: LinearSystem, choose: (direction: Direction) => void): Iteration {
  const { chain } = system;
  const { workspace } = chain;
  /** How far a sweep moves the flows, and the values. Fast transitions may run one way and the slow ones the other. */
  const sweep = (direction: Direction, { current, spare }: Iterate): number[] => {
    workspace.axpby(spare, 1, current);
    chain.sweep(system, direction, current);
    workspace.axpby(spare, 1, spare, -1, current);
    return [chain.dot(chain.exitRates, spare).magnitude, workspace.norm(spare)];
  };
  return {
    step(iterate) {
      let sweeps = 0;
      for (const lead of tuning.linear.adaptive.directionLeads) {
        const moves = SYMMETRIC.map((direction) => sweep(direction, iterate));
        sweeps += SYMMETRIC.length;
        const leader = SYMMETRIC.find((_, own) => moves[own].every((move, norm) => move > lead * moves[1 - own][norm]));
        if (!leader) continue;
        choose(leader);
        break;
      }
      return sweeps;
    },
  };
}
