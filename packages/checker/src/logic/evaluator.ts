// Evaluates a formula from the top down, each part only in the states in which its value is wanted.
import { OutOfReachError } from "@sojourn/bdd";
import { type Formula, InputError, isExpression, located, type Place, type Query } from "@sojourn/models";
import { tuning } from "@sojourn/solvers";
import { type Deferred, intervalOf, isUnary, type Operator, once, oneMinus } from "../core/index.js";
import type { Backend, Probability, QueryOf, Satisfying } from "./backend.js";

/** A comparison or a rounding whose outcome lies within the error. A smaller epsilon may settle it. */
export class Undecided extends OutOfReachError {
  constructor(
    cause: string,
    readonly place: Place,
    /** Where the first operand that has an error lies. */
    readonly interval: readonly [number, number],
  ) {
    super(located(cause, place), { reason: "undecided" });
  }
}

const isProbability = (formula: Formula): formula is QueryOf<"probability" | "steady"> =>
  formula.kind === "probability" || formula.kind === "steady";

export class Evaluator<States, Values> {
  /** A named property can be used many times in another one. */
  private readonly known = new Map<Formula, Map<States, Deferred<Values>>>();
  private operandEvaluator: Evaluator<States, Values> | undefined;

  /** For operands and filters. */
  readonly stateWise: Evaluator<States, Values>;

  constructor(readonly backend: Backend<States, Values>) {
    this.stateWise = backend.stateWise ? new Evaluator(backend.stateWise) : this;
  }

  /** The result is 0 outside `wanted`. Graph analysis and the operands of paths are done at once. */
  evaluate(formula: Formula, wanted: States): Deferred<Values> {
    const { backend } = this;
    if (wanted === backend.none) return settled(backend.constant(0));
    if (isExpression(formula)) return settled(backend.expression(formula, wanted));
    const byStates = this.known.get(formula) ?? new Map<States, Deferred<Values>>();
    const deferred = byStates.get(wanted) ?? once(this.query(formula, wanted));
    this.known.set(formula, byStates.set(wanted, deferred));
    return deferred;
  }

  readonly satisfying: Satisfying<States> = (formula, within) => this.backend.support(this.evaluate(formula, within)());

  /** The states in which a filter needs its operand. */
  filtered({ operator, states: condition, place }: QueryOf<"filter">): States {
    const filters = this.backend.filters();
    const states = this.satisfying(condition, filters.reachable);
    if (states === this.backend.none)
      throw new InputError("no reachable state satisfies the condition of this filter", place);
    if (operator === "state" && filters.count(states) > 1n) {
      throw new InputError(`this filter needs exactly one state, but ${filters.count(states)} satisfy it`, place);
    }
    return operator === "first" ? filters.first(states) : states;
  }

  private query(formula: Query, wanted: States): Deferred<Values> {
    const { backend } = this;
    const { satisfying } = this.stateWise;
    switch (formula.kind) {
      case "probability":
      case "steady":
        return this.probability(formula, wanted).value(false);
      case "reward":
        return backend.reward(formula, wanted, satisfying);
      case "exists":
        return settled(backend.indicator(backend.somePath(formula, wanted, satisfying)));
      case "threshold":
        return this.threshold(formula, wanted);
      case "filter":
        return this.filter(formula, wanted);
      case "combination":
        return this.combination(formula, wanted);
    }
  }

  private probability(formula: QueryOf<"probability" | "steady">, wanted: States): Probability<Values> {
    return this.backend.probability(formula, wanted, this.stateWise.satisfying);
  }

  private threshold({ measure, relation, bound, place }: QueryOf<"threshold">, wanted: States): Deferred<Values> {
    const operator = relation.length === 1 ? "less" : "lessOrEqual";
    const compare = (values: Deferred<Values>, limit: number, below: boolean, complement = false): Deferred<Values> => {
      const constant = this.backend.constant(limit);
      return () =>
        this.calculate(operator, below ? [values(), constant] : [constant, values()], wanted, place, complement);
    };
    const below = relation[0] === "<";
    if (!isProbability(measure)) return compare(this.evaluate(measure, wanted), bound, below);
    const probability = this.probability(measure, wanted);
    const qualitative = bound === 0 || bound === 1 ? probability.qualitative?.() : undefined;
    if (qualitative) return compare(settled(qualitative), bound, below);
    // Above 1/2 the complement has more digits to spare, and 1 - bound is exact (Sterbenz).
    if (bound > 1 / 2) return compare(probability.side(true), 1 - bound, !below, true);
    return compare(probability.side(false), bound, below);
  }

