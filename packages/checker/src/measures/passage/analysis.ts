import { type Diagram, ZERO } from "@sojourn/bdd";
import { checkStates, type Expression, InputError, type Model, semantics } from "@sojourn/models";
import { type Evaluation, type LaplacePoint, PassageTime, type PointSource } from "@sojourn/solvers";
import { openPassage } from "../../backends/index.js";
import { checkLists, type QuestionContext } from "../context.js";
import { givenSources, startIn, weighSources } from "./sources.js";
import { StepPassageTime } from "./steps.js";

export interface PassageQuestion {
  readonly kind: "passage";
  readonly from?: string;
  readonly to: string;
  readonly times?: readonly number[];
  readonly quantiles?: readonly number[];
  /** From `Analysis.evaluatePoints`, for the same model, sets and settings. They change no digit of the answer. */
  readonly known?: readonly KnownPoint[];
}

export interface KnownPoint {
  readonly point: LaplacePoint;
  readonly value: Evaluation;
}

export interface PassageAnalysis extends Disposable {
  readonly time: PassageTime;
  /** About the weights of the sources. */
  readonly warnings: readonly string[];
}

/** The question's own input is checked before the state space is built. */
export function analysePassage(
  question: PassageQuestion,
  context: QuestionContext,
  points?: PointSource,
): PassageAnalysis {
  checkLists(question, context.model);
  const { from, to } = endsOf(question, context.model);
  const numerics = context.numerics({ passage: { from, to } });
  const { space, accuracy, start } = numerics;
  const statesOf = (field: "from" | "to", expression: Expression): Diagram => {
    const states = space.evaluate(expression);
    if (states !== ZERO) return states;
    const role = field === "to" ? "target" : "source";
    throw new InputError(`the ${role} set is empty: no reachable state satisfies \`${field}\` ${question[field]}`);
  };
  if (from && start !== undefined)
    throw new InputError("`from` and `initial` both say where the passage starts; give one");
  const target = statesOf("to", to);
  const sources =
    start === undefined
      ? weighSources(numerics, from ? statesOf("from", from) : space.initial)
      : givenSources(space, start);
  const passage = openPassage(numerics, sources.states, space.reachable, target);
  const begin = startIn(space, passage?.region, sources);
  const inSteps = passage && semantics[space.model.type].isDiscrete;
  return {
    time: inSteps ? new StepPassageTime(numerics, passage, begin) : new PassageTime(passage, begin, accuracy, points),
    warnings: sources.warnings,
    [Symbol.dispose]: () => passage?.[Symbol.dispose](),
  };
}

export function endsOf({ from, to }: PassageQuestion, model: Model): { from?: Expression; to: Expression } {
  return {
    to: checkStates({ name: "`to`", text: to }, model),
    from: from === undefined ? undefined : checkStates({ name: "`from`", text: from }, model),
  };
}
