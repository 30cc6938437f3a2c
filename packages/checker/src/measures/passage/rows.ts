// The `passage` question: the probability of arriving, the moments, the quantiles, the curve and its jumps.
import { OutOfReachError } from "@sojourn/bdd";
import { type Approximation, type Curve, densityTolerance, type Solved, tidied, tolerance } from "@sojourn/solvers";
import { type Draft, failureOf, missedEpsilon, type RowHead } from "../../core/index.js";
import type { QuestionContext } from "../context.js";
import { PassageAnalysis, type PassageQuestion } from "./analysis.js";
import { consulting } from "./laplace-points.js";

/** No more jumps than this get a row: the largest ones. */
const MOST_JUMPS = 200;

export function* passageRows(question: PassageQuestion, context: QuestionContext): Generator<Draft> {
  using analysis = new PassageAnalysis(question, context, consulting(question.known ?? [], "evaluate"));
  const { accuracy } = analysis.numerics;
  const single = (head: RowHead, solve: () => Solved, warnings: readonly string[] = []): Draft[] =>
    attempted([head], () => {
      const found = solve();
      // A variance of 0 is found as a difference, and so has an error that no epsilon relative to it allows.
      return [rowOf(head, found, found.value === 0 ? Infinity : tolerance(accuracy, found.value), warnings)];
    });
  yield* single({ measure: "probability" }, analysis.probability, analysis.sources.warnings);
  yield* single({ measure: "mean" }, () => analysis.moments().mean);
  yield* single({ measure: "variance" }, () => analysis.moments().variance);
  let search: Curve | undefined;
  for (const level of question.quantiles ?? []) {
    yield* single({ measure: "quantile", level }, () => {
      search ??= analysis.curve("search");
      return analysis.quantile(search, level, accuracy);
    });
  }
  const heads = question.times?.map((time) => ({ measure: "cdf", time })) ?? [{ measure: "cdf" }];
  yield* attempted(heads, () =>
    curveDrafts(analysis, question.times ?? analysis.range(search ?? analysis.curve("search"))),
  );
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

function curveDrafts(analysis: PassageAnalysis, times: readonly number[]): Draft[] {
  if (times.length === 0) return [];
  const { epsilon } = analysis.numerics.accuracy;
  const curve = analysis.curve("table");
  const readings = tidied(times, curve.read(times, epsilon, "both"), analysis.ceiling);
  const solved = (found: Approximation): Solved => analysis.doubted({ ...found, ...curve.provenance });
  const drafts = readings.flatMap(({ cdf, density }, position) => {
    const time = times[position];
    const row = rowOf({ measure: "cdf", time }, solved(cdf), epsilon);
    if (!density) return [row];
    const allowed = Math.max(densityTolerance(epsilon, time), epsilon * density.value);
    return [row, rowOf({ measure: "density", time }, solved(density), allowed)];
  });
  const latest = times.reduce((a, b) => Math.max(a, b));
  return [...drafts, ...jumpDrafts(analysis, curve, latest)];
}

function jumpDrafts(analysis: PassageAnalysis, curve: Curve, latest: number): Draft[] {
  const { jumps, missingMass } = curve.jumpsUpTo(latest);
  const largest = jumps.toSorted((a, b) => b.mass - a.mass);
  const rest = largest.splice(MOST_JUMPS);
  const restMass = rest.reduce((sum, { mass }) => sum + mass, 0);
  const note = `${rest.length} smaller jumps, of ${restMass.toPrecision(2)} together, are counted but not listed`;
  return largest
    .sort((a, b) => a.at - b.at)
    .map(({ at, mass }, position) => {
      const error = { kind: "bound", size: position === largest.length - 1 ? missingMass : 0 } as const;
      const found = analysis.doubted({ value: mass, error, method: "jumps", stats: {} });
      const head = { measure: "jump", time: Number(at.toPrecision(12)) };
      return rowOf(head, found, Infinity, position === 0 && rest.length > 0 ? [note] : []);
    });
}
