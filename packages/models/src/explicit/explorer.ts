import { choicesIn, faultOfSum, probabilitiesOf, sumsToOne } from "../ir/choices.js";
import { type Compiled, Compiler } from "../ir/compiler.js";
import { compose, type Step } from "../ir/composition.js";
import { faultOfRate, isRate, type OutOfRange, UNDEFINED, Valuation } from "../ir/faults.js";
import type { Assignment, Expression, Model, RewardStructure } from "../ir/model.js";
import { semantics } from "../ir/semantics.js";
import type { Place } from "../ir/source.js";
import { StateStore } from "./state-store.js";

interface CompiledBranch {
  readonly guard: Compiled;
  readonly rate: Compiled;
  readonly assignments: readonly (Assignment & { readonly compute: Compiled })[];
  readonly places: { readonly guard: Place; readonly rate: Place };
}

/** As a `Step`: a branch, or the parties of a synchronisation. */
type CompiledStep = CompiledBranch | { readonly parties: readonly (readonly CompiledStep[])[] };

/** The branches that fire together in one transition. */
type Firing = readonly CompiledBranch[];

/**
 * The states of a ctmc or dtmc with one initial state, found one at a time. That state is number 0, and the others
 * are numbered as they turn up. A fault in a state is reported when the state is visited.
 */
export class Explorer {
  /** One for each assignment at which a transition was dropped. */
  readonly warnings = new Map<Place, string>();
  private readonly store: StateStore;
  private readonly compiler: Compiler;
  /** Of the present state. */
  private readonly valuation: Valuation;
  private readonly actions: Map<string, CompiledStep[]>;
  /** What must sum to 1, for each command that has a distribution. */
  private readonly distributions: readonly { guard: Compiled; terms: readonly Compiled[]; place: Place }[];
  private readonly target: Float64Array;
  private present = -1;

  constructor(
    private readonly model: Model,
    private readonly outOfRange: OutOfRange = "error",
  ) {
    const { variables } = model;
    this.store = new StateStore(variables.length);
    this.target = Float64Array.from(variables, ({ initial }) => initial);
    this.store.numberOf(this.target);
    this.compiler = new Compiler(variables.length, {
      init: () => this.present === 0,
      deadlock: () => [...this.actions.keys()].every((action) => this.outflow(action) === 0),
    });
    this.valuation = new Valuation(variables, this.compiler.state);
    this.actions = new Map(
      [...compose(model)].map(([action, steps]) => [action, steps.map((step) => this.compile(step))]),
    );
    const commands = model.modules
      .flatMap((module) => module.commands)
      .filter(({ probabilities }) => probabilities || semantics[model.type].isDiscrete);
    this.distributions = commands.map((command) => ({
      guard: this.compiler.compile(command.guard),
      terms: probabilitiesOf(command).map((term) => this.compiler.compile(term)),
      place: command.place,
    }));
  }

  /** The states that have turned up. */
  get size(): number {
    return this.store.size;
  }

  get bytes(): number {
    return this.store.bytes;
  }

  /** Visits the transitions out of a state. A target may occur more than once, and may be the state itself. */
  expand(state: number, visit: (target: number, rate: number, action: string) => void): void {
    this.enter(state);
    const choices = this.choices();
    for (const [action, steps] of this.actions) {
      this.forEachTransition(steps, (rate) => visit(this.store.numberOf(this.target), rate / choices, action));
    }
  }

  /** Of `model.variables`. */
  valuesOf(state: number): number[] {
    this.enter(state);
    return [...this.compiler.state];
  }

  /** An expression as a function of a state's number. */
  reader(expression: Expression): (state: number) => number {
    const compute = this.compiler.compile(expression);
    return (state) => {
      this.enter(state);
      const value = compute();
      if (Number.isNaN(value)) throw this.valuation.fault(`this ${UNDEFINED}`, expression.place);
      return value;
    };
  }

