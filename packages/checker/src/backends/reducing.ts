// A formula is evaluated on the whole state space, so that filters and lists see the model's own states. But each of its
// operators is solved on the smallest chain that keeps it, and the values are lifted from there. What the graph alone
// decides needs no vector, and so no reduction.
import type { Diagram } from "@sojourn/bdd";
import { type Query, Quotient } from "@sojourn/models";
import { tuning } from "@sojourn/solvers";
import { type Deferred, LEAST_EPSILON, once } from "../core/index.js";
import { Evaluator, evaluateProperty, type Probability, type QueryOf, type Satisfying } from "../logic/index.js";
import { errorOfSlack, horizonOf, type Observed, partsOf, toleratesSlack } from "../reduction/index.js";
import { DiagramBackend } from "./diagrams/backend.js";
import { type Context, tightened } from "./diagrams/context.js";
import type { Demand, Numerics } from "./diagrams/numerics.js";
import type { Quantity } from "./diagrams/quantity.js";
import type { Engine } from "./engine.js";

export interface Chain {
  readonly numerics: Numerics;
  readonly states: number;
  /** Whether rates that differ by rounding were taken as equal. */
  readonly hasSlack: boolean;
}

/** Gives the smallest chain that is found to keep what is observed. */
type Choose = (observed: Observed, allowsSlack: boolean) => Chain;

/** Its tolerance is epsilon. */
export function reducingEngine(whole: Numerics, choose: Choose, everyState: boolean): Engine {
  const { accuracy } = whole;
  return {
    first: accuracy.epsilon,
    least: Math.min(accuracy.epsilon, LEAST_EPSILON),
    pose(formula, epsilon, log) {
      const context = contextOf(whole, { accuracy: { ...accuracy, epsilon }, log, start: whole.start });
      return evaluateProperty(new ReducingBackend(context, choose), formula, everyState);
    },
  };
}

function contextOf(numerics: Numerics, demand: Demand): Context {
  const { space, graph } = numerics;
  return { ...demand, space, manager: space.manager, reachable: space.reachable, graph, numerics };
}

/** An operator on a reduced chain. */
interface Delegate {
  readonly backend: DiagramBackend;
  readonly wanted: Diagram;
  readonly operand: Satisfying<Diagram>;
  /** With the error of the slack, which is a share of the value's `size`. */
  lifted(values: Deferred<Quantity>, size: (value: number) => number): Deferred<Quantity>;
}

/** The event and its complement both have a small relative error. */
const distanceFromEnds = (probability: number): number => Math.min(probability, 1 - probability);
const magnitude = (reward: number): number => (Number.isFinite(reward) ? Math.abs(reward) : 0);

class ReducingBackend extends DiagramBackend {
  override readonly stateWise: ReducingBackend | undefined;

  constructor(
    private readonly whole: Context,
    private readonly choose: Choose,
  ) {
    super(whole);
    this.stateWise =
      whole.start === undefined ? undefined : new ReducingBackend({ ...whole, start: undefined }, choose);
  }

  override tightened = (factor: number): ReducingBackend =>
    new ReducingBackend(tightened(this.whole, factor), this.choose);

  override probability(
    query: QueryOf<"probability" | "steady">,
    wanted: Diagram,
    operand: Satisfying<Diagram>,
  ): Probability<Quantity> {
    const whole = once(() => super.probability(query, wanted, operand) as Required<Probability<Quantity>>);
    const solved = once((): Probability<Quantity> => {
      const reduced = this.delegate(query, wanted, operand);
      if (!reduced) return whole();
      const { side, value } = reduced.backend.probability(query, reduced.wanted, reduced.operand);
      return {
        side: (complement) => reduced.lifted(side(complement), distanceFromEnds),
        value: (complement) => reduced.lifted(value(complement), distanceFromEnds),
      };
    });
    return {
      side: (complement) => solved().side(complement),
      value: (complement) => solved().value(complement),
      qualitative: () => whole().qualitative(),
    };
  }

  override reward(query: QueryOf<"reward">, wanted: Diagram, operand: Satisfying<Diagram>): Deferred<Quantity> {
    const reduced = this.delegate(query, wanted, operand);
    if (!reduced) return super.reward(query, wanted, operand);
    return reduced.lifted(reduced.backend.reward(query, reduced.wanted, reduced.operand), magnitude);
  }

  /** Undefined if the query is to be solved on the whole chain. */
  private delegate(query: Query, wanted: Diagram, inWhole: Satisfying<Diagram>): Delegate | undefined {
    const { manager, accuracy, log, start } = this.whole;
    const { numerics, states, slack } = this.chainFor(query);
    const { space } = numerics;
    log.recordStates(states);
    if (!(space instanceof Quotient)) return undefined;
    const backend = new DiagramBackend(
      contextOf(numerics, { accuracy, log, start: start === undefined ? undefined : numerics.start }),
    );
    const lift = (values: Diagram): Diagram => space.lift(values, wanted);
    const widened = ({ value, error }: Quantity, size: (value: number) => number): Diagram =>
      slack === 0 ? error : manager.apply((own, known) => known + slack * (size(own) + known), value, error);
    return {
      backend,
      wanted: space.image(wanted),
      operand: partsOf([query]).queries.some(({ kind }) => kind === "filter")
        ? (formula, within) => space.image(inWhole(formula, space.lift(within, this.whole.reachable)))
        : new Evaluator(backend).stateWise.satisfying,
      lifted: (values, size) => once(() => ({ value: lift(values().value), error: lift(widened(values(), size)) })),
    };
  }

  /** `slack` is the relative error that the chain itself may have. */
  private chainFor(query: Query): Chain & { readonly slack: number } {
    const observed = { formulas: [query] };
    if (toleratesSlack(query, this.whole.space)) {
      const chain = this.choose(observed, true);
      const { space, accuracy } = chain.numerics;
      const slack = chain.hasSlack ? errorOfSlack(space, horizonOf(observed)) : 0;
      if (slack <= tuning.reduction.slackShare * Math.min(accuracy.epsilon, 1)) return { ...chain, slack };
    }
    return { ...this.choose(observed, false), slack: 0 };
  }
}
