import { type Diagram, type Manager, ONE, sourceLevel, sourceLevels, targetLevel, targetLevels } from "@sojourn/bdd";
import type { Expression, Model, RewardStructure } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import type { Side } from "../symbolic/encoding.js";
import { DiagramGraph } from "../symbolic/graph.js";
import type { Graph, Rewards, StateSpace } from "../symbolic/state-space.js";
import { bringInParts, PLACE_LEVEL, spelling, sumIn } from "./exact-sums.js";
import { type Limits, Scratch } from "./scratch.js";

/** How the states of a space fall into blocks. */
export interface Blocks extends Pick<StateSpace, "bits" | "layout"> {
  /** One state of each block. */
  readonly representatives: Diagram;
  /** Adds up the values of each block's states, on one side of a diagram in the scratch manager; of a set, unites them. */
  gather(scratch: Scratch, diagram: Diagram, side: Side, isSet: boolean): Diagram;
  /** From a level of what was gathered to that of the quotient. */
  move(level: number): number;
  /** From a function of the block to one of the state, which is 0 outside `within`. */
  lift(values: Diagram, within: Diagram): Diagram;
}

/**
 * The chain on the blocks of another, in which each block moves and earns as its representative does. It shares the
 * manager of that space, and lasts until the next collection.
 */
export class Quotient implements StateSpace {
  readonly model: Model;
  readonly manager: Manager;
  readonly bits: number;
  readonly layout: StateSpace["layout"];
  readonly actions: readonly string[];
  readonly warnings = [];
  readonly reachable: Diagram;
  readonly initial: Diagram;
  readonly deadlocks: Diagram;
  readonly rates: Diagram;
  readonly graph: Graph;
  private foldedBranches: StateSpace["branches"] | undefined;
  private readonly known = new Map<string, Diagram>();

  constructor(
    readonly parent: StateSpace,
    private readonly blocks: Blocks,
    private readonly limits: Limits,
  ) {
    const { model, manager, actions } = parent;
    const { bits, layout, representatives } = blocks;
    [this.model, this.manager, this.actions, this.bits, this.layout] = [model, manager, actions, bits, layout];
    this.reachable = this.gather(representatives, true);
    this.initial = this.gather(parent.initial, true);
    this.deadlocks = this.atRepresentatives(parent.deadlocks);
    this.rates = this.fold(parent.rates);
    const origin = this.countStates(this.initial) === 1n ? this.initial : undefined;
    this.graph = new DiagramGraph(manager, bits, this.reachable, manager.nonZero(this.rates), origin);
  }

  get branches(): StateSpace["branches"] {
    this.foldedBranches ??= this.parent.branches.map((branch) => ({
      ...branch,
      probabilities: this.fold(branch.probabilities),
    }));
    return this.foldedBranches;
  }

  /** The blocks of some states of the whole space. */
  image(states: Diagram): Diagram {
    const { parent } = this;
    const inParent = parent instanceof Quotient ? parent.image(states) : states;
    return inParent === parent.reachable ? this.reachable : this.gather(inParent, true);
  }

  /** From a distribution on the whole space to that on the blocks. */
  masses(distribution: Diagram): Diagram {
    return this.gather(this.parent instanceof Quotient ? this.parent.masses(distribution) : distribution, false);
  }

  /** A function of the block as one of the whole space's states, which is 0 outside `within`. */
  lift(values: Diagram, within: Diagram): Diagram {
    const { parent } = this;
    if (!(parent instanceof Quotient)) return this.liftToParent(values, within);
    return parent.lift(this.liftToParent(values, parent.image(within)), within);
  }

  ratesOf(action: string): Diagram {
    return this.fold(this.parent.ratesOf(action));
  }

  countStates(states: Diagram): bigint {
    return this.manager.countStates(states, this.bits);
  }

  countTransitions(): bigint {
    const levels = [...sourceLevels(this.bits), ...targetLevels(this.bits)];
    return this.manager.count(this.rates, levels) + this.countStates(this.deadlocks);
  }

  /** The value in the representatives. But without `within`, a condition gives all blocks in which some state has it. */
  evaluate(expression: Expression, within?: Diagram): Diagram {
    if (within === undefined && expression.type === "bool") return this.image(wholeOf(this).evaluate(expression));
    return this.atRepresentatives(this.parent.evaluate(expression, this.representativesOf(within ?? this.reachable)));
  }

  rewards(structure: RewardStructure): Rewards {
    const { state, transition, impulses } = this.parent.rewards(structure);
    return {
      state: this.atRepresentatives(state),
      transition: this.atRepresentatives(transition),
      impulses: () => impulses().map(({ reward, rates }) => ({ reward, rates: this.fold(rates) })),
    };
  }

  *valuations(states: Diagram): Iterable<readonly number[]> {
    for (const { bits } of this.manager.entries(states, sourceLevels(this.bits))) yield this.decode(bits);
  }

  decode(bits: readonly number[]): readonly number[] {
    const block = bits.reduceRight((rest, bit, at) => spelling(this.manager, [sourceLevel(at)], bit, rest), ONE);
    const [values] = this.parent.valuations(this.representativesOf(block));
    return values;
  }

  describe(states: Diagram): string {
    return this.parent.describe(this.representativesOf(states));
  }

  private representativesOf(states: Diagram): Diagram {
    const { representatives } = this.blocks;
    return states === this.reachable ? representatives : this.liftToParent(states, representatives);
  }

  private atRepresentatives(values: Diagram): Diagram {
    return this.gather(this.manager.times(values, this.blocks.representatives), false);
  }

  private liftToParent(values: Diagram, within: Diagram): Diagram {
    if (values === this.reachable) return within;
    if (this.manager.isTerminal(values)) return this.manager.times(values, within);
    return remember(this.known, `lift ${values} ${within}`, () => this.blocks.lift(values, within));
  }

  private gather(values: Diagram, isSet: boolean): Diagram {
    return remember(this.known, `gather ${values} ${isSet}`, () => {
      const { blocks } = this;
      const scratch = new Scratch(this.manager, this.limits);
      return scratch.send(blocks.gather(scratch, scratch.bring(values), sourceLevel, isSet), { move: blocks.move });
    });
  }

  /** From each representative into each block. The sums are exact, and then rounded once. */
  private fold(matrix: Diagram): Diagram {
    const { manager, blocks } = this;
    const scratch = new Scratch(manager, this.limits);
    const rows = scratch.manager.times(bringInParts(scratch, manager, matrix), scratch.bring(blocks.representatives));
    const sums = blocks.gather(scratch, blocks.gather(scratch, rows, targetLevel, false), sourceLevel, false);
    const leaf = (places: Diagram): Diagram => manager.constant(sumIn(scratch.manager, places).value);
    return scratch.send(sums, { move: blocks.move, leafLevel: PLACE_LEVEL, leaf });
  }
}

/** The space of the whole model. */
export const wholeOf = (space: StateSpace): StateSpace => (space instanceof Quotient ? wholeOf(space.parent) : space);
