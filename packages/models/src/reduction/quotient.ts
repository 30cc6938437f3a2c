import { type Diagram, minterm, ONE, sourceLevel, targetLevel } from "@sojourn/bdd";
import type { Expression, RewardStructure } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { DerivedSpace } from "../symbolic/derived-space.js";
import type { Side } from "../symbolic/encoding.js";
import type { Rewards, StateSpace } from "../symbolic/state-space.js";
import { importInParts, PLACE_LEVEL, sumIn } from "./exact-sums.js";
import { type Limits, TemporaryManager } from "./temporary-manager.js";

/** How the states of a space fall into blocks. */
export interface Blocks extends Pick<StateSpace, "bits" | "layout"> {
  /** One state of each block. */
  readonly representatives: Diagram;
  /** Adds up the values of each block's states, on one side of a diagram in the temporary manager; of a set, unites them. */
  gather(temporary: TemporaryManager, diagram: Diagram, side: Side, isSet: boolean): Diagram;
  /** From a level of what was gathered to that of the quotient. */
  move(level: number): number;
  /** From a function of the block to one of the state, which is 0 outside `within`. */
  lift(values: Diagram, within: Diagram): Diagram;
}

/** The chain on the blocks of another, in which each block moves and earns as its representative does. */
export class Quotient extends DerivedSpace implements StateSpace {
  readonly bits: number;
  readonly layout: StateSpace["layout"];
  readonly reachable: Diagram;
  readonly initial: Diagram;
  readonly deadlocks: Diagram;
  private foldedRates: Diagram | undefined;
  private foldedBranches: StateSpace["branches"] | undefined;
  private readonly known = new Map<string, Diagram>();

  constructor(
    readonly parent: StateSpace,
    private readonly blocks: Blocks,
    private readonly limits: Limits,
  ) {
    super(parent);
    this.bits = blocks.bits;
    this.layout = blocks.layout;
    this.reachable = this.gather(blocks.representatives, true);
    this.initial = this.gather(parent.initial, true);
    this.deadlocks = this.atRepresentatives(parent.deadlocks);
  }

  /** Nearly all the work is in this, so it waits until it is needed. */
  get rates(): Diagram {
    this.foldedRates ??= this.fold(this.parent.rates);
    return this.foldedRates;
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

  decode(bits: readonly number[]): readonly number[] {
    const block = bits.reduceRight((rest, bit, at) => minterm(this.manager, [sourceLevel(at)], bit, rest), ONE);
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
      const temporary = new TemporaryManager(this.manager, this.limits);
      return temporary.exportToHome(blocks.gather(temporary, temporary.importFromHome(values), sourceLevel, isSet), {
        move: blocks.move,
      });
    });
  }

  /** From each representative into each block. The sums are exact, and then rounded once. */
  private fold(matrix: Diagram): Diagram {
    const { manager, blocks } = this;
    const temporary = new TemporaryManager(manager, this.limits);
    const rows = temporary.times(importInParts(temporary, matrix), temporary.importFromHome(blocks.representatives));
    const sums = blocks.gather(temporary, blocks.gather(temporary, rows, targetLevel, false), sourceLevel, false);
    const leaf = (places: Diagram): Diagram => manager.constant(sumIn(temporary, places).value);
    return temporary.exportToHome(sums, { move: blocks.move, leafLevel: PLACE_LEVEL, leaf });
  }
}

/** The space of the whole model. */
export const wholeOf = (space: StateSpace): StateSpace => (space instanceof Quotient ? wholeOf(space.parent) : space);
