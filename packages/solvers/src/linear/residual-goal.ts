import { UNDERFLOW } from "../core/index.js";
import { elementwise, type Vector } from "../runtime/index.js";
import type { Goal, Run, Step } from "./run.js";

/** What a residual is compared with: state by state, the greater of an element of `values` and a positive floor. */
export interface Yardstick {
  readonly values: Vector;
  readonly floor: number;
}

/** The greatest magnitude in a vector, in units of a yardstick. */
export function greatestRatio(run: Run, x: Vector, { values, floor }: Yardstick): number {
  return run.equations.chain.workspace.kernels.greatestRatio(elementwise(x), { x, reference: values, floor }).maximum();
}

/** Every element of `Run.residual` is to be at most `target` times the yardstick, which may follow the iterate. */
export function residualGoal(phase: string, target: number, yardstick: () => Yardstick): Goal {
  return {
    phase,
    assess(run: Run, { sweeps }: Step) {
      // The change per sweep costs no product, and is close enough to tell when the real residual is worth computing.
      const residual = greatestRatio(run, run.change, yardstick()) / target;
      return {
        residual,
        error: residual / sweeps,
        change: greatestRatio(run, run.change, { values: run.current, floor: UNDERFLOW }),
      };
    },
    confirm(run: Run) {
      const residual = greatestRatio(run, run.residual(), yardstick());
      if (residual <= target) return "met";
      return residual > 1e4 * (greatestRatio(run, run.change, yardstick()) + Number.EPSILON)
        ? "oscillation"
        : "not yet";
    },
  };
}
