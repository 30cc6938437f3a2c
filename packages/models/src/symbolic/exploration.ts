// Finds the reachable states together with the values that each variable takes: explore under a guess of the domains,
// widen those that a reached state steps out of, and go again.

import { type Diagram, type Manager, ONE, OutOfReachError, type Partition } from "@sojourn/bdd";
import { type Behaviour, compose } from "../ir/composition.js";
import type { OutOfRange } from "../ir/faults.js";
import type { Model, Variable } from "../ir/model.js";
import { semantics } from "../ir/semantics.js";
import { Audit } from "./audit.js";
import { type Domain, MAX_VALUES, widen } from "./domain.js";
import { Encoding } from "./encoding.js";
import { Evaluator } from "./evaluator.js";
import { firstGuess, satisfying } from "./first-guess.js";
import { orderVariables } from "./order.js";
import { Reached } from "./reached.js";
import { prioritizedEvents } from "./semi-markov.js";
import { type Event, Transitions } from "./transitions.js";

/** The state space is infinite, or as good as. */
export class UnboundedError extends OutOfReachError {
  override readonly name: string = "UnboundedError";
  /** The name of the variable that grows. */
  readonly variable: string;

  constructor({ name, high }: Variable, value: number) {
    const advice =
      high < Number.MAX_SAFE_INTEGER
        ? "give it a narrower range"
        : `questions can be asked of it as it is, but to list its states, bound it with a guard and declare ${name} : [low..high]`;
    super(`the state space does not stop growing: the variable ${name} has reached ${value} and goes on; ${advice}`, {
      reason: "unbounded",
    });
    this.variable = name;
  }
}

/** The build has spent its budget. With a larger one it may succeed. */
export class BudgetError extends OutOfReachError {
  override readonly name: string = "BudgetError";
}

/** In steps on diagrams. The least one that applies counts. */
export interface BuildBudget {
  readonly always: number;
  /** Once a variable has outgrown the first guess at its values. */
  readonly wide: number;
  /** While a variable without a useful bound does so. */
  readonly unbounded: number;
}

/** What a caller knows, or allows, beyond the model. */
export interface Guidance {
  readonly budget?: BuildBudget;
  readonly order?: readonly number[];
  /** By variable, a first guess at its values. */
  readonly domains?: readonly (Domain | undefined)[];
}

/** The steps on diagrams, about a second's worth, that may go into following a variable without a useful bound. */
const GROWTH_BUDGET = 2 ** 22;

/** One search under one encoding. */
export interface Round {
  readonly transitions: Transitions;
  readonly events: readonly Event[];
  readonly relation: Partition;
  readonly initial: Diagram;
  readonly reached: Reached;
  readonly audit: Audit;
}

export class Exploration {
  private readonly behaviour: Behaviour;
  private readonly order: readonly number[];
  /** The latest variable without a useful bound to have outgrown its domain. */
  private growing: { variable: Variable; value: number } | undefined;
  /** All values ever missed. One whose step is dropped for another reason is never reached, and would be missed again. */
  private readonly wanted = new Map<Variable, readonly number[]>();
  private growthBudget = GROWTH_BUDGET;
  private spent = 0;

  constructor(
    private readonly model: Model,
    private readonly outOfRange: OutOfRange,
    private readonly guidance: Guidance,
  ) {
    this.behaviour = compose(model);
    this.order = guidance.order ?? orderVariables(model, this.behaviour);
  }

  /** To be told of all work on the diagrams. Throws when it is too much, or too much goes into a variable that grows. */
  spend(steps: number): void {
    const { growing, wanted } = this;
    const { budget } = this.guidance;
    this.spent += steps;
    if (growing) this.growthBudget -= steps;
    if (growing && this.growthBudget < 0) throw new UnboundedError(growing.variable, growing.value);
    if (budget && this.spent > (growing ? budget.unbounded : wanted.size > 0 ? budget.wide : budget.always)) {
      const cause = growing ? `the variable ${growing.variable.name} keeps growing` : "its diagrams keep growing";
      throw new BudgetError(`the state space was not built, as ${cause}`, { reason: "work" });
    }
  }

  run(manager: Manager): Round {
    const { variables } = this.model;
    const domains = firstGuess(this.model, manager, this.order).map(
      (guess, index) => this.guidance.domains?.[index] ?? guess,
    );
    for (;;) {
      const encoding = new Encoding(manager, variables, this.order, domains);
      const round = this.search(encoding);
      const { missed } = round.audit;
      if (missed.size === 0) {
        this.growing = undefined;
        return round;
      }
      for (const [index, values] of missed) {
        domains[index] = this.widened(variables[index], round.reached.valuesOf(encoding.fields[index]), values);
      }
      manager.collect();
    }
  }

  private search(encoding: Encoding): Round {
    const { model, behaviour, outOfRange } = this;
    const evaluator = new Evaluator(encoding);
    const transitions = new Transitions(evaluator);
    const events = semantics[model.type].hasDelays
      ? prioritizedEvents(behaviour, transitions, outOfRange)
      : [...behaviour].flatMap(([action, steps]) => steps.map((step) => ({ action, step, allowed: ONE })));
    const initial = model.initialStates
      ? satisfying([model.initialStates], evaluator)
      : encoding.state(model.variables.map((variable) => variable.initial));
    const relation = transitions.partition(events, "relation");
    const reached = new Reached(encoding, encoding.manager.reach(initial, relation, encoding.bits));
    const audit = new Audit(transitions, events, reached);
    audit.checkMoves(outOfRange);
    return { transitions, events, relation, initial, reached, audit };
  }

  private widened(variable: Variable, reached: Domain, missed: readonly number[]): Domain {
    const value = missed.reduce((a, b) => (Math.abs(a) >= Math.abs(b) ? a : b));
    if (variable.high - variable.low > MAX_VALUES) this.growing = { variable, value };
    if (reached.count > MAX_VALUES || !Number.isSafeInteger(value)) throw new UnboundedError(variable, value);
    const wanted = [...(this.wanted.get(variable) ?? []), ...missed];
    this.wanted.set(variable, wanted);
    return widen(variable, reached, wanted);
  }
}