  private filter(formula: QueryOf<"filter">, wanted: States): Deferred<Values> {
    const { operator, operand, place } = formula;
    if (operator === "range") throw new InputError("a range is two values, so it must be the whole property", place);
    if (operator === "print" || operator === "printall") return this.evaluate(operand, wanted);
    const states = this.stateWise.filtered(formula);
    const values = this.stateWise.evaluate(operand, states);
    return () => this.backend.filters().reduce(operator, values(), states, wanted);
  }

  private combination({ operator, operands, place }: QueryOf<"combination">, wanted: States): Deferred<Values> {
    const { backend } = this;
    const [first, second, third] = operands;
    if (operator === "conditional") {
      const chosen = this.satisfying(first, wanted);
      const [ifTrue, ifFalse] = [this.evaluate(second, chosen), this.evaluate(third, backend.without(wanted, chosen))];
      return () => backend.merge(ifTrue(), ifFalse());
    }
    if (operator === "and" || operator === "or") return this.junction(operator, operands, wanted);
    const evaluator = this.forOperands();
    const isComplement = operator === "minus" && first.kind === "literal" && first.value === 1 && isProbability(second);
    const head = isComplement ? evaluator.probability(second, wanted).value(true) : evaluator.evaluate(first, wanted);
    if (isUnary(operator)) return () => this.calculate(operator, [head()], wanted, place);
    const rest = operands.slice(isComplement ? 2 : 1).map((operand) => evaluator.evaluate(operand, wanted));
    return () => rest.reduce((left, right) => this.calculate(operator, [left, right()], wanted, place), head());
  }

  /** Each operand is evaluated only where those before it leave the result open, and the plain ones come first. */
  private junction(operator: "and" | "or", operands: readonly Formula[], wanted: States): Deferred<Values> {
    const { backend } = this;
    const narrow = (open: States, holding: States): States =>
      operator === "and" ? backend.and(open, holding) : backend.without(open, holding);
    const open = operands.filter(isExpression).reduce((rest, one) => narrow(rest, this.satisfying(one, rest)), wanted);
    const queries = operands.filter((operand) => !isExpression(operand)).map((query) => this.evaluate(query, open));
    return () => {
      const last = queries.reduce(
        (rest, query) => (rest === backend.none ? rest : narrow(rest, backend.support(query()))),
        open,
      );
      return backend.indicator(operator === "and" ? last : backend.without(wanted, last));
    };
  }

  private forOperands(): Evaluator<States, Values> {
    if (!this.operandEvaluator) {
      this.operandEvaluator = new Evaluator(this.backend.tightened(tuning.checker.operandMargin));
      this.operandEvaluator.operandEvaluator = this.operandEvaluator;
    }
    return this.operandEvaluator;
  }

  private calculate(
    operator: Operator,
    operands: readonly Values[],
    wanted: States,
    place: Place,
    complement = false,
  ): Values {
    const [a, b = this.backend.constant(0)] = operands;
    const outcome = this.backend.calculate(operator, a, b, wanted);
    if ("values" in outcome) return outcome.values;
    if (outcome.fault === "undefined") throw new InputError(`this is undefined (NaN) in ${outcome.where}`, place);
    const readings = outcome.operands.slice(0, operands.length);
    const shown = readings.map(({ value, error }) => (error ? `${value} ± ${error.toPrecision(2)}` : value));
    const cause = `in ${outcome.where} the error leaves this open: ${shown.join(" against ")}`;
    const uncertain = readings.find(({ error }) => error > 0) ?? readings[0];
    throw new Undecided(
      complement ? `${cause} (as complements)` : cause,
      place,
      intervalOf(complement ? oneMinus(uncertain) : uncertain),
    );
  }
}

function settled<Values>(values: Values): Deferred<Values> {
  return () => values;
}
