// Which reductions are tried, and for how long. First the slice, then the counts of copies, then the coarsest lumping:
// each is dearer than the one before, and starts from its result.
import { OutOfReachError } from "@sojourn/bdd";
import {
  type Blocks,
  type Cone,
  copiesIn,
  count,
  Influence,
  InputError,
  type Limits,
  listOf,
  lump,
  mostAlike,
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

export interface Reduced {
  readonly space: StateSpace;
  /** Whether rates that differ by rounding were taken as equal. */
  readonly hasSlack: boolean;
}

/** A chain, and what has been tried on it. */
interface Stage {
  readonly space: StateSpace;
  readonly states: number;
  /** What is left for searches, which all properties draw on. */
  steps: number;
  /** What one search may take. */
  readonly mostSteps: number;
  /** Undefined for a reduction that was given up. */
  readonly next: Map<string, Stage | undefined>;
}

/** What any attempt costs before its first step. */
const SETUP_STEPS = 2 ** 10;
/** No more variables than this are named in an explanation. */
const MOST_NAMES = 4;

function stageOf(space: StateSpace): Stage {
  const { leastSteps, stepsPerState, search } = tuning.reduction;
  const states = Number(space.countStates(space.reachable));
  const most = mostAlike(space) >= search.manyAlike ? search.mostStepsIfAlike : search.mostSteps;
  return { space, states, steps: leastSteps + stepsPerState * states, mostSteps: most, next: new Map() };
}

/** Where nothing lumps, each round costs a multiple of the one before, and so this ends the search early. */
function byRounds(limits: Limits): { spend: Limits["spend"]; onRound(): void } {
  let spent = 0;
  return {
    spend(steps) {
      limits.spend(steps);
      spent += steps;
      if (spent > tuning.reduction.search.mostStepsPerRound)
        throw new OutOfReachError("its blocks grow too many to be told apart in time", { reason: "work" });
    },
    onRound() {
      spent = 0;
    },
  };
}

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
    this.whole = stageOf(space);
    this.terms = new Terms(space.model.variables);
    this.room = this.whole.states / tuning.reduction.leastGain;
  }

  reduce(observation: Observation, allowsSlack = false): Reduced {
    const { conditions, rewards, needsImpulses, isTimed, countsJumps } = observation;
    const { terms, structures } = this;
    const parts = [
      conditions.map((condition) => terms.expression(condition)).sort(),
      rewards.map((structure) => remember(structures, structure, () => structures.size)).sort(),
    ];
    const key = `${parts.join(" ")} ${[needsImpulses, isTimed, countsJumps, allowsSlack]}`;
    return remember(this.known, key, () => {
      const [stage, hasSlack] = this.lumped(this.byText(observation), observation, allowsSlack);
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
    return this.quotient(this.whole, `${variables}`, "slicing", reason, () => slice(space, variables));
  }

  private counted(first: Stage, cone: Cone, observation: Observation): Stage {
    const search = (limits: Limits) => copiesIn(first.space, this.terms, cone, observation, limits);
    const classes = this.search(first, "counting", search) ?? [];
    // A class that is given up leaves the others as they are.
    return classes.reduce((stage, copies) => {
      const reason = `${this.named(copies.map(([variable]) => variable))} belong to interchangeable copies`;
      const blocks = (limits: Limits): Blocks => count(stage.space, copies, limits);
      return this.quotient(stage, copies.join(" "), "counting", reason, blocks) ?? stage;
    }, first);
  }

  private lumped(stage: Stage, observation: Observation, allowsSlack: boolean): [Stage, hasSlack: boolean] {
    // A matrix that is no diagram has been found to have no structure.
    if (stage.space.matrix) return [stage, false];
    const mostBlocks = stage.states / tuning.reduction.leastGain;
    const lumping = this.search(stage, "lumping", (limits) => {
      const found = lump(stage.space, observation, { ...limits, ...byRounds(limits), mostBlocks, allowsSlack });
      const reason = "too few states behave alike";
      if (!found)
        this.monitor.explain({ event: "left", subject: "lumping", reason, figures: { states: stage.states } });
      return found;
    });
    if (!lumping) return [stage, false];
    const reason = `the states of each block have the same rates${lumping.hasUsedSlack ? ", but for rounding" : ""}`;
    const lumped = this.quotient(stage, `=${lumping.partition}`, "lumping", reason, () => lumping, Infinity);
    return lumped ? [lumped, lumping.hasUsedSlack] : [stage, false];
  }

  private search<Found>(stage: Stage, subject: string, work: (limits: Limits) => Found): Found | undefined {
    if (stage.states < tuning.reduction.fewStates || stage.steps <= 0) return undefined;
    return this.attempt(stage, subject, work);
  }

  /** Once the blocks are known, building their chain may also take a share of what it saves. */
  private quotient(
    stage: Stage,
    key: string,
    subject: string,
    reason: string,
    blocksOf: (limits: Limits) => Blocks,
    stepsPerSavedState: number = tuning.reduction.stepsPerSavedState,
  ): Stage | undefined {
    const { space, states } = stage;
    return remember(stage.next, key, () =>
      this.attempt(stage, subject, (limits, grant) => {
        const blocks = blocksOf(limits);
        const solvedStates = Number(space.countStates(blocks.representatives));
        grant(stepsPerSavedState * (states - solvedStates));
        const quotient = new Quotient(space, blocks, limits);
        this.monitor.explain({ event: "chose", subject, reason, figures: { states, solvedStates } });
        return stageOf(quotient);
      }),
    );
  }

  /** Undefined if the work outruns its budget or its memory. What it does later with its limits has no budget. */
  private attempt<Found>(
    stage: Stage,
    subject: string,
    work: (limits: Limits, grant: (steps: number) => void) => Found,
  ): Found | undefined {
    const { mostSteps, memory } = tuning.reduction;
    const allowed = Math.min(Math.max(0, stage.steps), stage.mostSteps);
    let [spent, granted, isOpen] = [SETUP_STEPS, 0, true];
    const spend = (steps: number): void => {
      this.monitor.progress({ phase: "reducing the chain" });
      spent += steps;
      if (isOpen && spent > Math.min(mostSteps, allowed + granted))
        throw new OutOfReachError("it would take too long for what the solve is expected to cost", { reason: "work" });
    };
    try {
      return work({ spend, maxMemory: Math.min(memory, this.maxMemory) }, (steps) => {
        granted = steps;
      });
    } catch (error) {
      if (!(error instanceof OutOfReachError || error instanceof InputError)) throw error;
      const reason = error instanceof InputError ? "what is observed is undefined in some state" : error.message;
      this.monitor.explain({ event: "left", subject, reason, figures: { states: stage.states, steps: spent } });
      return undefined;
    } finally {
      isOpen = false;
      stage.steps -= Math.max(0, spent - granted);
    }
  }

  private named(variables: readonly number[]): string {
    const names = variables.map((variable) => this.whole.space.model.variables[variable].name);
    const shown = names.length > MOST_NAMES ? [...names.slice(0, 2), `${names.length - 2} more`] : names;
    return listOf(shown);
  }
}
