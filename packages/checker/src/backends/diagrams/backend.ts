// The back end on decision diagrams: graph analysis first, and then solves on the states that it leaves undecided.
import { type Diagram, type Manager, ZERO } from "@sojourn/bdd";
import { type Expression, type Formula, isExpression, type Path, type Place } from "@sojourn/models";
import { UNDERFLOW } from "@sojourn/solvers";
import { type Deferred, type Operator, once, type Reading } from "../../core/index.js";
import type { Backend, Filters, Outcome, Probability, QueryOf, Satisfying } from "../../logic/index.js";
import { calculateIn } from "./arithmetic.js";
import { type Context, tightened } from "./context.js";
import { filtersOf, firstOf } from "./filters.js";
import { canStayIn } from "./graph.js";
import { longRunProbability } from "./long-run.js";
import { coSafeReward, ltlProbability, somePathOf } from "./ltl.js";
import { complementOf, nextProbability } from "./paths.js";
import {
  add,
  capped,
  constant,
  exact,
  extreme,
  isSingle,
  meanUnder,
  type Quantity,
  rangeIn,
  restrict,
} from "./quantity.js";
import type { SymbolicProbability } from "./reachability.js";
import { expectedReward } from "./rewards.js";
import { type Feature, requireSupport, semanticsOf } from "./semantics.js";
import { fromSmallerSide } from "./smaller-side.js";

const rewardFeatures: Readonly<Record<string, Feature | undefined>> = {
  total: "R [ C ]",
  accumulated: "R [ C<=t ]",
  instantaneous: "R [ I=t ]",
  coSafe: "LTL",
};

export class DiagramBackend implements Backend<Diagram, Quantity> {
  readonly none = ZERO;
  readonly initial: Diagram;
  readonly stateWise: DiagramBackend | undefined;
  private readonly manager: Manager;

  constructor(private readonly context: Context) {
    const { space, manager, start } = context;
    this.manager = manager;
    this.initial = start === undefined ? space.initial : manager.nonZero(start);
    this.stateWise = start === undefined ? undefined : new DiagramBackend({ ...context, start: undefined });
  }

  and = (a: Diagram, b: Diagram): Diagram => this.manager.and(a, b);
  or = (a: Diagram, b: Diagram): Diagram => this.manager.or(a, b);
  without = (a: Diagram, b: Diagram): Diagram => this.manager.without(a, b);
  constant = (value: number): Quantity => exact(this.manager.constant(value));
  indicator = exact;
  support = ({ value }: Quantity): Diagram => this.manager.nonZero(value);
  merge = (a: Quantity, b: Quantity): Quantity => add(this.manager, [a, b]);
  filters = (): Filters<Diagram, Quantity> => filtersOf(this.context);
  tightened = (factor: number): DiagramBackend => new DiagramBackend(tightened(this.context, factor));

  calculate(operator: Operator, a: Quantity, b: Quantity, wanted: Diagram): Outcome<Quantity> {
    const { space, manager } = this.context;
    const { open, undefinedIn, ...values } = calculateIn(manager, operator, a, b, wanted);
    if (open === ZERO && undefinedIn === ZERO) return { values };
    const state = firstOf(space, open === ZERO ? undefinedIn : open);
    const operands = [a, b].map((operand) => extreme(manager, "min", operand, state));
    return { fault: open === ZERO ? "undefined" : "open", where: `the state ${space.describe(state)}`, operands };
  }

  range(values: Quantity, states: Diagram): Reading[] {
    const { space, start } = this.context;
    if (start !== undefined) return [meanUnder(space, start, values)];
    const ends = isSingle(space, states) ? (["min"] as const) : (["min", "max"] as const);
    return ends.map((end) => extreme(this.manager, end, values, states));
  }

  expression(expression: Expression, wanted: Diagram): Quantity {
    return exact(this.manager.times(wanted, this.context.space.evaluate(expression, wanted)));
  }

  probability(
    query: QueryOf<"probability" | "steady">,
    wanted: Diagram,
    operand: Satisfying<Diagram>,
  ): Probability<Quantity> {
    const { context, manager } = this;
    const from = this.startsOf(wanted);
    const statesOf = this.ahead(from, operand);
    const probability =
      query.kind === "steady"
        ? longRunProbability(context, statesOf(query.states))
        : this.path(query.path, statesOf, query.place);
    const solve = (inner: Context, states: Diagram, complement: boolean): Deferred<Quantity> => {
      const solved = probability.solve(inner, states, complement);
      return once(() =>
        capped(manager, this.averaged(withUnderflow(manager, solved(), states, probability, complement), states)),
      );
    };
    const inWanted = (values: Deferred<Quantity>) =>
      from === wanted ? values : () => restrict(manager, values(), wanted);
    return {
      side: (complement) => inWanted(solve(context, from, complement)),
      value: (complement) => {
        const side = (inner: Context, states: Diagram, isOpposite: boolean) =>
          solve(inner, states, complement !== isOpposite);
        const hasOneSide = probability.isOneSided || context.accuracy.absolute;
        return inWanted(hasOneSide ? side(context, from, false) : fromSmallerSide(context, side, from));
      },
      qualitative: () => {
        const between = manager.constant(1 / 2);
        const byState = manager.max(manager.without(between, probability.zero), probability.one);
        if (context.start === undefined) return exact(byState);
        const { min, max } = rangeIn(manager, byState, from);
        return exact(min === max ? manager.constant(min) : between);
      },
    };
  }

