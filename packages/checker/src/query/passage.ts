// The `passage` question: the probability of arriving, the moments, the quantiles, the curve and its jumps.
import { OutOfReachError } from "@sojourn/bdd";
import { type Approximation, type Curve, densityTolerance, type Solved, tidied, tolerance } from "@sojourn/solvers";
import type { Inquiry } from "./analysis.js";
import { consulting } from "./passage-points.js";
import { PassageStudy } from "./passage-study.js";
import type { PassageQuestion, Result, Row, RowHead } from "./question.js";
import { failureOf } from "./rows.js";

/** No more jumps than this get a row: the largest ones. */
const MOST_JUMPS = 200;

type Draft = Omit<Result, "seconds">;

export function* passageRows(question: PassageQuestion, { model, numerics }: Inquiry): Generator<Row> {
  using study = new PassageStudy(question, model, numerics, consulting(question.known ?? [], "evaluate"));
  const { accuracy } = study.numerics;
  const single = (head: RowHead, solve: () => Solved, warnings: readonly string[] = []): Row[] =>
    timed([head], () => {
      const found = solve();
      // A variance of 0 is found as a difference, and so has an error that no epsilon relative to it allows.
      return [draftOf(head, found, found.value === 0 ? Infinity : tolerance(accuracy, found.value), warnings)];
    });
  yield* single({ measure: "probability" }, study.probability, study.sources.warnings);
  yield* single({ measure: "mean" }, () => study.moments().mean);
  yield* single({ measure: "variance" }, () => study.moments().variance);
  let search: Curve | undefined;
  for (const level of question.quantiles ?? []) {
    yield* single({ measure: "quantile", level }, () => {
      search ??= study.curve("search");
      return study.quantile(search, level, accuracy);
    });
  }
  const heads = question.times?.map((time) => ({ measure: "cdf", time })) ?? [{ measure: "cdf" }];
  yield* timed(heads, () => curveDrafts(study, question.times ?? study.range(search ?? study.curve("search"))));
}

/** The rows of one computation, of which the first carries its time; or a failure for each head. */
function timed(heads: readonly RowHead[], compute: () => Draft[]): Row[] {
  const started = performance.now();
  try {
    const drafts = compute();
    const seconds = (performance.now() - started) / 1000;
    return drafts.map((draft, position) => ({ ...draft, seconds: position === 0 ? seconds : 0 }));
  } catch (error) {
    return heads.map((head) => failureOf(head, error));
  }
}

function draftOf(head: RowHead, found: Solved, allowed: number, others: readonly string[] = []): Draft {
  const { value, error, method, stats } = found;
  if (Number.isNaN(value)) throw new OutOfReachError("The delays or times lie beyond the range of double precision.");
  const warnings = [...others];
  if (error.size > allowed) warnings.push(`epsilon was not reached: the error is ${error.size.toPrecision(2)}`);
  return { ...head, value, error, method, stats, ...(warnings.length > 0 && { warnings }) };
}

function curveDrafts(study: PassageStudy, times: readonly number[]): Draft[] {
  if (times.length === 0) return [];
  const { epsilon } = study.numerics.accuracy;
  const curve = study.curve("table");
  const readings = tidied(times, curve.read(times, epsilon, "both"), study.ceiling);
  const solved = (found: Approximation): Solved => study.doubted({ ...found, ...curve.provenance });
  const drafts = readings.flatMap(({ cdf, density }, position) => {
    const time = times[position];
    const row = draftOf({ measure: "cdf", time }, solved(cdf), epsilon);
    if (!density) return [row];
    const allowed = Math.max(densityTolerance(epsilon, time), epsilon * density.value);
    return [row, draftOf({ measure: "density", time }, solved(density), allowed)];
  });
  const latest = times.reduce((a, b) => Math.max(a, b));
  return [...drafts, ...jumpDrafts(study, curve, latest)];
}

function jumpDrafts(study: PassageStudy, curve: Curve, latest: number): Draft[] {
  const { jumps, missingMass } = curve.jumpsUpTo(latest);
  const largest = jumps.toSorted((a, b) => b.mass - a.mass);
  const rest = largest.splice(MOST_JUMPS);
  const restMass = rest.reduce((sum, { mass }) => sum + mass, 0);
  const note = `${rest.length} smaller jumps, of ${restMass.toPrecision(2)} together, are counted but not listed`;
  return largest
    .sort((a, b) => a.at - b.at)
    .map(({ at, mass }, position) => {
      const error = { kind: "bound", size: position === largest.length - 1 ? missingMass : 0 } as const;
      const found = study.doubted({ value: mass, error, method: "jumps", stats: {} });
      const head = { measure: "jump", time: Number(at.toPrecision(12)) };
      return draftOf(head, found, Infinity, position === 0 && rest.length > 0 ? [note] : []);
    });
}
