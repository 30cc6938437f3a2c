// Finds the reachable states together with the values that each variable takes: explore under a guess of the domains,
// widen those that a reached state steps out of, and go again.
import { type Diagram, type Manager, ONE, OutOfReachError, type Partition, sourceLevel, ZERO } from "@sojourn/bdd";
import type { Expression, Model, Variable } from "../language/model.js";
import { InputError } from "../language/source.js";
import { Audit, type OutOfRange, UNDEFINED } from "./audit.js";
import { type Behaviour, compose } from "./composition.js";
import { Domain, firstGuess, isNarrow, widen } from "./domain.js";
import { Encoding } from "./encoding.js";
import { Evaluator } from "./evaluator.js";
import { intersectionOf } from "./folds.js";
import { between, linearCode } from "./linear.js";
import { orderVariables } from "./order.js";
import { Reached } from "./reached.js";
import { prioritizedEvents } from "./semi-markov.js";
import { type Event, Transitions } from "./transitions.js";

/** The state space is infinite, or as good as. */
export class UnboundedError extends OutOfReachError {
  override readonly name: string = "UnboundedError";
  /** The name of the variable that grows. */
  readonly variable: string;

  constructor({ name }: Variable, value: number) {
    super(
      `the state space does not stop growing: the variable ${name} has reached ${value} and goes on; ` +
        `bound it with a guard, and declare its range as ${name} : [low..high]`,
    );
    this.variable = name;
  }
}

/** The most values of one variable. A range with more says nothing about where the variable stops. */
const MAX_VALUES = 2 ** 24;
/** The steps on diagrams, about a second's worth, that may go into following such a variable. */
const GROWTH_BUDGET = 2 ** 22;
/** `init ... endinit` is read for the values up to this size; linear forms of a few such variables stay exact. */
const INITIAL_LIMIT = 2 ** 48;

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
  private budget = GROWTH_BUDGET;

  constructor(
    private readonly model: Model,
    private readonly outOfRange: OutOfRange,
  ) {
    this.behaviour = compose(model);
    this.order = orderVariables(model, this.behaviour);
  }

  /** To be told of all work on the diagrams. Throws when too much of it goes into a variable that keeps growing. */
  spend(steps: number): void {
    if (!this.growing) return;
    this.budget -= steps;
    if (this.budget < 0) throw new UnboundedError(this.growing.variable, this.growing.value);
  }

  run(manager: Manager): Round {
    const { variables, initialStates } = this.model;
    const domains = initialStates ? this.initialDomains(manager, initialStates) : variables.map(firstGuess);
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
    const events =
      model.type === "smp"
        ? prioritizedEvents(behaviour, transitions, outOfRange)
        : [...behaviour].flatMap(([action, steps]) => steps.map((step) => ({ action, step, allowed: ONE })));
    const initial = model.initialStates
      ? satisfying(model.initialStates, evaluator)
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
    return widen(variable, reached, missed);
  }

  /** Domains that hold every state of `init ... endinit`. */
  private initialDomains(manager: Manager, condition: Expression): Domain[] {
    const { variables } = this.model;
    const limited = (bound: number): number => (Number.isFinite(bound) ? bound : Math.sign(bound) * INITIAL_LIMIT);
    const ranges = variables.map(({ low, high }) => Domain.between(limited(low), limited(high)));
    const encoding = new Encoding(manager, variables, this.order, ranges);
    const initial = new Reached(encoding, satisfying(condition, new Evaluator(encoding)));
    if (initial.states === ZERO) throw new InputError("no state satisfies this initial condition", condition.place);
    return variables.map((variable, index) => {
      if (isNarrow(variable)) return ranges[index];
      const values = initial.valuesOf(encoding.fields[index]);
      if (variable.high === Number.POSITIVE_INFINITY && Math.max(-values.first, values.last) === INITIAL_LIMIT) {
        throw new InputError(
          `this initial condition holds for infinitely many values of ${variable.name}`,
          condition.place,
        );
      }
      return values;
    });
  }
}

/** The states of the domains in which the condition holds. */
function satisfying(condition: Expression, evaluator: Evaluator): Diagram {
  const { manager, encoding } = evaluator;
  const coded = encoding.layout.map((field) =>
    between(manager, linearCode(field, sourceLevel), 0, field.domain.count - 1),
  );
  const states = intersectionOf(manager, coded);
  const faulty = manager.and(states, evaluator.undefinedIn(condition));
  if (faulty === ZERO) return manager.and(states, evaluator.holds(condition));
  throw new InputError(
    `in the state ${encoding.describe(encoding.sample(faulty))}, this condition ${UNDEFINED}`,
    condition.place,
  );
}
