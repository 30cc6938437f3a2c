// A measure of the model is its value on a truncation, plus what the paths that are lost would have added:
//
//     value + low * defect  <=  truth  <=  value + high * defect,
//
// where `defect` is the probability of entering the sink, or a state in which an operand is undecided, before the path is
// decided. Up to then the truncation and the model move alike (Munsky and Khammash).
import { type Diagram, OutOfReachError, ZERO } from "@sojourn/bdd";
import { builtInLabelsIn, earningRange, type Formula, isExpression, operandsOf, type Range } from "@sojourn/models";
import { type Deferred, type Operator, once } from "../../core/index.js";
import { Evaluator, type Outcome, type Probability, type QueryOf } from "../../logic/index.js";
import { calculateIn } from "../diagrams/arithmetic.js";
import { DiagramBackend } from "../diagrams/backend.js";
import { type Context, tightened } from "../diagrams/context.js";
import { nextProbability } from "../diagrams/paths.js";
import { type Quantity, restrict, settled } from "../diagrams/quantity.js";
import { semanticsOf } from "../diagrams/semantics.js";

export type Leaf = QueryOf<"probability" | "steady" | "reward">;

export const isLeaf = (formula: Formula): formula is Leaf => ["probability", "steady", "reward"].includes(formula.kind);

export const isLongRun = (formula: Formula): boolean =>
  formula.kind === "steady" || (formula.kind === "reward" && formula.path.kind === "longRun");

/** What is asked of a probability: see `Probability`. */
export interface Aspect {
  readonly as: "side" | "value";
  readonly complement: boolean;
}

export interface Split {
  readonly values: Deferred<Quantity>;
  /** The states outside the sink in which an operand is undecided. */
  readonly undecided: Diagram;
  /** The part of the defect that goes to some of those states, or of the sink. */
  defectInto(states: Diagram, context: Context): Deferred<Quantity>;
  readonly range: Range;
}

export function cannotGive(what: string): never {
  throw new OutOfReachError(`A truncation cannot give ${what}.`, { reason: "inapplicable" });
}

/** The time within which a path can be lost. */
export function horizonOf(leaf: Leaf): number {
  if (leaf.kind === "steady" || !("time" in leaf.path)) return Infinity;
  const { time } = leaf.path;
  return typeof time === "number" ? time : time.to;
}

export function split(context: Context, sink: Diagram, leaf: Leaf, aspect: Aspect, wanted: Diagram): Split {
  const { space, manager, reachable } = context;
  const operands = new Map(operandsOf(leaf).map((operand) => [operand, decide(context, sink, operand)]));
  const lost = [...operands.values()].reduce((all, { undecided }) => manager.or(all, undecided), sink);
  const holding = (operand: Formula): Diagram => manager.without(operands.get(operand)?.holds ?? ZERO, lost);
  const backend = new DiagramBackend(context);
  const result = (values: Deferred<Quantity>, range: Range, decided = ZERO): Split => ({
    values,
    range,
    undecided: manager.without(lost, sink),
    defectInto: (goal, inner) => {
      if (goal === ZERO) return settled(ZERO);
      const [time, hold] = [{ from: 0, to: horizonOf(leaf) }, manager.without(reachable, manager.or(decided, lost))];
      if (leaf.kind === "probability" && leaf.path.kind === "next")
        return nextProbability(inner, goal, { from: 0, to: Infinity }).solve(inner, wanted, false);
      return semanticsOf(space).until(inner, { hold, goal }, time).solve(inner, wanted, false);
    },
  });

  if (leaf.kind === "reward") {
    const { path, structure } = leaf;
    if (path.kind === "coSafe") cannotGive("the reward until a formula of LTL is met");
    const [low, high] = earningRange(space.model, structure, path.kind !== "instantaneous");
    const values = backend.reward(leaf, wanted, (operand) => manager.or(holding(operand), lost));
    // Where the goal is missed the reward is infinite, whatever its sign.
    if (path.kind === "reach") return result(values, [low && -Infinity, Infinity], holding(path.goal));
    const span = path.kind === "total" ? Infinity : path.kind === "accumulated" ? path.time : 1;
    return result(values, span === 0 ? [0, 0] : [low && low * span, high && high * span]);
  }
  const values = backend.probability(leaf, wanted, holding)[aspect.as](aspect.complement);
  const path = leaf.kind === "probability" ? leaf.path : undefined;
  // A lost path counts as failed, but for a formula of LTL, which it may satisfy by staying in the sink. In the long run
  // it may also leave an undecided state again.
  const isFailed = path ? path.kind !== "ltl" : lost === sink;
  const range: Range = !isFailed ? [-1, 1] : (path?.negated ?? false) === aspect.complement ? [0, 1] : [-1, 0];
  if (path?.kind !== "until") return result(values, range);
  const broken = manager.without(reachable, holding(path.hold));
  return result(values, range, path.time.from > 0 ? broken : manager.or(broken, holding(path.goal)));
}

