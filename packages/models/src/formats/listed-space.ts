// The state space of a chain that is given as a list. Sets and functions of the state are diagrams. The matrix is one only
// if that is small: without structure it would take some ten nodes for each transition, and share nothing.
import { type Diagram, Manager, StateIndex, sourceLevel, ZERO } from "@sojourn/bdd";
import type { Expression, Model, RewardStructure, Variable } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import type { Place } from "../ir/source.js";
import { Domain } from "../symbolic/domain.js";
import { EncodedSpace, type States } from "../symbolic/encoded-space.js";
import { Encoding } from "../symbolic/encoding.js";
import { DiagramGraph } from "../symbolic/graph.js";
import { between, linearCode } from "../symbolic/linear.js";
import type { Graph, RateRows, Rewards, StateSpace } from "../symbolic/state-space.js";
import { Assembler } from "./assembler.js";
import type { Listing } from "./listing.js";
import { RowGraph } from "./row-graph.js";
import { sortRow, type TransitionList } from "./transition-list.js";

/** The diagram of the rates is kept if it has no more nodes than this, plus so many for each transition. */
const FEW_NODES = 30_000;
const NODES_PER_TRANSITION = 1 / 16;
/** The attempt also leaves most of the memory alone: a node takes some 40 bytes, in a table that grows by doubling. */
const MEMORY_PER_NODE = 400;

export function spaceOf(listing: Listing, place: Place): StateSpace {
  const { list, table, labels } = listing;
  const manager = new Manager({ maxMemory: list.memory.available });
  const model = modelOf(listing, place);
  const domains = table?.columns.map(Domain.of) ?? [Domain.between(0, list.states - 1)];
  const encoding = new Encoding(manager, model.variables, [...domains.keys()], domains);
  const assembler = new Assembler(encoding, table?.columns, list);
  // The loop that PRISM and Storm give a deadlock is not part of the model.
  for (const state of labels.get("deadlock") ?? []) list.rates.fill(0, ...list.between(state, state));
  const isStuck = (state: number): boolean => {
    for (let at = list.starts[state]; at < list.starts[state + 1]; at++) if (list.rates[at] > 0) return false;
    return true;
  };
  const initial = labels.get("init") ?? [];
  const states: States = {
    model,
    encoding,
    reachable: table
      ? assembler.vector(table.order)
      : between(manager, linearCode(encoding.fields[0], sourceLevel), 0, list.states - 1),
    initial: assembler.vector(initial.length > 0 ? initial : [0]),
    deadlocks: assembler.vector(numbersBelow(list.states, isStuck)),
    labels: new Map([...model.labels.keys()].map((name) => [name, assembler.vector(labels.get(name) ?? [])])),
  };
  const space = new ListedSpace(states, listing, assembler);
  manager.collect();
  return space;
}

function modelOf({ type, list, table, labels, rewards }: Listing, place: Place): Model {
  const index: Variable = {
    name: "x",
    type: "int",
    low: 0,
    high: list.states - 1,
    initial: 0,
    module: undefined,
    place,
  };
  const names = [...labels.keys()].filter((name) => name !== "init" && name !== "deadlock");
  return {
    type,
    variables: table?.variables ?? [index],
    modules: [],
    composition: { kind: "parallel", parts: [], on: "common" },
    initialStates: undefined,
    labels: new Map(
      names.map((name): [string, Expression] => [name, { kind: "builtInLabel", type: "bool", name, place }]),
    ),
    rewards: rewards.map(({ name, place }) => ({ name, items: [], place })),
    definitions: new Map(),
  };
}

class ListedSpace extends EncodedSpace implements StateSpace {
  readonly matrix: RateRows | undefined;
  readonly branches = [];
  readonly actions: readonly string[];
  readonly warnings: readonly string[];
  readonly graph: Graph;
  private readonly list: TransitionList;
  private readonly pairs: number;
  private diagram: Diagram | undefined;

  constructor(
    states: States,
    private readonly listing: Listing,
    private readonly assembler: Assembler,
  ) {
    super(states);
    const { manager, bits, reachable } = this;
    const { list, table } = listing;
    this.list = list;
    this.pairs = countPairs(list);
    this.actions = [...list.actions.keys()];
    this.warnings = [...listing.warnings, ...this.deadlockWarning()];
    const mostNodes = Math.min(FEW_NODES + NODES_PER_TRANSITION * list.length, list.memory.available / MEMORY_PER_NODE);
    const rates = this.matrixOf(() => true, manager.usage.nodes + mostNodes);
    if (rates !== ZERO || this.pairs === 0) {
      this.diagram = manager.keep(rates);
      this.graph = new DiagramGraph(manager, bits, reachable, manager.keep(manager.nonZero(rates)), undefined);
    } else {
      this.matrix = rowsOf(list, this.pairs, table?.order);
      const setOf = (ranks: Uint32Array): Diagram =>
        assembler.vector(table ? ranks.map((rank) => table.order[rank]) : ranks);
      this.graph = new RowGraph(this.matrix, new StateIndex(manager, reachable, bits), setOf);
    }
  }

