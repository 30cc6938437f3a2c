// The Laplace points of a passage question as plain data, so that other machines can evaluate them.
import { OutOfReachError } from "@sojourn/bdd";
import { InputError } from "@sojourn/models";
import type { LaplacePoint, PointSource } from "@sojourn/solvers";
import type { QuestionContext } from "../context.js";
import { analysePassage, type KnownPoint, type PassageQuestion } from "./analysis.js";

const keyOf = ({ re, im, tolerance }: LaplacePoint): string => `${re} ${im} ${tolerance}`;

/** Ends a computation at the first points that are not known. */
class Missing extends Error {
  constructor(readonly points: readonly LaplacePoint[]) {
    super("Some Laplace points are not known.");
  }
}

/** Takes the values that are known, and evaluates or reports the others. */
export function consulting(known: readonly KnownPoint[], otherwise: "evaluate" | "report"): PointSource {
  const values = new Map(known.map(({ point, value }) => [keyOf(point), value]));
  return (points, here) => {
    const found = points.map((point) => (values.size > 0 ? values.get(keyOf(point)) : undefined));
    const missing = points.filter((_, position) => !found[position]);
    if (missing.length > 0 && otherwise === "report") throw new Missing(missing);
    const fresh = here(missing);
    let next = 0;
    return found.map((value) => value ?? fresh[next++]);
  };
}

/** The next points that the answer needs beyond `question.known`. Later ones depend on their values. */
export function missingPoints(question: PassageQuestion, context: QuestionContext): LaplacePoint[] {
  using analysis = analysePassage(question, context, consulting(question.known ?? [], "report"));
  const { time } = analysis;
  if (!time.usesTransform) return [];
  const missing: (readonly LaplacePoint[])[] = [];
  const attempt = (compute: () => void): void => {
    try {
      compute();
    } catch (error) {
      if (error instanceof Missing) missing.push(error.points);
      // The answer itself will report what is out of reach.
      else if (!(error instanceof OutOfReachError)) throw error;
    }
  };
  // The searches share their lines, so each waits for the one before it, as it does in the answer.
  attempt(() => {
    for (const level of question.quantiles ?? []) time.quantile(level);
    if (!question.times) time.table(time.defaultTimes());
  });
  attempt(() => time.table(question.times ?? []));
  return missing.flat();
}

export function evaluatePoints(
  question: PassageQuestion,
  context: QuestionContext,
  points: readonly LaplacePoint[],
): KnownPoint[] {
  using analysis = analysePassage(question, context);
  const values = analysis.time.transformAt(points);
  if (!values) throw new InputError("this passage never arrives, so it has no transform to evaluate");
  return values.map((value, position) => ({ point: points[position], value }));
}
