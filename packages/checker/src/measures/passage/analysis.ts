import { type Diagram, ZERO } from "@sojourn/bdd";
import { checkStates, InputError } from "@sojourn/models";
import { type Evaluation, type LaplacePoint, PassageTime, type PointSource } from "@sojourn/solvers";
import { openPassage } from "../../backends/index.js";
import { checkLists, type QuestionContext } from "../context.js";
import { givenSources, startIn, weighSources } from "./sources.js";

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
  checkLists(question);
  const to = statesOf("to", question.to, context);
  const from = question.from === undefined ? undefined : statesOf("from", question.from, context);
  const numerics = context.numerics();
  const { space, accuracy, start } = numerics;
  if (from && start !== undefined)
    throw new InputError("`from` and `initial` both say where the passage starts; give one");
  const target = to();
  const sources = start === undefined ? weighSources(numerics, from?.() ?? space.initial) : givenSources(space, start);
  const passage = openPassage(numerics, sources.states, space.reachable, target);
  return {
    time: new PassageTime(passage, startIn(space, passage?.region, sources), accuracy, points),
    warnings: sources.warnings,
    [Symbol.dispose]: () => passage?.[Symbol.dispose](),
  };
}

function statesOf(field: "from" | "to", text: string, { model, numerics }: QuestionContext): () => Diagram {
  const name = `\`${field}\``;
  const expression = checkStates({ name, text }, model);
  return () => {
    const states = numerics().space.evaluate(expression);
    if (states !== ZERO) return states;
    const role = field === "to" ? "target" : "source";
    throw new InputError(`the ${role} set is empty: no reachable state satisfies ${name} ${text}`);
  };
}
