// Evaluates a formula from the top down, each part only in the states in which its value is wanted.
import { type Diagram, ZERO } from "@sojourn/bdd";
import { type Formula, InputError, isExpression, located, type Path, type Place, type Query } from "@sojourn/models";
import { applyOperator, isUnary, type Operator } from "./arithmetic.js";
import { type Context, requireCtmc, sharpened } from "./context.js";
import { applyFilter, extreme, filterStates, firstOf } from "./filters.js";
import { longRunProbability } from "./long-run.js";
import { canStayIn, complementOf, nextProbability, untilProbability } from "./paths.js";
import { add, capped, type Deferred, exact, once, type Quantity, restrict, settled, Undecided } from "./quantity.js";
import type { Probability } from "./reachability.js";
import { rewardUntilProbability } from "./reward-until.js";
import { expectedReward } from "./rewards.js";
import { timedSemiMarkovUntil } from "./semi-markov-until.js";

type Of<Kind extends Query["kind"]> = Extract<Query, { kind: Kind }>;

/** A probability is compared with a threshold above this through its complement, which has more digits to spare. */
const NEAR_ONE = 0.999;
/** Operands of arithmetic are solved this much more accurately, so that a short formula needs no second round. */
const ARITHMETIC_MARGIN = 4;

const REWARD_PATHS = { longRun: "S", total: "C", accumulated: "C<=t", instantaneous: "I=t" };

const isProbability = (formula: Formula): formula is Of<"probability" | "steady"> =>
  formula.kind === "probability" || formula.kind === "steady";

export class Evaluator {
  /** A named property can be used many times in another one. */
  private readonly known = new Map<Formula, Map<Diagram, Deferred>>();
  private operandEvaluator: Evaluator | undefined;

  constructor(private readonly context: Context) {}

  /** The result is 0 outside `wanted`. Graph analysis and the operands of paths are done at once. */
  evaluate(formula: Formula, wanted: Diagram): Deferred {
    if (wanted === ZERO) return settled(ZERO);
    const { space, manager } = this.context;
    if (isExpression(formula)) return settled(manager.times(wanted, space.evaluate(formula, wanted)));
    const byStates = this.known.get(formula) ?? new Map<Diagram, Deferred>();
    const deferred = byStates.get(wanted) ?? once(this.query(formula, wanted));
    this.known.set(formula, byStates.set(wanted, deferred));
    return deferred;
  }

  /** The states of `within` that satisfy a Boolean formula. */
  states(formula: Formula, within: Diagram = this.context.space.reachable): Diagram {
    return this.evaluate(formula, within)().value;
  }

  private query(formula: Query, wanted: Diagram): Deferred {
    switch (formula.kind) {
      case "probability":
      case "steady":
        return this.solve(this.probability(formula, wanted), wanted, false);
      case "reward": {
        const { path, structure } = formula;
        if (path.kind !== "reach") requireCtmc(this.context, `R [ ${REWARD_PATHS[path.kind]} ]`, formula.place);
        const evaluated = path.kind === "reach" ? { ...path, goal: this.ahead(path.goal, wanted) } : path;
        return expectedReward(this.context, structure, evaluated, wanted);
      }
      case "threshold":
        return this.threshold(formula, wanted);
      case "exists":
        requireCtmc(this.context, "E or A", formula.place);
        return settled(this.context.manager.and(wanted, this.somePath(formula, wanted)));
      case "filter":
        return this.filter(formula, wanted);
      case "combination":
        return this.combination(formula, wanted);
    }
  }

  /** The states that satisfy an operand of a path. What lies out of reach of `wanted` is not solved for. */
  private ahead(formula: Formula, wanted: Diagram): Diagram {
    const { graph, reachable } = this.context;
    const { initial } = this.context.space;
    return this.states(
      formula,
      isExpression(formula) || wanted === initial ? reachable : graph.forward(wanted, reachable),
    );
  }

  private solve(probability: Probability, wanted: Diagram, complement: boolean): Deferred {
    const solved = probability.solve(this.context, wanted, complement);
    return () => capped(this.context.manager, solved());
  }

  private probability(formula: Of<"probability" | "steady">, wanted: Diagram): Probability {
    if (formula.kind === "probability") return this.path(formula.path, wanted, formula.place);
    return longRunProbability(this.context, this.ahead(formula.states, wanted));
  }

  private path(path: Path, wanted: Diagram, place: Place): Probability {
    if (path.kind === "next") requireCtmc(this.context, "X", place);
    const { from, to, strict } = path.time;
    if (from > 0 || (strict && to === Infinity)) requireCtmc(this.context, "a lower bound on time", place);
    const goal = this.ahead(path.goal, wanted);
    const probability =
      path.kind === "next"
        ? nextProbability(this.context.space, goal, path.time)
        : this.until(path, this.ahead(path.hold, wanted), goal, place);
    return path.negated ? complementOf(probability) : probability;
  }

  private until({ time, reward }: Path & { kind: "until" }, hold: Diagram, goal: Diagram, place: Place): Probability {
    const { context } = this;
    const { space } = context;
    if (reward) return rewardUntilProbability(context, { hold, goal }, { time, ...reward }, place);
    if (space.model.type === "smp" && time.to < Infinity) return timedSemiMarkovUntil(space, { hold, goal }, time);
    return untilProbability(context, hold, goal, time);
  }

