// Passage times. A `Passage` holds the structures of one region, and a `PassageTime` answers for one start in it.
import type { Accuracy, Method, Monitor } from "../core/index.js";
import type { LinearOptions } from "../linear/index.js";
import { elimination, Iteration, Passage, type PassageMethod, type Region } from "../passage/index.js";
import { AutomaticCurve, automaticPassage } from "../policy/index.js";
import type { Workspace } from "../runtime/index.js";
import { solveAbsorption } from "./linear.js";
import { solveTransient } from "./transient.js";

export type { LaplacePoint } from "../laplace/index.js";
export {
  type DelayDistribution,
  distributionOf,
  type Evaluation,
  isBefore,
  justBefore,
  type Passage,
  PassageTime,
  type PointSource,
  type Region,
  roundTimes,
  type Solved,
  type Table,
  type WeightedStart,
} from "../passage/index.js";

interface Row extends Method<PassageMethod> {
  /** Whether a Markov chain is left to the transient methods. */
  readonly usesTransient?: boolean;
}

export const passageMethods: Readonly<Record<string, Row>> = {
  auto: {
    summary: "a transient method on a ctmc; else truncated, or elimination if small or stiff",
    solve: automaticPassage,
    usesTransient: true,
  },
  dense: {
    summary: "the transform's series, over all states",
    solve: (kernel, monitor) => new Iteration(kernel, "dense", monitor),
  },
  sparse: {
    summary: "the same, over the states that hold mass",
    solve: (kernel, monitor) => new Iteration(kernel, "sparse", monitor),
  },
  truncated: {
    summary: "the same, dropping negligible mass and counting it in the error",
    solve: (kernel, monitor) => new Iteration(kernel, "truncated", monitor),
  },
  elimination: { summary: "the transform by removing states, for small or narrow models", solve: elimination },
};

export interface PassageOptions {
  /** A name in `passageMethods`. */
  readonly method: string;
  /** For the probability of arriving and the moments. */
  linearOptions(accuracy: Accuracy): LinearOptions;
  readonly monitor?: Monitor;
}

export function passageThrough(workspace: Workspace, region: Region, options: PassageOptions): Passage {
  const { solve: transform, usesTransient } = passageMethods[options.method];
  return new Passage(
    workspace,
    region,
    {
      absorption: (problem, accuracy) => solveAbsorption(problem, options.linearOptions(accuracy)),
      transform,
      markov: usesTransient ? { transient: solveTransient, choose: (curves) => new AutomaticCurve(curves) } : undefined,
    },
    options.monitor,
  );
}