  /** What a structure earns for one firing of an action that is enabled; without an action, per time unit. */
  earning({ items }: RewardStructure, action?: string): (state: number) => number {
    const terms = items
      .filter((item) => item.action === action)
      .map((item) => ({ ...item, holds: this.reader(item.guard), amount: this.reader(item.value) }));
    return (state) => {
      let sum = 0;
      for (const { value, holds, amount } of terms) {
        if (holds(state)) sum += amount(state);
        if (!Number.isFinite(sum)) throw this.valuation.fault("this reward is infinite", value.place);
      }
      return sum;
    };
  }

  private compile(step: Step): CompiledStep {
    if (step.kind === "together")
      return { parties: step.parties.map((party) => party.map((one) => this.compile(one))) };
    const { compiler } = this;
    const { command, update } = step;
    return {
      guard: compiler.compile(command.guard),
      rate: compiler.compile(update.rate),
      assignments: update.assignments.map((one) => ({ ...one, compute: compiler.compile(one.value) })),
      places: { guard: command.guard.place, rate: update.rate.place },
    };
  }

  private enter(state: number): void {
    if (state === this.present) return;
    this.present = state;
    this.store.read(state, this.compiler.state);
    this.compiler.changed();
  }

  /** What divides the weights of the present state's transitions. */
  private choices(): number {
    const { isDiscrete } = semantics[this.model.type];
    let total = 0;
    if (isDiscrete) for (const action of this.actions.keys()) total += this.outflow(action);
    for (const { guard, terms, place } of this.distributions) {
      const sum = guard() === 1 ? terms.reduce((sum, term) => sum + term(), 0) : 1;
      if (!sumsToOne(sum)) throw this.valuation.fault(faultOfSum(sum), place);
    }
    return isDiscrete ? choicesIn(total) : 1;
  }

  private outflow(action: string): number {
    let sum = 0;
    this.forEachTransition(this.actions.get(action) ?? [], (rate) => {
      sum += rate;
    });
    return sum;
  }

  /** During a visit, `target` holds the new state. */
  private forEachTransition(steps: readonly CompiledStep[], visit: (rate: number) => void): void {
    for (const firing of this.firings(steps)) {
      let product = 1;
      for (const { rate, places } of firing) {
        product *= rate();
        if (!isRate(rate()) || !isRate(product))
          throw this.valuation.fault(
            `this ${semantics[this.model.type].branchValue} ${faultOfRate(rate())}`,
            places.rate,
          );
      }
      this.target.set(this.compiler.state);
      if (firing.every(({ assignments }) => assignments.every((one) => this.assign(one)))) visit(product);
    }
  }

  private firings(steps: readonly CompiledStep[]): Firing[] {
    const firings: Firing[] = [];
    for (const step of steps) {
      if ("parties" in step) {
        let chosen: Firing[] = [[]];
        for (let party = 0; party < step.parties.length && chosen.length > 0; party++) {
          const options = this.firings(step.parties[party]);
          chosen = chosen.flatMap((some) => options.map((more) => [...some, ...more]));
        }
        for (const firing of chosen) firings.push(firing);
      } else if (Number.isNaN(step.guard())) throw this.valuation.fault(`this guard ${UNDEFINED}`, step.places.guard);
      else if (step.guard() === 1 && step.rate() !== 0) firings.push([step]);
    }
    return firings;
  }

  /** Returns false if the transition is to be dropped. */
  private assign({ variable, compute, place }: CompiledBranch["assignments"][number]): boolean {
    const { name, low, high } = this.model.variables[variable];
    const value = compute();
    this.target[variable] = value;
    if (value >= low && value <= high && Number.isSafeInteger(value)) return true;
    if (Number.isNaN(value)) throw this.valuation.fault(`the new value of ${name} ${UNDEFINED}`, place);
    if (value >= low && value <= high)
      throw this.valuation.fault(`this update sets ${name} to ${value}, which is too large`, place);
    if (!this.warnings.has(place)) {
      this.warnings.set(
        place,
        this.valuation.leaveRange(this.model.variables[variable], value, place, this.outOfRange),
      );
    }
    return false;
  }
}