  reward(
    { structure, path, place }: QueryOf<"reward">,
    wanted: Diagram,
    operand: Satisfying<Diagram>,
  ): Deferred<Quantity> {
    const feature = rewardFeatures[path.kind];
    if (feature) this.require(feature, place);
    const from = this.startsOf(wanted);
    const statesOf = this.ahead(from, operand);
    const values =
      path.kind === "coSafe"
        ? coSafeReward(this.context, structure, path.formula, statesOf, from)
        : expectedReward(
            this.context,
            structure,
            path.kind === "reach" ? { ...path, goal: statesOf(path.goal) } : path,
            from,
          );
    return () => this.averaged(values(), wanted);
  }

  /** A finite path has a positive probability. Only an endless wait for the goal can be possible without that. */
  somePath({ path, place }: QueryOf<"exists">, wanted: Diagram, operand: Satisfying<Diagram>): Diagram {
    this.require("E or A", place);
    const { space, manager } = this.context;
    const statesOf = this.ahead(wanted, operand);
    if (path.kind === "ltl") return manager.and(wanted, somePathOf(this.context, path.formula, path.negated, statesOf));
    const probable = manager.without(wanted, this.path(path, statesOf, place).zero);
    if (path.kind === "next" || !path.negated || path.time.to < Infinity) return probable;
    const hold = statesOf(path.hold);
    const waiting = canStayIn(space, manager.without(hold, statesOf(path.goal)));
    const { from } = path.time;
    const endless = from === 0 ? waiting : semanticsOf(space).canBeIn(this.context, waiting, hold, from);
    return manager.or(probable, manager.and(wanted, endless));
  }

  /** The states from which a measure is solved: a mean needs all that have mass. */
  private startsOf(wanted: Diagram): Diagram {
    return this.context.start === undefined ? wanted : this.initial;
  }

  private averaged(values: Quantity, wanted: Diagram): Quantity {
    const { space, manager, start } = this.context;
    return start === undefined ? values : restrict(manager, constant(manager, meanUnder(space, start, values)), wanted);
  }

  /** Gives the states that satisfy an operand. What lies out of reach of `wanted` is not solved for. */
  private ahead(wanted: Diagram, operand: Satisfying<Diagram>): (formula: Formula) => Diagram {
    const { space, graph, reachable } = this.context;
    return (formula) =>
      operand(
        formula,
        isExpression(formula) || wanted === space.initial ? reachable : graph.forward(wanted, reachable),
      );
  }

  private path(path: Path, statesOf: (formula: Formula) => Diagram, place: Place): SymbolicProbability {
    const probability = this.affirmed(path, statesOf, place);
    return path.negated ? complementOf(probability) : probability;
  }

  /** Of the path without its negation. */
  private affirmed(path: Path, statesOf: (formula: Formula) => Diagram, place: Place): SymbolicProbability {
    if (path.kind === "ltl") {
      this.require("LTL", place);
      return ltlProbability(this.context, path.formula, statesOf);
    }
    const { time } = path;
    if (path.kind === "next") this.require("X", place);
    if (time.from > 0 || (time.strict && time.to === Infinity)) this.require("a lower bound on time", place);
    const goal = statesOf(path.goal);
    if (path.kind === "next") return nextProbability(this.context, goal, time);
    return this.until(path, statesOf(path.hold), goal, place);
  }

  private until(
    { time, reward }: Path & { kind: "until" },
    hold: Diagram,
    goal: Diagram,
    place: Place,
  ): SymbolicProbability {
    const { context } = this;
    if (reward) {
      this.require("a bound on a reward", place);
      return semanticsOf(context.space).rewardBoundedUntil(context, { hold, goal }, { time, ...reward }, place);
    }
    return semanticsOf(context.space).until(context, { hold, goal }, time);
  }

  private require(feature: Feature, place: Place): void {
    requireSupport(this.context.space.model, feature, place);
  }
}

/** A probability that the graph does not show to be 0 never has both the value and the error 0. */
function withUnderflow(
  manager: Manager,
  { value, error }: Quantity,
  wanted: Diagram,
  probability: SymbolicProbability,
  complement: boolean,
): Quantity {
  const blank = manager.without(manager.without(wanted, value), error);
  if (blank === ZERO) return { value, error };
  const positive = manager.without(blank, complement ? probability.one : probability.zero);
  return { value, error: manager.ite(positive, manager.constant(UNDERFLOW), error) };
}
