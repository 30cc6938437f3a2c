// The state space of explored states. The bits of a state spell its rank, and expressions are worked out state by state.
import { type Diagram, Manager, StateIndex, sourceLevel, ZERO } from "@sojourn/bdd";
import type { Explorer } from "../explicit/explorer.js";
import { Assembler } from "../formats/assembler.js";
import { RowGraph } from "../formats/row-graph.js";
import { compose } from "../ir/composition.js";
import { Valuation } from "../ir/faults.js";
import type { Expression, Model, RewardStructure } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { Domain } from "../symbolic/domain.js";
import { codeIn, Encoding } from "../symbolic/encoding.js";
import { between, linearCode } from "../symbolic/linear.js";
import type { Graph, RateRows, Rewards, StateSpace } from "../symbolic/state-space.js";
import type { TruncationOptions } from "./truncation.js";

interface Contents {
  readonly explorer: Explorer;
  /** By rank, the explorer's number of the state. */
  readonly numbers: Int32Array;
  readonly matrix: RateRows;
  /** The states that have their transitions come first, and those of the sink last. */
  readonly regionSize: number;
  readonly firstOfSink: number;
}

type Transition = readonly [source: number, target: number, rate: number];

export function setOf(index: StateIndex, states: Uint32Array): Diagram {
  const marks = new Uint8Array(index.size);
  for (const state of states) marks[state] = 1;
  return index.toDiagram((state) => marks[state]);
}

export class ExploredSpace implements StateSpace {
  readonly manager: Manager;
  readonly bits: number;
  readonly layout = [];
  readonly reachable: Diagram;
  readonly initial: Diagram;
  readonly deadlocks: Diagram;
  readonly matrix: RateRows;
  readonly branches = [];
  readonly actions: readonly string[];
  readonly warnings: readonly string[];
  readonly graph: Graph;
  private readonly encoding: Encoding;
  private readonly index: StateIndex;
  private diagram: Diagram | undefined;

  constructor(
    readonly model: Model,
    private readonly contents: Contents,
    { maxMemory, onWork, onProgress }: TruncationOptions,
  ) {
    const { explorer, numbers, matrix } = contents;
    const report = (steps: number): void => {
      onWork?.(steps);
      onProgress?.({ phase: "analysing the explored states" });
    };
    this.manager = new Manager({ maxMemory, onWork: report });
    this.encoding = new Encoding(this.manager, [], [0], [Domain.between(0, numbers.length - 1)]);
    this.bits = this.encoding.bits;
    this.reachable = this.between(0, numbers.length);
    this.initial = this.between(0, 1);
    const index = new StateIndex(this.manager, this.reachable, this.bits);
    this.index = index;
    this.deadlocks = this.manager.keep(index.toDiagram((row) => Number(matrix.starts[row] === matrix.starts[row + 1])));
    this.matrix = matrix;
    this.actions = [...compose(model).keys()];
    this.warnings = [...explorer.warnings.values()];
    this.graph = new RowGraph(matrix, index, (states) => setOf(index, states));
  }

  /** The states with the ranks from `first` up to `end`. */
  between(first: number, end: number): Diagram {
    const code = linearCode(this.encoding.fields[0], sourceLevel);
    return first < end ? this.manager.keep(between(this.manager, code, first, end - 1)) : ZERO;
  }

  get rates(): Diagram {
    const { starts, columns, values } = this.matrix;
    if (this.diagram !== undefined) return this.diagram;
    const sources = new Uint32Array(columns.length);
    for (let row = 0; row < this.contents.regionSize; row++) sources.fill(row, starts[row], starts[row + 1]);
    this.diagram = this.manager.keep(this.assembled(sources, columns.slice(), values));
    return this.diagram;
  }

  ratesOf(action: string): Diagram {
    const transitions: Transition[] = [];
    this.forEachTransition((transition, own) => own === action && transitions.push(transition));
    return this.matrixOf(transitions);
  }

  countStates(states: Diagram): bigint {
    return this.manager.countStates(states, this.bits);
  }

  countTransitions(): bigint {
    return BigInt(this.matrix.columns.length) + this.countStates(this.deadlocks);
  }

  evaluate(expression: Expression, within = this.reachable): Diagram {
    if (expression.kind === "literal") return this.manager.times(within, this.manager.constant(expression.value));
    return this.tabulated(this.contents.explorer.reader(expression), within);
  }

  rewards(structure: RewardStructure): Rewards {
    const { explorer, numbers, firstOfSink } = this.contents;
    const actions = structure.items.flatMap(({ action }) => action ?? []);
    const earnings = new Map(actions.map((action) => [action, explorer.earning(structure, action)]));
    const forEachImpulse = (visit: (transition: Transition, reward: number) => void): void => {
      if (earnings.size === 0) return;
      this.forEachTransition((transition, action) => {
        const reward = earnings.get(action)?.(numbers[transition[0]]);
        if (reward) visit(transition, reward);
      });
    };
    const flows = new Float64Array(numbers.length);
    forEachImpulse(([source, , rate], reward) => {
      flows[source] += rate * reward;
    });
    return {
      state: this.tabulated(explorer.earning(structure), this.between(0, firstOfSink)),
      transition: this.index.toDiagram((state) => flows[state]),
      impulses: () => {
        const groups = new Map<number, Transition[]>();
        forEachImpulse((transition, reward) => remember(groups, reward, () => []).push(transition));
        return [...groups]
          .sort(([a], [b]) => a - b)
          .map(([reward, group]) => ({ reward, rates: this.matrixOf(group) }));
      },
    };
  }

  *valuations(states: Diagram): Generator<readonly number[]> {
    const { explorer, numbers } = this.contents;
    for (const [rank] of this.encoding.valuations(states)) yield explorer.valuesOf(numbers[rank]);
  }

  decode(bits: readonly number[]): readonly number[] {
    const { explorer, numbers } = this.contents;
    return explorer.valuesOf(numbers[codeIn(bits, this.encoding.fields[0])]);
  }

  describe(states: Diagram): string {
    const [values] = this.valuations(states);
    return String(new Valuation(this.model.variables, values));
  }

  private tabulated(valueIn: (state: number) => number, within: Diagram): Diagram {
    const values = new Float64Array(this.index.size);
    this.index.forEachNonZero(within, (rank) => {
      values[rank] = valueIn(this.contents.numbers[rank]);
    });
    return this.index.toDiagram((rank) => values[rank]);
  }

  /** The matrix has lost the actions, so the states are expanded again. */
  private forEachTransition(visit: (transition: Transition, action: string) => void): void {
    const { explorer, numbers, regionSize } = this.contents;
    const ranks = new Uint32Array(numbers.length);
    numbers.forEach((state, rank) => {
      ranks[state] = rank;
    });
    for (let source = 0; source < regionSize; source++)
      explorer.expand(numbers[source], (target, rate, action) => visit([source, ranks[target], rate], action));
  }

  private matrixOf(transitions: readonly Transition[]): Diagram {
    const [sources, targets] = [0, 1].map((end) => Uint32Array.from(transitions, (transition) => transition[end]));
    return this.assembled(
      sources,
      targets,
      Float64Array.from(transitions, ([, , rate]) => rate),
    );
  }

  private assembled(
    sources: Uint32Array<ArrayBuffer>,
    targets: Uint32Array<ArrayBuffer>,
    rates: Float64Array,
  ): Diagram {
    const all = sources.map((_, at) => at);
    return new Assembler(this.encoding, undefined, { sources, targets }).matrix(all, (at) => rates[at]);
  }
}