/** The value of a leaf in every state of a truncation, with an error that counts what is lost from there. */
export function byState(context: Context, sink: Diagram, leaf: Leaf): Quantity {
  return new Evaluator(new OperandBackend(context, sink, { states: ZERO })).evaluate(leaf, context.reachable)();
}

/** The states in which an operand is proved to hold, and those in which the truncation leaves it open. */
function decide(context: Context, sink: Diagram, operand: Formula): { holds: Diagram; undecided: Diagram } {
  const open = { states: ZERO };
  const holds = isExpression(operand)
    ? context.space.evaluate(operand)
    : new Evaluator(new OperandBackend(context, sink, open)).satisfying(operand, context.reachable);
  // The states of the sink only look like deadlocks.
  const isBlind = builtInLabelsIn(operand).includes("deadlock");
  return { holds, undecided: isBlind ? context.manager.or(sink, open.states) : open.states };
}

/** Gives each state the interval that the truncation proves. Where that leaves a comparison open, it notes the state. */
class OperandBackend extends DiagramBackend {
  constructor(
    private readonly own: Context,
    private readonly sink: Diagram,
    private readonly open: { states: Diagram },
  ) {
    super(own);
  }

  override tightened = (factor: number): OperandBackend =>
    new OperandBackend(tightened(this.own, factor), this.sink, this.open);

  override filters = (): never => cannotGive("a filter inside a path");

  override somePath(): never {
    return cannotGive("E or A inside a path");
  }

  override calculate(operator: Operator, a: Quantity, b: Quantity, wanted: Diagram): Outcome<Quantity> {
    const { manager } = this.own;
    const { open } = calculateIn(manager, operator, a, b, wanted);
    this.open.states = manager.or(this.open.states, open);
    return super.calculate(operator, a, b, manager.without(wanted, open));
  }

  override probability(query: QueryOf<"probability" | "steady">, wanted: Diagram): Probability<Quantity> {
    return {
      side: (complement) => this.enclosed(query, { as: "side", complement }, wanted),
      value: (complement) => this.enclosed(query, { as: "side", complement }, wanted),
    };
  }

  override reward(query: QueryOf<"reward">, wanted: Diagram): Deferred<Quantity> {
    return this.enclosed(query, { as: "value", complement: false }, wanted);
  }

  private enclosed(leaf: Leaf, aspect: Aspect, wanted: Diagram): Deferred<Quantity> {
    const { own, sink } = this;
    const { manager, accuracy } = own;
    const { values, undecided, defectInto, range } = split(own, sink, leaf, aspect, wanted);
    const [low, high] = range;
    const defect = defectInto(manager.or(sink, undecided), { ...own, accuracy: { ...accuracy, absolute: true } });
    return once(() => {
      const [{ value, error }, lost] = [values(), manager.plus(defect().value, defect().error)];
      const times = (factor: number): Diagram => manager.times(lost, manager.constant(factor));
      const middle = high - low < Infinity ? times((low + high) / 2) : ZERO;
      const widened = { value: manager.plus(value, middle), error: manager.plus(error, times((high - low) / 2)) };
      return restrict(manager, widened, wanted);
    });
  }
}
