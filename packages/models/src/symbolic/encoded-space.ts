import { type Diagram, type Manager, ZERO } from "@sojourn/bdd";
import { UNDEFINED } from "../ir/faults.js";
import type { Expression, Model } from "../ir/model.js";
import type { Encoding } from "./encoding.js";
import { Evaluator } from "./evaluator.js";
import { Reached } from "./reached.js";
import type { StateSpace } from "./state-space.js";

export interface States extends Pick<StateSpace, "model" | "reachable" | "initial" | "deadlocks"> {
  readonly encoding: Encoding;
  /** The states of the labels that no expression defines. */
  readonly labels?: ReadonlyMap<string, Diagram>;
}

/** The sets and the functions of a state space, however its transitions are held. */
export abstract class EncodedSpace {
  readonly model: Model;
  readonly manager: Manager;
  readonly bits: number;
  readonly layout: StateSpace["layout"];
  readonly reachable: Diagram;
  readonly initial: Diagram;
  readonly deadlocks: Diagram;
  private readonly encoding: Encoding;
  private readonly labels: ReadonlyMap<string, Diagram>;

  protected constructor({ model, encoding, reachable, initial, deadlocks, labels = new Map() }: States) {
    const { manager, bits, layout } = encoding;
    this.model = model;
    this.encoding = encoding;
    this.manager = manager;
    this.bits = bits;
    this.layout = layout;
    this.reachable = manager.keep(reachable);
    this.initial = manager.keep(initial);
    this.deadlocks = manager.keep(deadlocks);
    this.labels = labels;
    for (const set of labels.values()) manager.keep(set);
  }

  countStates(states: Diagram): bigint {
    return this.manager.countStates(states, this.bits);
  }

  evaluate(expression: Expression, within: Diagram = this.reachable): Diagram {
    return this.evaluateWith(this.evaluator(), expression, within);
  }

  valuations(states: Diagram): Iterable<readonly number[]> {
    return this.encoding.valuations(states);
  }

  decode(bits: readonly number[]): readonly number[] {
    return this.encoding.decode(bits);
  }

  encode(values: readonly number[]): readonly number[] | undefined {
    const stateBits: number[] = [];
    for (const { variable, bits, domain } of this.encoding.layout) {
      const code = domain.code(values[variable]);
      if (code < 0) return undefined;
      for (let place = bits - 1; place >= 0; place--) stateBits.push(Math.floor(code / 2 ** place) % 2);
    }
    return stateBits;
  }

  describe(states: Diagram): string {
    return String(this.encoding.valuation(this.encoding.sample(states)));
  }

  protected evaluator(): Evaluator {
    const { initial, deadlocks, labels } = this;
    return new Evaluator(this.encoding, new Map([...labels, ["init", initial], ["deadlock", deadlocks]]));
  }

  protected evaluateWith(evaluator: Evaluator, expression: Expression, within: Diagram): Diagram {
    const faulty = evaluator.undefinedIn(expression);
    new Reached(this.encoding, within).forbid(faulty, expression.place, () => `this ${UNDEFINED}`);
    return this.manager.times(within, evaluator.value(expression));
  }

  protected deadlockWarning(): string[] {
    if (this.deadlocks === ZERO) return [];
    const [count, example] = [this.countStates(this.deadlocks), this.describe(this.deadlocks)];
    const subject =
      count === 1n ? `the state ${example} is a deadlock` : `${count} states are deadlocks, such as ${example}`;
    return [
      `${subject}: no transition is enabled there, so the model stays for ever; \`trace: "deadlock"\` shows a path there`,
    ];
  }
}
