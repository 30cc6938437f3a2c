import { type Diagram, type Manager, type Partition, sourceLevels, targetLevels, ZERO } from "@sojourn/bdd";
import type { RewardItem, RewardStructure } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { InputError } from "../ir/source.js";
import { proportion } from "./delays.js";
import { EncodedSpace } from "./encoded-space.js";
import type { Encoding } from "./encoding.js";
import type { Evaluator } from "./evaluator.js";
import { levelSets, sumOf } from "./folds.js";
import { DiagramGraph } from "./graph.js";
import type { Graph, Rewards, StateSpace } from "./state-space.js";

/** What the builder has found. */
export interface Contents
  extends Pick<StateSpace, "model" | "reachable" | "initial" | "rates" | "branches" | "warnings"> {
  readonly encoding: Encoding;
  /** Where `rates` is not 0. */
  readonly relation: Diagram;
  /** The part of `rates` that belongs to each action, but for the rows of unreachable states. */
  readonly actions: ReadonlyMap<string, Partition>;
  /** In a `dtmc`, what the rows of `actions` are yet to be divided by, unless that is 1 throughout. */
  readonly choices?: Diagram;
}

export class DiagramSpace extends EncodedSpace implements StateSpace {
  readonly rates: Diagram;
  readonly branches: StateSpace["branches"];
  readonly actions: readonly string[];
  readonly warnings: readonly string[];
  readonly graph: Graph;

  constructor(private readonly contents: Contents) {
    const { manager, bits } = contents.encoding;
    const deadlocks = manager.without(contents.reachable, manager.exists(contents.relation, targetLevels(bits)));
    super({ ...contents, deadlocks });
    this.rates = manager.keep(contents.rates);
    this.branches = contents.branches;
    for (const { probabilities } of this.branches) manager.keep(probabilities);
    this.actions = [...contents.actions.keys()];
    for (const parts of contents.actions.values()) {
      for (const part of parts) if (part !== ZERO) manager.keep(part);
    }
    if (contents.choices !== undefined) manager.keep(contents.choices);
    const relation = manager.keep(contents.relation);
    const origin = this.countStates(this.initial) === 1n ? this.initial : undefined;
    this.graph = new DiagramGraph(manager, bits, this.reachable, relation, origin);
    this.warnings = [...contents.warnings, ...this.deadlockWarning()];
  }

  countTransitions(): bigint {
    const levels = [...sourceLevels(this.bits), ...targetLevels(this.bits)];
    return this.manager.count(this.contents.relation, levels) + this.countStates(this.deadlocks);
  }

  ratesOf(action: string): Diagram {
    return this.perChoice(this.manager.merge(this.contents.actions.get(action) ?? [], this.reachable));
  }

  rewards({ items }: RewardStructure): Rewards {
    const { manager } = this;
    const evaluator = this.evaluator();
    const byAction = new Map<string | undefined, RewardItem[]>();
    for (const item of items) remember(byAction, item.action, () => []).push(item);
    const earned = (action: string | undefined, within: Diagram): Diagram =>
      sumOf(
        manager,
        (byAction.get(action) ?? []).map((item) => this.earnedBy(item, within, evaluator)),
      );
    const firings = [...byAction.keys()]
      .filter((action) => action !== undefined)
      .map((action) => {
        const outflow = this.outflowOf(action);
        return { action, outflow, each: earned(action, manager.nonZero(outflow)) };
      });
    return {
      state: earned(undefined, this.reachable),
      transition: sumOf(
        manager,
        firings.map(({ outflow, each }) => manager.times(outflow, each)),
      ),
      impulses: () =>
        groupByReward(
          manager,
          firings.map(({ action, each }) => ({ rates: this.ratesOf(action), each })),
        ),
    };
  }

  /** The row sums of `ratesOf`, taken from its far smaller parts. */
  private outflowOf(action: string): Diagram {
    const { manager, reachable } = this;
    const targets = targetLevels(this.bits);
    const parts = this.contents.actions.get(action) ?? [];
    const sums = parts.map((part, bit) => (part === ZERO ? ZERO : manager.sumOver(part, targets.slice(bit))));
    const outflows = sums.map((sum) => manager.times(sum, reachable));
    return this.perChoice(sumOf(manager, outflows));
  }

  private perChoice(weights: Diagram): Diagram {
    const { choices } = this.contents;
    return choices === undefined ? weights : this.manager.apply(proportion, weights, choices);
  }

  private earnedBy({ guard, value }: RewardItem, within: Diagram, evaluator: Evaluator): Diagram {
    const earned = this.evaluateWith(evaluator, value, this.evaluateWith(evaluator, guard, within));
    const faulty = this.manager.map(earned, isInfinite);
    if (faulty === ZERO) return earned;
    throw new InputError(`in the reachable state ${this.describe(faulty)}, this reward is infinite`, value.place);
  }
}

const isInfinite = (reward: number): number => Number(!Number.isFinite(reward));

/** The transitions that earn something, by what one firing earns. */
function groupByReward(
  manager: Manager,
  firings: readonly { rates: Diagram; each: Diagram }[],
): ReturnType<Rewards["impulses"]> {
  const groups = new Map<number, Diagram[]>();
  for (const { rates, each } of firings) {
    for (const [reward, set] of levelSets(manager, each, manager.nonZero(each))) {
      remember(groups, reward, () => []).push(manager.times(rates, set));
    }
  }
  return [...groups].sort(([a], [b]) => a - b).map(([reward, parts]) => ({ reward, rates: sumOf(manager, parts) }));
}
