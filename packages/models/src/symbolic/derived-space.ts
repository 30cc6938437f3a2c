import { type Diagram, type Manager, sourceLevels, targetLevels } from "@sojourn/bdd";
import type { Model } from "../ir/model.js";
import { DiagramGraph } from "./graph.js";
import type { Graph, StateSpace } from "./state-space.js";

/**
 * A chain that is made of another, in the same manager, and whose states are all reached from its initial ones. Unlike
 * those of a model's own state space, its fields last only until the next collection.
 */
export abstract class DerivedSpace {
  readonly model: Model;
  readonly manager: Manager;
  readonly actions: readonly string[];
  readonly warnings: readonly string[] = [];
  abstract readonly bits: number;
  abstract readonly reachable: Diagram;
  abstract readonly initial: Diagram;
  abstract readonly deadlocks: Diagram;
  abstract readonly rates: Diagram;
  private searches: Graph | undefined;

  protected constructor({ model, manager, actions }: StateSpace) {
    this.model = model;
    this.manager = manager;
    this.actions = actions;
  }

  get graph(): Graph {
    if (this.searches) return this.searches;
    const { manager, bits, reachable, initial, rates } = this;
    const origin = this.countStates(initial) === 1n ? initial : undefined;
    this.searches = new DiagramGraph(manager, bits, reachable, manager.nonZero(rates), origin);
    return this.searches;
  }

  countStates(states: Diagram): bigint {
    return this.manager.countStates(states, this.bits);
  }

  countTransitions(): bigint {
    const levels = [...sourceLevels(this.bits), ...targetLevels(this.bits)];
    return this.manager.count(this.rates, levels) + this.countStates(this.deadlocks);
  }

  *valuations(states: Diagram): Iterable<readonly number[]> {
    for (const { bits } of this.manager.entries(states, sourceLevels(this.bits))) yield this.decode(bits);
  }

  abstract decode(bits: readonly number[]): readonly number[];
}
