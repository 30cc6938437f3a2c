// Which reductions are tried, and for how long. First the slice, then the counts of copies, then the coarsest lumping:
// each is dearer than the one before, and starts from its result.
import {
  type Blocks,
  type Cone,
  copiesIn,
  count,
  groupsAlike,
  histogramOf,
  Influence,
  type Lumping,
  listOf,
  lump,
  type Observation,
  Quotient,
  type RewardStructure,
  remember,
  type StateSpace,
  slice,
  Terms,
} from "@sojourn/models";
import { type Monitor, tuning } from "@sojourn/solvers";
import { once } from "../core/index.js";
import { type Attempt, Budget } from "./budget.js";

export interface Reduced {
  readonly space: StateSpace;
  /** Whether rates that differ by rounding were taken as equal. */
  readonly hasSlack: boolean;
}

export interface ReduceOptions {
  readonly allowsSlack: boolean;
  /** The greatest time that is asked about, or 0. */
  readonly horizon: number;
}

/** A chain, and what has been tried on it. */
interface Stage {
  readonly space: StateSpace;
  readonly states: number;
  /** The variables that have been neither dropped nor counted. */
  readonly uncounted: readonly number[];
  readonly budget: Budget;
  /** Undefined for a reduction that was given up. */
  readonly next: Map<string, Stage | undefined>;
}

interface Reduction {
  /** The same for equal reductions of one chain. */
  readonly key: string;
  readonly subject: "slicing" | "counting" | "lumping";
  readonly reason: string;
  readonly blocks: (attempt: Attempt) => Blocks;
  /** The variables that it drops or counts. */
  readonly settles: readonly number[];
}

/** No more variables than this are named in an explanation. */
const MOST_NAMES = 4;

const isWorthSearching = ({ states, budget }: Stage): boolean =>
  states >= tuning.reduction.fewStates && budget.steps > 0;

/** For the length of one question. Equal reductions give the same space. */
export class Reducer {
  private readonly whole: Stage;
  private readonly terms: Terms;
  private readonly influence = once(() => new Influence(this.whole.space));
  private readonly structures = new Map<RewardStructure, number>();
  private readonly known = new Map<string, Reduced>();
  private readonly used = new Set<Stage>();
  /** The states that further reduced chains may have. */
  private room: number;

  constructor(
    space: StateSpace,
    private readonly monitor: Monitor,
    private readonly maxMemory = Infinity,
  ) {
    this.whole = this.stageOf(space, [...space.model.variables.keys()]);
    this.terms = new Terms(space.model.variables);
    this.room = this.whole.states / tuning.reduction.leastGain;
  }

  reduce(observation: Observation, options: ReduceOptions): Reduced {
    const { conditions, rewards, needsImpulses, isTimed, countsJumps } = observation;
    const { terms, structures } = this;
    const parts = [
      conditions.map((condition) => terms.expression(condition)).sort(),
      rewards.map((structure) => remember(structures, structure, () => structures.size)).sort(),
    ];
    const key = `${parts.join(" ")} ${[needsImpulses, isTimed, countsJumps, options.allowsSlack]}`;
    return remember(this.known, key, () => {
      const [stage, hasSlack] = this.lumped(this.byText(observation), observation, options);
      return this.admits(stage) ? { space: stage.space, hasSlack } : { space: this.whole.space, hasSlack: false };
    });
  }

  /** Properties on one chain share their solves, so many reductions that each gain little would be a loss. */
  private admits(stage: Stage): boolean {
    const { leastGain, fewStates } = tuning.reduction;
    if (stage === this.whole || this.used.has(stage)) return true;
    const figures = { states: this.whole.states, solvedStates: stage.states };
    const charge = stage.states < fewStates ? 0 : stage.states;
    if (stage.states * leastGain > this.whole.states || charge > this.room) {
      const reason = "it gains too little to repay a solve of its own";
      this.monitor.explain({ event: "left", subject: "the reduced chain", reason, figures });
      return false;
    }
    this.room -= charge;
    this.used.add(stage);
    return true;
  }

  private byText(observation: Observation): Stage {
    const { model, layout } = this.whole.space;
    if (model.modules.length === 0) return this.whole;
    const cone = this.influence().coneOf(observation);
    if (cone.variables.length === 0) return this.whole;
    const sliced = cone.variables.length === layout.length ? this.whole : this.sliced(cone);
    return sliced ? this.counted(sliced, cone, observation) : this.whole;
  }

  private sliced({ variables }: Cone): Stage | undefined {
    const { space } = this.whole;
    const others = [...space.model.variables.keys()].filter((variable) => !variables.includes(variable));
    const reason = `${this.named(others)} cannot influence the question`;
    const blocks = (): Blocks => slice(space, variables);
    return this.quotient(this.whole, { key: `${variables}`, subject: "slicing", reason, blocks, settles: others });
  }

