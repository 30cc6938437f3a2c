// What the questions that are not formulas share on a chain that is out of reach. Each finds a truncation with a small
// defect, is answered on that as on any chain, and adds to its errors what the defect may change.

import type { Expression, Model, StateSpace } from "@sojourn/models";
import { type ErrorKind, type Progress, tolerance, weakest } from "@sojourn/solvers";
import {
  cannotGive,
  type Grown,
  type Leaf,
  leafMeasure,
  type Measure,
  Numerics,
  soleStartOf,
} from "../../backends/index.js";
import { type Deferred, type Draft, missedEpsilon } from "../../core/index.js";
import type { QuestionContext } from "../../measures/index.js";
import { probabilityWithin } from "../../measures/index.js";
import type { Session } from "../routing.js";

/** What a defect adds to the error of a value of this size. */
export type Widening = (value: number) => { readonly size: number; readonly kind: ErrorKind };

const constant = (value: number, { place }: Pick<Expression, "place">): Expression => ({
  kind: "literal",
  type: "bool",
  value,
  place,
});

export const longRunOf = (states: Expression): Leaf => ({
  kind: "steady",
  type: "double",
  place: states.place,
  states,
});

export const eventually = (goal: Expression, to = Infinity): Leaf => probabilityWithin({ from: 0, to }, goal);

/** Is met by a truncation whose defect is at most `defect`: by a time, or else in the long run. */
export function defectMeasure(model: Model, defect: number, time = Infinity): Measure {
  const [variable] = model.variables;
  const leaf = time < Infinity ? eventually(constant(0, variable), time) : longRunOf(constant(1, variable));
  return leafMeasure(model, leaf, { accuracy: { epsilon: defect / 2, absolute: true } });
}

export function startOf({ model, initial }: Session): Model {
  return initial ? cannotGive("this from an initial distribution") : soleStartOf(model);
}

/** A truncation that fell short of its aim is of no use here. */
export function required(find: Deferred<Grown>): Grown {
  const grown = find();
  if (grown.refusal) throw grown.refusal;
  return grown;
}

export const larger = (a: Grown, b: Grown): Grown => (a.round.states >= b.round.states ? a : b);

export const latest = (times: readonly number[]): number => times.reduce((a, b) => Math.max(a, b), 0);

export function contextOn(space: StateSpace, { model, workspace, settings }: Session): QuestionContext {
  const { monitor } = settings;
  // What a solver proves is about the truncation.
  const progress = (own: Progress): void => monitor.progress({ ...own, interval: undefined });
  const numerics = new Numerics(space, workspace, settings.watchedBy({ progress, explain: monitor.explain }));
  return { model, numerics: () => numerics };
}

/** A row of the truncation as a row of the model. */
export function widened(row: Draft, { round }: Grown, { settings: { accuracy } }: Session, widen: Widening): Draft {
  if ("failure" in row) return { ...row, failure: { ...row.failure, interval: undefined } };
  const stats = { ...row.stats, exploredStates: round.states, solvedStates: round.states };
  const { value, error } = row;
  if (typeof value !== "number" || !error || error.kind === "confidence") return { ...row, stats };
  const { size, kind } = widen(Number.isFinite(value) ? Math.abs(value) : 0);
  const allowed = Math.max(tolerance(accuracy, value), error.size, row.measure === "cdf" ? accuracy.epsilon : 0);
  const shortfall = size > allowed && value !== 0 ? [missedEpsilon(error.size + size)] : [];
  const warnings = [...round.truncation.space.warnings, ...(row.warnings ?? []), ...shortfall];
  const total = { kind: weakest(error.kind, kind), size: error.size + size };
  return { ...row, stats, error: total, ...(warnings.length > 0 && { warnings }) };
}
