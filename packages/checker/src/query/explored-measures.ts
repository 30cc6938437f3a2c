// Probabilities and rewards of the initial state, from distributions that are explored on the fly.
import {
  type BuildOptions,
  Explorer,
  type Expression,
  type Formula,
  InputError,
  isExpression,
  type Model,
  type RewardStructure,
  rewardCeiling,
} from "@sojourn/models";
import type { SparseVector } from "@sojourn/solvers";
import {
  type ErrorKind,
  type Exploration,
  type Explored,
  ExploredChain,
  explore,
  type SolverOptions,
  type Stats,
} from "@sojourn/solvers";
import type { Reading } from "./quantity.js";

/** Filling more than this would take minutes, most likely in vain. */
const DEFAULT_MEMORY = 2 ** 30;

export interface ExploringOptions
  extends Pick<BuildOptions, "outOfRange" | "maxMemory">,
    Pick<SolverOptions, "monitor"> {
  readonly model: Model;
  /** Whether a reward may be negative. */
  readonly signed: boolean;
  /** About how many times will be asked for. */
  readonly times: number;
}

export function canExplore(formula: Formula): boolean {
  if (formula.kind === "reward") return "time" in formula.path;
  if (formula.kind !== "probability" || formula.path.kind !== "until") return false;
  const { hold, goal, time, reward } = formula.path;
  return isExpression(hold) && isExpression(goal) && time.to < Infinity && !reward;
}

/**
 * A reward without a bound may be greatest in the states that are left out, where the estimate cannot see it. So that
 * much less mass is given up, down to the second number.
 */
const UNBOUNDED_MARGIN = 1e-9;
const LEAST_MARGINAL = 1e-100;

const START: Explored = {
  vector: { states: Int32Array.of(0), masses: Float64Array.of(1) },
  defect: 0,
  relative: 0,
  steps: 0,
};

function sumOver({ states, masses }: SparseVector, weight: (state: number) => number): number {
  return states.reduce((sum, state, at) => sum + masses[at] * weight(state), 0);
}

export class ExploredMeasures {
  /** Of the present row. */
  kind: ErrorKind = "bound";
  /** The most mass that a reading has lost since `beginTry`. It can be far less than was allowed. */
  lost = 0;
  private steps = 0;
  private readonly explorer: Explorer;
  private readonly chain: ExploredChain;
  /** The latest distribution of the plain chain. The next time goes on from there. */
  private latest = { time: 0, explored: START, allowance: 1 };

  constructor(private readonly options: ExploringOptions) {
    this.explorer = new Explorer(options.model, options.outOfRange);
    this.chain = new ExploredChain(this.explorer, options.maxMemory ?? DEFAULT_MEMORY);
  }

  get stats(): Stats {
    return { iterations: this.steps, exploredStates: this.chain.visited };
  }

  get warnings(): string[] {
    return [...this.explorer.warnings.values()];
  }

  beginRow(): void {
    this.kind = "bound";
    this.steps = 0;
  }

  beginTry(): void {
    this.lost = 0;
  }

  /** The value of an expression, or of a formula that `canExplore`, with at most `allowance` of the mass lost. */
  read(formula: Formula, allowance: number): Reading {
    if (formula.kind === "reward" && "time" in formula.path) {
      return this.reward(formula.structure, formula.path.time, formula.path.kind === "accumulated", allowance);
    }
    if (formula.kind !== "probability" || formula.path.kind !== "until") {
      return { value: this.explorer.reader(formula as Expression)(0), error: 0 };
    }
    const { hold, goal, time, negated } = formula.path;
    const [holds, isGoal] = [hold, goal].map((states) => this.explorer.reader(states as Expression));
    const isFree = hold.kind === "literal" && hold.value === 1;
    let explored = isFree
      ? this.distributionAt(time.from, allowance / 2)
      : this.move(START, { time: time.from, allowance: allowance / 2, frozen: (state) => !holds(state) });
    // A path that has broken `hold` before the interval has failed, even if it is in the goal.
    const isAlive = (state: number): number => (time.from === 0 ? 1 : holds(state));
    const failed = sumOver(explored.vector, (state) => 1 - isAlive(state));
    const { states, masses } = explored.vector;
    explored = this.move(
      { ...explored, vector: { states, masses: masses.map((mass, at) => mass * isAlive(states[at])) } },
      { time: time.to - time.from, allowance: allowance / 2, frozen: (state) => isGoal(state) === 1 || !holds(state) },
    );
    const sum = negated
      ? failed + sumOver(explored.vector, (state) => 1 - isGoal(state))
      : sumOver(explored.vector, isGoal);
    this.lost = Math.max(this.lost, explored.defect);
    return { value: Math.min(1, sum), error: explored.defect + explored.relative * sum };
  }

  private reward(structure: RewardStructure, time: number, accumulated: boolean, wanted: number): Reading {
    const { model, signed } = this.options;
    let ceiling = rewardCeiling(model, structure, accumulated);
    const allowance =
      ceiling < Infinity ? wanted : Math.min(wanted, Math.max(wanted * UNBOUNDED_MARGIN, LEAST_MARGINAL));
    const { vector, defect, relative } = accumulated
      ? this.move(START, { time, accumulated, allowance })
      : this.distributionAt(time, allowance);
    if (accumulated && time === 0) return { value: 0, error: 0 };
    this.lost = Math.max(this.lost, defect);
    const earning = this.explorer.earning(structure, accumulated);
    let [value, magnitude, greatest] = [0, 0, 0];
    vector.states.forEach((state, at) => {
      const earned = earning(state);
      if (earned < 0 && !signed) throw new InputError("R needs rewards that are not negative", structure.place);
      value += vector.masses[at] * earned;
      magnitude += vector.masses[at] * Math.abs(earned);
      greatest = Math.max(greatest, Math.abs(earned));
    });
    // What the lost mass would have earned has no bound if the reward has none.
    if (ceiling === Infinity) {
      ceiling = 2 * greatest || 1;
      if (defect > 0) this.kind = "estimate";
    }
    return { value, error: defect * ceiling * (accumulated ? time : 1) + relative * magnitude };
  }

  private distributionAt(time: number, wanted: number): Explored {
    if (time === 0) return START;
    // The next time will probably need as much care as this one, so the allowance is never relaxed.
    const allowance = this.options.times > 1 ? Math.min(wanted, this.latest.allowance) : wanted;
    const goesOn = time >= this.latest.time && this.latest.explored.defect <= allowance;
    const from = goesOn ? this.latest : { time: 0, explored: START };
    const explored = this.move(from.explored, {
      time: time - from.time,
      allowance: allowance / (2 * this.options.times),
    });
    this.latest = { time, explored, allowance };
    return explored;
  }

  private move(from: Explored, problem: Omit<Exploration, "chain" | "start">): Explored {
    const to =
      problem.time === 0
        ? { ...START, vector: from.vector }
        : explore({ ...problem, chain: this.chain, start: from.vector }, this.options.monitor);
    const steps = from.steps + to.steps;
    this.steps = Math.max(this.steps, steps);
    return { vector: to.vector, defect: from.defect + to.defect, relative: from.relative + to.relative, steps };
  }
}
