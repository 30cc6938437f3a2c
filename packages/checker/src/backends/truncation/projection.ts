// A finite state projection: distributions on the states that hold mass, which are found as the mass reaches them.
// The mass that is lost bounds the error.
import {
  type BuildOptions,
  Explorer,
  type Expression,
  type Interval,
  type Model,
  type RewardStructure,
  rewardCeiling,
} from "@sojourn/models";
import {
  type ErrorKind,
  type Exploration,
  type Explored,
  ExploredChain,
  explore,
  type SparseVector,
  type Stats,
  tuning,
} from "@sojourn/solvers";
import type { SolverSettings } from "../../core/index.js";

export interface ProjectionOptions extends Pick<BuildOptions, "outOfRange" | "maxMemory"> {
  readonly model: Model;
  /** About how many times will be asked for. */
  readonly times: number;
}

/** A value with the two parts of its error. */
export interface Measured {
  readonly value: number;
  /** The sum of its terms without their signs. */
  readonly magnitude: number;
  readonly truncation: number;
  readonly rounding: number;
  /** The mass that was lost. It can be far less than was allowed. */
  readonly lost: number;
  readonly kind: ErrorKind;
  readonly stats: Stats;
}

const START: Explored = {
  vector: { states: Int32Array.of(0), masses: Float64Array.of(1) },
  defect: 0,
  relative: 0,
  steps: 0,
};

function sumOver({ states, masses }: SparseVector, weight: (state: number) => number): number {
  return states.reduce((sum, state, at) => sum + masses[at] * weight(state), 0);
}

export class Projection {
  private readonly explorer: Explorer;
  private readonly chain: ExploredChain;
  /** The latest distribution of the plain chain. The next time goes on from there. */
  private latest = { time: 0, explored: START, loss: 1 };

  constructor(
    private readonly options: ProjectionOptions,
    readonly settings: SolverSettings,
  ) {
    this.explorer = new Explorer(options.model, options.outOfRange);
    this.chain = new ExploredChain(this.explorer, options.maxMemory ?? tuning.truncation.memory);
  }

  get warnings(): Iterable<string> {
    return this.explorer.warnings.values();
  }

  initialValue(expression: Expression): number {
    return this.explorer.reader(expression)(0);
  }

  /** The probability of `hold U[from,to] goal` or of its complement, with at most `loss` of the mass lost. */
  until(hold: Expression, goal: Expression, { from, to }: Interval, complement: boolean, loss: number): Measured {
    const [holds, isGoal] = [hold, goal].map((states) => this.explorer.reader(states));
    const isFree = hold.kind === "literal" && hold.value === 1;
    const before = isFree
      ? this.distributionAt(from, loss / 2)
      : this.advance(START, { time: from, allowance: loss / 2, frozen: (state) => !holds(state) });
    // A path that has broken `hold` before the interval has failed, even if it is in the goal.
    const isAlive = (state: number): number => (from === 0 ? 1 : holds(state));
    const failed = sumOver(before.vector, (state) => 1 - isAlive(state));
    const { states, masses } = before.vector;
    const after = this.advance(
      { ...before, vector: { states, masses: masses.map((mass, at) => mass * isAlive(states[at])) } },
      { time: to - from, allowance: loss / 2, frozen: (state) => isGoal(state) === 1 || !holds(state) },
    );
    const sum = complement
      ? failed + sumOver(after.vector, (state) => 1 - isGoal(state))
      : sumOver(after.vector, isGoal);
    const value = Math.min(1, sum);
    return this.measured(after, { value, magnitude: value, ceiling: 1 }, "bound");
  }

  /** The expected reward at a time, or up to it. */
  reward(structure: RewardStructure, time: number, accumulated: boolean, loss: number): Measured {
    const { unboundedMargin, leastUnboundedLoss } = tuning.truncation;
    const bound = rewardCeiling(this.options.model, structure, accumulated);
    const allowance = bound < Infinity ? loss : Math.min(loss, Math.max(loss * unboundedMargin, leastUnboundedLoss));
    if (accumulated && time === 0) return this.measured(START, { value: 0, magnitude: 0, ceiling: 0 }, "bound");
    const explored = accumulated
      ? this.advance(START, { time, accumulated, allowance })
      : this.distributionAt(time, allowance);
    const earning = this.explorer.earning(structure, accumulated);
    let [value, magnitude, greatest] = [0, 0, 0];
    explored.vector.states.forEach((state, at) => {
      const [mass, earned] = [explored.vector.masses[at], earning(state)];
      value += mass * earned;
      magnitude += mass * Math.abs(earned);
      greatest = Math.max(greatest, Math.abs(earned));
    });
    // What the lost mass would have earned has no bound if the reward has none.
    const ceiling = (bound < Infinity ? bound : 2 * greatest || 1) * (accumulated ? time : 1);
    const kind = bound < Infinity || explored.defect === 0 ? "bound" : "estimate";
    return this.measured(explored, { value, magnitude, ceiling }, kind);
  }

  /** `ceiling` is the most that a unit of mass can add. */
  private measured(
    { defect, relative, steps }: Explored,
    { value, magnitude, ceiling }: Pick<Measured, "value" | "magnitude"> & { readonly ceiling: number },
    kind: ErrorKind,
  ): Measured {
    const stats = { iterations: steps, exploredStates: this.chain.visited };
    return {
      value,
      magnitude,
      truncation: defect * ceiling,
      rounding: relative * magnitude,
      lost: defect,
      kind,
      stats,
    };
  }

  private distributionAt(time: number, asked: number): Explored {
    if (time === 0) return START;
    const { times } = this.options;
    // The next time will probably need as much care as this one, so the loss is never relaxed.
    const loss = times > 1 ? Math.min(asked, this.latest.loss) : asked;
    const goesOn = time >= this.latest.time && this.latest.explored.defect <= loss;
    const from = goesOn ? this.latest : { time: 0, explored: START };
    const explored = this.advance(from.explored, { time: time - from.time, allowance: loss / (2 * times) });
    this.latest = { time, explored, loss };
    return explored;
  }

  private advance(from: Explored, problem: Omit<Exploration, "chain" | "start">): Explored {
    if (problem.time === 0) return from;
    const { monitor } = this.settings.optionsFor("transient");
    const { vector, defect, relative, steps } = explore({ ...problem, chain: this.chain, start: from.vector }, monitor);
    return { vector, defect: from.defect + defect, relative: from.relative + relative, steps: from.steps + steps };
  }
}
