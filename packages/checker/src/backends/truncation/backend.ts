// The back end for a state space that is infinite, or too large. It evaluates a formula in one initial state, so a set
// of states is a Boolean and a function of the state one number. Each leaf has truncations that suit it.
import {
  builtInLabelsIn,
  disjunction,
  Explorer,
  type Expression,
  type Formula,
  frozen,
  isExpression,
  operandsOf,
  type RewardStructure,
  subformulasOf,
  TermTable,
} from "@sojourn/models";
import type { Accuracy } from "@sojourn/solvers";
import { calculate, type Deferred, type Operator, once, type Reading, type SolveLog } from "../../core/index.js";
import { type Backend, type Outcome, type Probability, type QueryOf, Undecided } from "../../logic/index.js";
import { countersBeside, type Grown, Growth, type GrowthContext } from "./growth.js";
import { leafMeasure } from "./measure.js";
import { type Aspect, cannotGive, type Leaf } from "./split.js";

/** The truncations from one initial state, by the condition at which they stop. */
export class Growths {
  private readonly byKey = new Map<string, Growth>();
  private readonly terms = new TermTable();
  readonly explorer = once(() => new Explorer(this.context.model, this.context.outOfRange));

  constructor(
    readonly context: GrowthContext,
    /** Whether the states are listed, with all their variables. */
    private readonly isListed: boolean,
  ) {}

  of(leaf: Leaf): Growth {
    const { context } = this;
    const stop = stopOf(leaf);
    const counters = this.isListed ? [] : countersBeside(context, [leaf], rewardsIn(leaf));
    // A long run needs another region than a time does.
    const key = `${leaf.kind !== "steady" && "time" in leaf.path} ${counters} ${stop && this.terms.keyOf(stop)}`;
    const growth = this.byKey.get(key) ?? new Growth({ ...context, model: frozen(context.model, counters) }, stop);
    this.byKey.set(key, growth);
    return growth;
  }
}

const rewardsIn = (leaf: Leaf): RewardStructure[] =>
  [...subformulasOf([leaf])].flatMap((part) => {
    if (part.kind === "reward") return part.structure;
    return (part.kind === "probability" && part.path.kind === "until" && part.path.reward?.structure) || [];
  });

/** The states that decide a path at once. A nested formula may need to look beyond them. */
function stopOf(leaf: Leaf): Expression | undefined {
  const operands = operandsOf(leaf);
  if (leaf.kind === "steady" || !operands.every(isExpression)) return undefined;
  if (operands.some((operand) => builtInLabelsIn(operand).length > 0)) return undefined;
  const { path, place } = leaf;
  if (path.kind === "reach") return operands[0];
  if (path.kind !== "until") return undefined;
  const [hold, goal] = operands;
  const broken: Expression[] =
    hold.kind === "literal" && hold.value === 1
      ? []
      : [{ kind: "unary", type: "bool", operator: "not", operand: hold, place }];
  const conditions = path.time.from > 0 ? broken : [...broken, goal];
  return conditions.length > 0 ? disjunction(conditions) : undefined;
}

/** Notes in the log of a row what it owes to a truncation. */
function recordIn(log: SolveLog, { log: own, kind, round, refusal, escapes, warnings }: Grown): void {
  const { method, stats } = own.provenance;
  const all = [...round.truncation.space.warnings, ...own.warnings, ...warnings];
  log.record({ method, stats: { ...stats, exploredStates: round.states } }, kind, all);
  log.recordStates(round.states);
  log.refusal ??= refusal ?? own.refusal;
  log.isFinal ||= own.isFinal || refusal !== undefined || escapes;
  log.isAbsolute ||= own.isAbsolute;
  log.cancellation = Math.max(log.cancellation, own.cancellation);
}

