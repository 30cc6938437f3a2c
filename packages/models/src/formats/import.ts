import { type Diagram, Manager, sourceLevel } from "@sojourn/bdd";
import type { Expression, Model, RewardStructure, Variable } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import type { Place, Source } from "../ir/source.js";
import type { BuildOptions } from "../symbolic/build.js";
import { type Contents, DiagramSpace } from "../symbolic/diagram-space.js";
import { Domain } from "../symbolic/domain.js";
import { Encoding } from "../symbolic/encoding.js";
import { sumOf } from "../symbolic/folds.js";
import { between, linearCode } from "../symbolic/linear.js";
import type { Rewards, StateSpace } from "../symbolic/state-space.js";
import { Assembler } from "./assembler.js";
import { splitName } from "./file-names.js";
import {
  type RewardFile,
  readLabels,
  readStateRewards,
  readStates,
  readTransitionRewards,
  type StateTable,
} from "./read-companions.js";
import { readMatrixMarket, readTra, type TransitionList } from "./read-transitions.js";

const startOf = (source: Source): Place => ({ source, start: 0, end: 0 });

interface ListedRewards {
  readonly place: Place;
  state?: RewardFile;
  transition?: RewardFile;
}

/** What the files say. */
interface Listing {
  readonly place: Place;
  readonly list: TransitionList;
  readonly table: StateTable | undefined;
  readonly labels: ReadonlyMap<string, readonly number[]>;
  readonly rewards: ReadonlyMap<RewardStructure, ListedRewards>;
}

/**
 * The chain in a `.tra` or an `.mtx` file, which is followed by its companions. All its states count, reachable or
 * not. Without a `.sta` file their numbers, from 0, are the variable `x`; without the label "init", state 0 is initial.
 */
export function importChain(
  [chain, ...companions]: readonly Source[],
  { maxMemory }: Pick<BuildOptions, "maxMemory"> = {},
): StateSpace {
  const list = splitName(chain.name).kind === ".mtx" ? readMatrixMarket(chain) : readTra(chain);
  const find = (kind: string): Source | undefined => companions.find(({ name }) => splitName(name).kind === kind);
  const [states, labels] = [find(".sta"), find(".lab")];
  const listing = {
    place: startOf(chain),
    list,
    table: states && readStates(states, list.states),
    labels: labels ? readLabels(labels, list.states) : new Map(),
    rewards: readRewards(companions, list),
  };
  const manager = new Manager({ maxMemory });
  const space = spaceOf(listing, manager);
  manager.collect();
  return space;
}

/** A `.srew` and a `.trew` of the same stem make one structure. */
function readRewards(companions: readonly Source[], list: TransitionList): Listing["rewards"] {
  const byStem = new Map<string, ListedRewards>();
  for (const source of companions) {
    const { stem, kind } = splitName(source.name);
    if (kind !== ".srew" && kind !== ".trew") continue;
    const files = remember(byStem, stem, (): ListedRewards => ({ place: startOf(source) }));
    if (kind === ".srew") files.state = readStateRewards(source, list.states);
    else files.transition = readTransitionRewards(source, list);
  }
  return new Map(
    [...byStem.values()].map((files) => [
      { name: files.state?.name ?? files.transition?.name, items: [], place: files.place },
      files,
    ]),
  );
}

function modelOf({ place, list, table, labels, rewards }: Listing): Model {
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
    type: "ctmc",
    variables: table?.variables ?? [index],
    modules: [],
    composition: { kind: "parallel", parts: [], on: "common" },
    initialStates: undefined,
    labels: new Map(
      names.map((name): [string, Expression] => [name, { kind: "builtInLabel", type: "bool", name, place }]),
    ),
    rewards: [...rewards.keys()],
    definitions: new Map(),
  };
}

function spaceOf(listing: Listing, manager: Manager): StateSpace {
  const { list, table, labels } = listing;
  const model = modelOf(listing);
  const domains = table?.columns.map(Domain.of) ?? [Domain.between(0, list.states - 1)];
  const encoding = new Encoding(manager, model.variables, [...domains.keys()], domains);
  const assembler = new Assembler(encoding, table?.columns, list);
  const setOf = (states: Iterable<number>): Diagram => assembler.vector(states, () => 1);
  // The loop that PRISM gives a deadlock is not part of the model.
  const deadlocks = new Set(labels.get("deadlock"));
  const byAction = new Map<string, number[]>();
  list.sources.forEach((source, index) => {
    if (source !== list.targets[index] || !deadlocks.has(source))
      remember(byAction, list.actions[index], () => []).push(index);
  });
  const actions = new Map(
    [...byAction].map(([action, own]) => [action, [assembler.matrix(own, (index) => list.rates[index])]]),
  );
  const rates = sumOf(manager, [...actions.values()].flat());
  const initial = labels.get("init") ?? [];
  const contents: Contents = {
    model,
    encoding,
    reachable: table
      ? setOf(Array.from({ length: list.states }, (_, state) => state))
      : between(manager, linearCode(encoding.fields[0], sourceLevel), 0, list.states - 1),
    initial: setOf(initial.length > 0 ? initial : [0]),
    rates,
    relation: manager.nonZero(rates),
    branches: [],
    actions,
    labels: new Map([...model.labels.keys()].map((name) => [name, setOf(labels.get(name) ?? [])])),
    warnings: [...listing.rewards.values()].flatMap(({ transition }) => transition?.warning ?? []),
    isConnected: false,
  };
  return new ListedSpace(contents, listing, assembler);
}

/** A chain whose rewards are lists of numbers rather than expressions. */
class ListedSpace extends DiagramSpace {
  constructor(
    contents: Contents,
    private readonly listing: Listing,
    private readonly assembler: Assembler,
  ) {
    super(contents);
  }

  override rewards(structure: RewardStructure): Rewards {
    const { manager, assembler } = this;
    const listed = this.listing.rewards.get(structure);
    if (!listed) return super.rewards(structure);
    const { state, transition } = listed;
    const byState = state?.rewards ?? new Map<number, number>();
    const byTransition = transition?.rewards ?? new Map<number, number>();
    const { rates } = this.listing.list;
    const matrix = (transitions: Iterable<number>, valueAt: (index: number) => number): Diagram =>
      manager.without(assembler.matrix(transitions, valueAt), this.deadlocks);
    const earnings = matrix(byTransition.keys(), (index) => rates[index] * (byTransition.get(index) ?? 0));
    return {
      state: assembler.vector(byState.keys(), (index) => byState.get(index) ?? 0),
      transition: manager.rowSums(earnings, this.bits),
      impulses() {
        const groups = new Map<number, number[]>();
        for (const [index, reward] of byTransition) if (reward !== 0) remember(groups, reward, () => []).push(index);
        return [...groups].map(([reward, own]) => ({ reward, rates: matrix(own, (index) => rates[index]) }));
      },
    };
  }
}
