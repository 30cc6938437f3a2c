// The `passage` question: the probability of arriving, the moments, the quantiles, the curve and its jumps.
import { OutOfReachError } from "@sojourn/bdd";
import { type PassageTime, type Solved, type Table, tolerance } from "@sojourn/solvers";
import { type Draft, failureOf, missedEpsilon, type RowHead } from "../../core/index.js";
import type { QuestionContext } from "../context.js";
import { analysePassage, type PassageQuestion } from "./analysis.js";
import { consulting } from "./laplace-points.js";

/** No more jumps than this get a row: the largest ones. */
const MOST_JUMPS = 200;

export function* passageRows(question: PassageQuestion, context: QuestionContext): Generator<Draft> {
  using analysis = analysePassage(question, context, consulting(question.known ?? [], "evaluate"));
  const { time } = analysis;
  const { accuracy } = time;
  const single = (head: RowHead, solve: () => Solved, warnings: readonly string[] = []): Draft[] =>
    attempted([head], () => {
      const found = solve();
      // A variance of 0 is found as a difference, and so has an error that no epsilon relative to it allows.
      return [rowOf(head, found, found.value === 0 ? Infinity : tolerance(accuracy, found.value), warnings)];
    });
  yield* single({ measure: "probability" }, () => time.probability(), analysis.warnings);
  yield* single({ measure: "mean" }, () => time.moments().mean);
  yield* single({ measure: "variance" }, () => time.moments().variance);
  for (const level of question.quantiles ?? [])
    yield* single({ measure: "quantile", level }, () => time.quantile(level));
  const heads = question.times?.map((at) => ({ measure: "cdf", time: at })) ?? [{ measure: "cdf" }];
  yield* attempted(heads, () => tableRows(time, question.times ?? time.defaultTimes()));
}

/** The rows of one computation, or a failure for each head. */
function attempted(heads: readonly RowHead[], compute: () => Draft[]): Draft[] {
  try {
    return compute();
  } catch (error) {
    return heads.map((head) => failureOf(head, error));
  }
}

function rowOf(head: RowHead, found: Solved, allowed: number, others: readonly string[] = []): Draft {
  const { value, error, method, stats } = found;
  if (Number.isNaN(value))
    throw new OutOfReachError("The delays or times lie beyond the range of double precision.", { reason: "range" });
  const warnings = [...others];
  if (error.size > allowed) warnings.push(missedEpsilon(error.size));
  return { ...head, value, error, method, stats, ...(warnings.length > 0 && { warnings }) };
}

function tableRows(passageTime: PassageTime, times: readonly number[]): Draft[] {
  const { rows, jumps } = passageTime.table(times);
  const drafts = rows.flatMap(({ cdf, density }, position) => {
    const time = times[position];
    const row = rowOf({ measure: "cdf", time }, cdf, passageTime.accuracy.epsilon);
    return density ? [row, rowOf({ measure: "density", time }, density, density.allowed)] : [row];
  });
  return [...drafts, ...jumpRows(jumps)];
}

function jumpRows(jumps: Table["jumps"]): Draft[] {
  const largest = jumps.toSorted((a, b) => b.value - a.value);
  const rest = largest.splice(MOST_JUMPS);
  const restMass = rest.reduce((sum, { value }) => sum + value, 0);
  const note = `${rest.length} smaller jumps, of ${restMass.toPrecision(2)} together, are counted but not listed`;
  return largest
    .sort((a, b) => a.at - b.at)
    .map((jump, position) => {
      const head = { measure: "jump", time: Number(jump.at.toPrecision(12)) };
      return rowOf(head, jump, Infinity, position === 0 && rest.length > 0 ? [note] : []);
    });
}