  get rates(): Diagram {
    this.diagram ??= this.manager.keep(this.matrixOf(() => true));
    return this.diagram;
  }

  ratesOf(action: string): Diagram {
    const { actions, actionNumbers } = this.list;
    if (!actionNumbers) return action === "" ? this.rates : ZERO;
    const number = actions.get(action);
    return this.matrixOf((at) => actionNumbers[at] === number);
  }

  countTransitions(): bigint {
    return BigInt(this.pairs) + this.countStates(this.deadlocks);
  }

  rewards(structure: RewardStructure): Rewards {
    const { list, assembler } = this;
    const { state = [], transition = [] } = this.listing.rewards[this.model.rewards.indexOf(structure)];
    const earnings = new Float64Array(transition.length > 0 ? list.states : 0);
    for (let at = 0; at < transition.length; at++) earnings[list.sources[at]] += list.rates[at] * transition[at];
    const vectorOf = (values: ArrayLike<number>): Diagram =>
      assembler.vector(
        numbersBelow(values.length, (at) => values[at] !== 0),
        (at) => values[at],
      );
    return {
      state: vectorOf(state),
      transition: vectorOf(earnings),
      impulses() {
        const groups = new Map<number, number[]>();
        for (const at of numbersBelow(transition.length, (at) => transition[at] !== 0 && list.rates[at] > 0)) {
          remember(groups, transition[at], () => []).push(at);
        }
        const ratesOf = (group: number[]): Diagram => assembler.matrix(Uint32Array.from(group), (at) => list.rates[at]);
        return [...groups].sort(([a], [b]) => a - b).map(([reward, group]) => ({ reward, rates: ratesOf(group) }));
      },
    };
  }

  private matrixOf(includes: (transition: number) => boolean, mostNodes?: number): Diagram {
    const { length, rates } = this.list;
    return this.assembler.matrix(numbersBelow(length, includes), (at) => rates[at], mostNodes);
  }
}

/** Those that pass the test, in ascending order. */
function numbersBelow(end: number, test: (number: number) => boolean): Uint32Array {
  const numbers = new Uint32Array(end);
  let count = 0;
  for (let number = 0; number < end; number++) if (test(number)) numbers[count++] = number;
  return numbers.subarray(0, count);
}

function countPairs({ length, sources, targets, rates }: TransitionList): number {
  let pairs = 0;
  for (let at = 0; at < length; at++) {
    if (rates[at] > 0 && (at === 0 || sources[at] !== sources[at - 1] || targets[at] !== targets[at - 1])) pairs++;
  }
  return pairs;
}

/** `order` lists the states by rank. Mostly that is their own order and no pair repeats: then the list is the matrix. */
function rowsOf(list: TransitionList, pairs: number, order: Uint32Array | undefined): RateRows {
  const { memory, states, length, targets, rates } = list;
  if (pairs === length && (order?.every((state, rank) => state === rank) ?? true)) {
    return { starts: list.starts, columns: targets.subarray(0, length), values: rates.subarray(0, length) };
  }
  const [starts, ranks, columns] = [states + 1, states, pairs].map((size) => memory.allocate(Uint32Array, size));
  const values = memory.allocate(Float64Array, pairs);
  for (let rank = 0; rank < states; rank++) ranks[order?.[rank] ?? rank] = rank;
  // By column, the sum of its rates in the present row.
  const sums = memory.allocate(Float64Array, states);
  for (let rank = 0, count = 0; rank < states; rank++) {
    const state = order?.[rank] ?? rank;
    for (let at = list.starts[state]; at < list.starts[state + 1]; at++) {
      if (rates[at] > 0 && sums[targets[at]] === 0) columns[count++] = targets[at];
      sums[targets[at]] += rates[at];
    }
    sortRow(columns, starts[rank], count, ranks);
    for (let at = starts[rank]; at < count; at++) {
      values[at] = sums[columns[at]];
      sums[columns[at]] = 0;
      columns[at] = ranks[columns[at]];
    }
    starts[rank + 1] = count;
  }
  memory.release(ranks, sums);
  return { starts, columns, values };
}