export interface Attempt {
  /** The whole property. */
  readonly formula: Formula;
  /** Whether its value is that of the row. */
  readonly isRow: boolean;
  readonly accuracy: Accuracy;
  readonly log: SolveLog;
  /** Hears of the truncation that has given a leaf's value. */
  readonly onGrown?: (grown: Grown) => void;
}

export class TruncationBackend implements Backend<boolean, Reading> {
  readonly none = false;
  readonly initial = true;

  constructor(
    private readonly growths: Growths,
    private readonly attempt: Attempt,
  ) {}

  and = (a: boolean, b: boolean): boolean => a && b;
  or = (a: boolean, b: boolean): boolean => a || b;
  without = (a: boolean, b: boolean): boolean => a && !b;
  constant = (value: number): Reading => ({ value, error: 0 });
  indicator = (holds: boolean): Reading => this.constant(Number(holds));
  support = ({ value }: Reading): boolean => value !== 0;
  merge = (a: Reading, b: Reading): Reading => ({ value: a.value + b.value, error: a.error + b.error });
  range = (reading: Reading): Reading[] => [reading];
  filters = (): never => cannotGive("a filter over states that it may not hold");

  calculate(operator: Operator, a: Reading, b: Reading): Outcome<Reading> {
    const values = calculate(operator, a, b);
    const fault = Number.isNaN(values.error) ? "open" : Number.isNaN(values.value) ? "undefined" : undefined;
    return fault ? { fault, where: "the initial state", operands: [a, b] } : { values };
  }

  expression(expression: Expression): Reading {
    return this.constant(this.growths.explorer().reader(expression)(0));
  }

  probability(query: QueryOf<"probability" | "steady">): Probability<Reading> {
    return {
      side: (complement) => this.measured(query, { as: "side", complement }),
      value: (complement) => this.measured(query, { as: "value", complement }),
    };
  }

  reward(query: QueryOf<"reward">): Deferred<Reading> {
    return this.measured(query, { as: "value", complement: false });
  }

  /** A finite path has a positive probability. */
  somePath({ path, place }: QueryOf<"exists">): boolean {
    if (path.kind === "ltl" || path.negated) cannotGive("a path that goes on for ever");
    const leaf = { kind: "probability", type: "double", path, place } as const;
    const { value, error } = this.measured(leaf, { as: "side", complement: false }, [0])();
    if (value > error || error === 0) return value > 0;
    throw new Undecided("no truncation has held such a path", place, [0, value + error]);
  }

  tightened(factor: number): TruncationBackend {
    const { attempt } = this;
    const accuracy = { ...attempt.accuracy, epsilon: attempt.accuracy.epsilon / factor };
    return new TruncationBackend(this.growths, { ...attempt, accuracy });
  }

  private measured(leaf: Leaf, aspect: Aspect, bounds = thresholdsOf(leaf, this.attempt.formula)): Deferred<Reading> {
    const { formula, isRow, accuracy, log, onGrown } = this.attempt;
    const thresholds = bounds?.map((bound) => (aspect.complement ? 1 - bound : bound));
    const measure = { ...leafMeasure(this.growths.context.model, leaf, { aspect, accuracy }), thresholds };
    const isShown =
      leaf === formula || (formula.kind === "threshold" && leaf === formula.measure && !aspect.complement);
    const grown = this.growths.of(leaf).add(measure, isRow && isShown);
    return once(() => {
      const result = grown();
      recordIn(log, result);
      onGrown?.(result);
      return result.reading;
    });
  }
}

/** The numbers with which a formula compares a leaf, unless it also needs the value. */
function thresholdsOf(leaf: Leaf, formula: Formula): number[] | undefined {
  const [parts, bounds] = [new Set([formula]), [] as number[]];
  for (const part of parts) {
    if (part.kind === "combination") for (const operand of part.operands) parts.add(operand);
    else if (part.kind === "threshold" && part.measure === leaf) bounds.push(part.bound);
  }
  return parts.has(leaf) || bounds.length === 0 ? undefined : bounds;
}
