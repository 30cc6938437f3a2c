import type { Diagram, Manager } from "@sojourn/bdd";
import type { DelayFamily, Expression, Model, RewardStructure } from "../ir/model.js";

/** A delay with its parameters evaluated, in the order in which the language takes them. */
export interface Delay {
  readonly family: DelayFamily;
  readonly parameters: readonly number[];
}

export interface Rewards {
  /** Per time unit, by state. */
  readonly state: Diagram;
  /** Transition rewards by source state, each weighted with its rate (or probability). */
  readonly transition: Diagram;
  /** The rates of the transitions that earn something, self-loops included, grouped by what one firing earns. */
  impulses(): readonly { readonly reward: number; readonly rates: Diagram }[];
}

/** Questions about which transitions exist, whatever their rates. All sets hold reachable states only. */
export interface Graph {
  successors(states: Diagram): Diagram;
  predecessors(states: Diagram): Diagram;
  /** `from` and what it reaches by steps that start in `through`. */
  forward(from: Diagram, through: Diagram): Diagram;
  /** `to` and the states that reach it by steps that start in `through`. */
  backward(to: Diagram, through: Diagram): Diagram;
  /** The closed classes: all states without a way out as one set, and each class of two or more states by itself. */
  bottomComponents(): { readonly absorbing: Diagram; readonly classes: readonly Diagram[] };
}

/** A matrix in compressed rows: row i has the entries from `starts[i]` up to `starts[i + 1]`, by ascending column. */
export interface RateRows {
  readonly starts: Uint32Array;
  readonly columns: Uint32Array;
  readonly values: Float64Array;
}

/**
 * The reachable part of a model, as diagrams. Bit `b` of a state is level `2b` as a source and `2b + 1` as a target;
 * sets and functions of the state use the source levels and are 0 outside `reachable`. The fields survive collections;
 * what a method returns lasts until the next one. No method collects.
 */
export interface StateSpace {
  /** Names and declarations. For a chain read from explicit files it has no commands. */
  readonly model: Model;
  readonly manager: Manager;
  readonly bits: number;
  /** The variables in the order of the diagrams, each with its first bit and its number of bits. */
  readonly layout: readonly { readonly variable: number; readonly firstBit: number; readonly bits: number }[];
  readonly reachable: Diagram;
  readonly initial: Diagram;
  readonly deadlocks: Diagram;
  /**
   * Rates; in a `dtmc` probabilities, and in an `smp` those of the embedded chain. Self-loops are kept; a deadlock has
   * no entry.
   */
  readonly rates: Diagram;
  /**
   * The same matrix, with each state numbered by its rank in `reachable`. Only a listed chain without structure has it.
   * There `rates` is large, and is built when it is first read.
   */
  readonly matrix?: RateRows;
  /** In an `smp`, `rates` split by delay, with mixtures taken apart. Empty otherwise. */
  readonly branches: readonly { readonly delay: Delay; readonly probabilities: Diagram }[];
  /** The actions after hiding and renaming; `""` stands for `[]`. */
  readonly actions: readonly string[];
  /** About deadlocks and dropped updates. */
  readonly warnings: readonly string[];
  readonly graph: Graph;
  /** The part of `rates` that belongs to one action. */
  ratesOf(action: string): Diagram;
  countStates(states: Diagram): bigint;
  /** As PRISM counts: pairs of states, self-loops included, and one for each deadlock. */
  countTransitions(): bigint;
  /** Throws an `InputError` that shows a state if the value is undefined in one of `within` (default: `reachable`). */
  evaluate(expression: Expression, within?: Diagram): Diagram;
  rewards(structure: RewardStructure): Rewards;
  /** The values of `model.variables` in each of the states, lazily, in the order of the diagram. */
  valuations(states: Diagram): Iterable<readonly number[]>;
  /** The values of `model.variables` in the state that has these bits. */
  decode(bits: readonly number[]): readonly number[];
  /** The reverse, unless a variable never takes its value. A space that is derived from another does not have it. */
  encode?(values: readonly number[]): readonly number[] | undefined;
  /** One of the states, as `(x=1, up=true)`. */
  describe(states: Diagram): string;
}