  /** A finite path has a positive probability. Only an endless wait for the goal can be possible without that. */
  private somePath({ path, place }: Of<"exists">, wanted: Diagram): Diagram {
    const { space, manager } = this.context;
    const probable = manager.without(space.reachable, this.path(path, wanted, place).zero);
    if (path.kind === "next" || !path.negated || path.time.to < Infinity) return probable;
    const hold = this.ahead(path.hold, wanted);
    const waiting = canStayIn(space, manager.without(hold, this.ahead(path.goal, wanted)));
    return manager.or(probable, path.time.from === 0 ? waiting : space.graph.backward(waiting, hold));
  }

  private threshold({ measure, relation, bound, place }: Of<"threshold">, wanted: Diagram): Deferred {
    const { manager } = this.context;
    const operator = relation.length === 1 ? "less" : "lessOrEqual";
    const compare = (deferred: Deferred, limit: number, below: boolean): Deferred => {
      const constant = exact(manager.constant(limit));
      return () => this.apply(operator, below ? [deferred(), constant] : [constant, deferred()], wanted, place);
    };
    const below = relation[0] === "<";
    if (!isProbability(measure)) return compare(this.evaluate(measure, wanted), bound, below);
    const probability = this.probability(measure, wanted);
    if (bound === 0 || bound === 1) {
      // Any value strictly between 0 and 1 compares alike.
      const between = manager.without(manager.constant(0.5), probability.zero);
      return compare(settled(manager.max(between, probability.one)), bound, below);
    }
    if (bound > NEAR_ONE) return compare(this.solve(probability, wanted, true), 1 - bound, !below);
    return compare(this.solve(probability, wanted, false), bound, below);
  }

  private filter({ operator, operand, states, place }: Of<"filter">, wanted: Diagram): Deferred {
    const { space, manager } = this.context;
    if (operator === "range") throw new InputError("a range is two values, so it must be the whole property", place);
    if (operator === "print" || operator === "printall") return this.evaluate(operand, wanted);
    const chosen = filterStates(space, operator, this.states(states), place);
    const values = this.evaluate(operand, chosen);
    return () => restrict(manager, applyFilter(this.context, { operator, place }, values(), chosen), wanted);
  }

  private combination({ operator, operands, place }: Of<"combination">, wanted: Diagram): Deferred {
    const { manager } = this.context;
    const [first, second, third] = operands;
    if (operator === "conditional") {
      const chosen = this.states(first, wanted);
      const branches = [this.evaluate(second, chosen), this.evaluate(third, manager.without(wanted, chosen))];
      return () => add(manager, [branches[0](), branches[1]()]);
    }
    if (operator === "and" || operator === "or") return this.junction(operator, operands, wanted);
    const evaluator = this.forOperands();
    const isComplement = operator === "minus" && first.kind === "literal" && first.value === 1 && isProbability(second);
    const head = isComplement
      ? evaluator.solve(evaluator.probability(second, wanted), wanted, true)
      : evaluator.evaluate(first, wanted);
    if (isUnary(operator)) return () => this.apply(operator, [head()], wanted, place);
    const rest = operands.slice(isComplement ? 2 : 1).map((operand) => evaluator.evaluate(operand, wanted));
    return () => rest.reduce((left, right) => this.apply(operator, [left, right()], wanted, place), head());
  }

  /** Each operand is evaluated only where those before it leave the result open, and the plain ones come first. */
  private junction(operator: "and" | "or", operands: readonly Formula[], wanted: Diagram): Deferred {
    const { manager } = this.context;
    const narrow = (open: Diagram, holding: Diagram): Diagram =>
      operator === "and" ? manager.and(open, holding) : manager.without(open, holding);
    const plain = operands.filter(isExpression);
    const open = plain.reduce((rest, operand) => narrow(rest, this.states(operand, rest)), wanted);
    const queries = operands.filter((operand) => !isExpression(operand)).map((query) => this.evaluate(query, open));
    return () => {
      const last = queries.reduce((rest, query) => (rest === ZERO ? ZERO : narrow(rest, query().value)), open);
      return exact(operator === "and" ? last : manager.without(wanted, last));
    };
  }

  private forOperands(): Evaluator {
    if (!this.operandEvaluator) {
      this.operandEvaluator = new Evaluator(sharpened(this.context, ARITHMETIC_MARGIN));
      this.operandEvaluator.operandEvaluator = this.operandEvaluator;
    }
    return this.operandEvaluator;
  }

  /** Refuses a result that is undefined, or that the errors leave open, in a wanted state. */
  private apply(operator: Operator, operands: readonly Quantity[], wanted: Diagram, place: Place): Quantity {
    const { space, manager } = this.context;
    const [a, b = exact(ZERO)] = operands;
    const { open, undefinedIn, ...result } = applyOperator(manager, operator, a, b, wanted);
    if (open !== ZERO) {
      const state = firstOf(space, open);
      const readings = operands.map((operand) => extreme(this.context, "min", operand, state));
      const shown = readings.map(({ value, error }) => (error ? `${value} ± ${error.toPrecision(2)}` : value));
      const cause = `in the state ${space.describe(state)} the error leaves this open: ${shown.join(" against ")}`;
      throw new Undecided(located(`${cause}. Ask for the value itself, or move the threshold a little`, place));
    }
    if (undefinedIn === ZERO) return result;
    throw new InputError(`this is undefined (NaN) in the state ${space.describe(undefinedIn)}`, place);
  }
}