  private counted(first: Stage, cone: Cone, observation: Observation): Stage {
    if (!isWorthSearching(first)) return first;
    const search = (attempt: Attempt) => copiesIn(first.space, this.terms, cone, observation, attempt);
    const classes = first.budget.attempt("counting", search) ?? [];
    // A lone pair saves less than half of the states, and much of the matrix's structure goes with them.
    if (classes.flat().length === 2 && !first.budget.isAmple) return first;
    // A class that is given up leaves the others as they are.
    return classes.reduce((stage, copies) => {
      const reason = `${this.named(copies.map(([variable]) => variable))} belong to interchangeable copies`;
      const blocks = (attempt: Attempt): Blocks => count(stage.space, copies, attempt);
      const [key, settles] = [copies.join(" "), copies.flat()];
      return this.quotient(stage, { key, subject: "counting", reason, blocks, settles }) ?? stage;
    }, first);
  }

  private lumped(stage: Stage, observation: Observation, options: ReduceOptions): [Stage, hasSlack: boolean] {
    const lumping = this.lumpingOf(stage, observation, options);
    if (!lumping) return [stage, false];
    const { partition, hasUsedSlack } = lumping;
    const reason = `the states of each block have the same rates${hasUsedSlack ? ", but for rounding" : ""}`;
    // Its chain costs no more than two of the rounds that were made.
    const blocks = (attempt: Attempt): Blocks => {
      attempt.grant(Infinity);
      return lumping;
    };
    const lumped = this.quotient(stage, { key: `=${partition}`, subject: "lumping", reason, blocks, settles: [] });
    return lumped ? [lumped, hasUsedSlack] : [stage, false];
  }

  private lumpingOf(
    stage: Stage,
    observation: Observation,
    { allowsSlack, horizon }: ReduceOptions,
  ): Lumping | undefined {
    const { space, states, uncounted, budget } = stage;
    // A matrix that is no diagram has been found to have no structure.
    if (space.matrix || !isWorthSearching(stage)) return undefined;
    const { mostSteps, leastStepsPerNode, manyAlike, mostStepsIfAlike, mostGuessedBlocks } = tuning.reduction.lumping;
    const alike = groupsAlike(space.model, uncounted).filter(({ length }) => length >= manyAlike);
    if (alike.length > 0 && horizon > 0) budget.expect(horizon * (space.manager.values(space.rates).at(-1) ?? 0));
    const most = alike.length > 0 ? mostStepsIfAlike : mostSteps;
    if (!budget.isAmple || leastStepsPerNode * space.manager.size(space.rates) > Math.min(most, budget.steps)) {
      const reason = "its budget, which follows the expected cost of the solve, would not be enough";
      this.monitor.explain({ event: "left", subject: "lumping", reason, figures: { states } });
      return undefined;
    }
    // A good guess at the blocks spares most rounds. A bad one only leaves the result finer than it has to be.
    const guesses = (budget.steps > mostSteps ? alike : []).flatMap((group) =>
      histogramOf(space.model, group, mostGuessedBlocks),
    );
    const guided = { ...observation, conditions: [...observation.conditions, ...guesses] };
    const search = (attempt: Attempt): Lumping | undefined => {
      const found = lump(space, guided, { ...attempt, mostBlocks: states / tuning.reduction.leastGain, allowsSlack });
      const reason = "too few states behave alike";
      if (!found) this.monitor.explain({ event: "left", subject: "lumping", reason, figures: { states } });
      return found;
    };
    return budget.attempt("lumping", search, most);
  }

  /** Once the blocks are known, building their chain may also take a share of what it saves. */
  private quotient(stage: Stage, { key, subject, reason, blocks: find, settles }: Reduction): Stage | undefined {
    const { space, states, uncounted } = stage;
    const build = (attempt: Attempt): Stage => {
      const blocks = find(attempt);
      const solvedStates = Number(space.countStates(blocks.representatives));
      attempt.grant(tuning.reduction.stepsPerSavedState * (states - solvedStates));
      const quotient = new Quotient(space, blocks, attempt);
      // One that gains little is needed only if a later one gains more.
      if (solvedStates * tuning.reduction.leastGain <= states) void quotient.rates;
      this.monitor.explain({ event: "chose", subject, reason, figures: { states, solvedStates } });
      const rest = uncounted.filter((variable) => !settles.includes(variable));
      return this.stageOf(quotient, rest);
    };
    return remember(stage.next, key, () => stage.budget.attempt(subject, build));
  }

  private stageOf(space: StateSpace, uncounted: readonly number[]): Stage {
    const states = Number(space.countStates(space.reachable));
    return { space, states, uncounted, budget: new Budget(states, this.monitor, this.maxMemory), next: new Map() };
  }

  private named(variables: readonly number[]): string {
    const names = variables.map((variable) => this.whole.space.model.variables[variable].name);
    const shown = names.length > MOST_NAMES ? [...names.slice(0, 2), `${names.length - 2} more`] : names;
    return listOf(shown);
  }
}
