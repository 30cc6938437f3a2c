// The back end for a state space that is infinite, or too large for its vectors: time-bounded measures of the one
// initial state. A set of states is thus a Boolean, and a function of the state one number.
import { OutOfReachError } from "@sojourn/bdd";
import { type Expression, isExpression } from "@sojourn/models";
import { tuning } from "@sojourn/solvers";
import {
  calculate,
  type Deferred,
  needsComplement,
  type Operator,
  oneMinus,
  type Reading,
  type SolveLog,
  type SolverSettings,
  SPACING_BELOW_ONE,
  unlessRefused,
} from "../../core/index.js";
import { type Backend, evaluateProperty, type Outcome, type Probability, type QueryOf } from "../../logic/index.js";
import { supports } from "../diagrams/semantics.js";
import type { Engine } from "../engine.js";
import { type Measured, Projection, type ProjectionOptions } from "./projection.js";

/** Its tolerance is the mass that may be lost. Undefined if it does not apply to the model or the method. */
export function truncationEngine(options: ProjectionOptions, settings: SolverSettings): Engine | undefined {
  const { model } = options;
  // A chain that was read from explicit files has no commands to follow.
  const canExplore = !model.initialStates && model.modules.some(({ commands }) => commands.length > 0);
  if (!canExplore || !supports(model, "transient") || !["auto", "lu"].includes(settings.methodIn("transient"))) return;
  const projection = new Projection(options, settings);
  const { firstLoss, leastLoss } = tuning.truncation;
  return {
    first: firstLoss * Math.min(settings.accuracy.epsilon, 1),
    least: leastLoss,
    pose: (formula, loss, log) => {
      log.achieved = 0;
      return evaluateProperty(new TruncationBackend(projection, loss, log), formula);
    },
  };
}

class TruncationBackend implements Backend<boolean, Reading> {
  readonly none = false;
  readonly initial = true;

  constructor(
    private readonly projection: Projection,
    private readonly loss: number,
    private readonly log: SolveLog,
  ) {}

  and = (a: boolean, b: boolean): boolean => a && b;
  or = (a: boolean, b: boolean): boolean => a || b;
  without = (a: boolean, b: boolean): boolean => a && !b;
  constant = (value: number): Reading => ({ value, error: 0 });
  indicator = (holds: boolean): Reading => this.constant(Number(holds));
  support = ({ value }: Reading): boolean => value !== 0;
  merge = (a: Reading, b: Reading): Reading => ({ value: a.value + b.value, error: a.error + b.error });
  range = (reading: Reading): Reading[] => [reading];
  somePath = inapplicable;
  filters = inapplicable;

  calculate(operator: Operator, a: Reading, b: Reading): Outcome<Reading> {
    const values = calculate(operator, a, b);
    const fault = Number.isNaN(values.error) ? "open" : Number.isNaN(values.value) ? "undefined" : undefined;
    return fault ? { fault, where: "the initial state", operands: [a, b] } : { values };
  }

  expression(expression: Expression): Reading {
    return this.constant(this.projection.initialValue(expression));
  }

  probability(query: QueryOf<"probability" | "steady">): Probability<Reading> {
    if (query.kind === "steady" || query.path.kind !== "until") inapplicable();
    const { hold, goal, time, reward, negated } = query.path;
    if (!isExpression(hold) || !isExpression(goal) || time.to === Infinity || reward) inapplicable();
    const measure = (complement: boolean, loss: number): Measured =>
      this.projection.until(hold, goal, time, negated !== complement, loss);
    return {
      side: (complement) => () => this.logged(measure(complement, this.loss)),
      value: (complement) => () => {
        const direct = this.logged(measure(complement, this.loss));
        if (!needsComplement(direct, this.projection.settings.accuracy)) return direct;
        const opposite = unlessRefused(() => measure(!complement, Math.min(this.loss, SPACING_BELOW_ONE)));
        return opposite ? oneMinus(this.logged(opposite)) : direct;
      },
    };
  }

  reward({ structure, path }: QueryOf<"reward">): Deferred<Reading> {
    if (!("time" in path)) inapplicable();
    return () => this.logged(this.projection.reward(structure, path.time, path.kind === "accumulated", this.loss));
  }

  tightened(factor: number): TruncationBackend {
    return new TruncationBackend(this.projection, this.loss / factor, this.log);
  }

  private logged({ value, truncation, rounding, magnitude, lost, kind, stats }: Measured): Reading {
    const { log, projection } = this;
    log.record({ method: "lu", stats }, kind, projection.warnings);
    log.cancellation = Math.max(log.cancellation, (magnitude - Math.abs(value)) / 2);
    // Losing less is of use only to a value whose error is not mostly rounding.
    if (truncation > rounding) log.achieved = Math.max(log.achieved ?? 0, lost);
    return { value, error: truncation + rounding };
  }
}

function inapplicable(): never {
  throw new OutOfReachError("A truncation gives only time-bounded measures of the initial state.", {
    reason: "inapplicable",
  });
}
